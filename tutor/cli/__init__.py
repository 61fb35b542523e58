"""The `porism` command: it parses the arguments, calls the rest of the project, and prints.

`dispatch` picks the command, and `arguments` lists them all. `check`, `hint` and `prove` are in
`batch`, `file_commands` and `reports`. Each of the other modules holds the commands of its name.
"""

from tutor.cli.dispatch import django_command, main

__all__ = ["django_command", "main"]
