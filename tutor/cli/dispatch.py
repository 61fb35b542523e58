"""The entry point of `porism`, which hands the arguments to one command.

A command's module is imported only when it is run. So the commands on files never load Django, and
the others import their models only after Django has been set up.
"""

import importlib
import io
import os
import signal
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence

from tutor.cli.arguments import COMMANDS, FILE_COMMANDS, build_parser
from tutor.environment import Misconfigured

# With one of these, `check` means Django's system check and not the checking of a proof.
_SYSTEM_CHECK_OPTIONS = {"--deploy", "--tag", "-t", "--list-tags", "--fail-level", "--database"}
# A shell gives a process that a signal has ended the status 128 plus the signal's number.
_STATUS_INTERRUPTED = 128 + signal.SIGINT
_STATUS_BROKEN_PIPE = 141  # Windows has no name for SIGPIPE, which is 13.


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command that the arguments name, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # A terminal's encoding may lack ∠.
    try:
        if _is_django_command(arguments):
            return django_command(arguments)
        return _run_command(build_parser().parse_args(arguments or ["--help"]))
    except KeyboardInterrupt:
        return _STATUS_INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as after `| head`. This keeps the final flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _STATUS_BROKEN_PIPE


def django_command(arguments: Sequence[str]) -> int:
    """Run one of Django's management commands."""
    if not _load_settings():
        return 2
    from django.core.management import execute_from_command_line

    execute_from_command_line([sys.argv[0], *arguments])
    return 0


def _is_django_command(arguments: Sequence[str]) -> bool:
    if not arguments or arguments[0].startswith("-"):
        return False
    if arguments[0] == "check":
        return any(word.partition("=")[0] in _SYSTEM_CHECK_OPTIONS for word in arguments)
    return arguments[0] not in COMMANDS


def _run_command(options: Namespace) -> int:
    """Load what the chosen command needs, and no more, and run it."""
    if options.command in FILE_COMMANDS:
        from tutor.cli import batch

        return batch.run(options)
    if options.command == "roster":
        from tutor.cli import roster

        return roster.preview(options.file, options.json)
    if not _load_settings():
        return 2
    import django

    django.setup()
    from tutor.cli import demo, serve, upkeep, worker

    commands: dict[str, Callable[..., int]] = {
        "serve": serve.serve,
        "worker": worker.work,
        "demo": demo.demo,
        "backup": upkeep.back_up,
        "restore": upkeep.restore,
        "export": upkeep.export,
        "erase": upkeep.erase,
    }
    # Each function's parameters have the names of its command's options.
    keywords = vars(options)
    return commands[keywords.pop("command")](**keywords)


def _load_settings() -> bool:
    """Import Django's settings. If that fails, print why and return False."""
    try:
        importlib.import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tutor.settings"))
    except Misconfigured as error:
        print(f"porism: {error}.", file=sys.stderr)
        return False
    except OSError as error:
        print(
            f"porism: cannot keep data in {error.filename or 'its folder'}: {error.strerror}. "
            "Set PORISM_DATA to a folder that you can write to.",
            file=sys.stderr,
        )
        return False
    return True
