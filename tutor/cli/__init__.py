"""The `porism` command. Each part is imported when needed, so files never load Django."""

import importlib
import io
import os
import sys
from collections.abc import Callable, Sequence

from tutor.cli.arguments import COMMANDS, parser

SYSTEM_CHECK_OPTIONS = {"--deploy", "--tag", "-t", "--list-tags", "--fail-level", "--database"}


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a terminal may lack ∠
    try:
        return django_command(arguments) if _is_for_django(arguments) else _run(arguments)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader has gone, as after `| head`; keep the final flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141


def django_command(arguments: Sequence[str]) -> int:
    if not _use_django():
        return 2
    from django.core.management import execute_from_command_line

    execute_from_command_line([sys.argv[0], *arguments])
    return 0


def _is_for_django(arguments: Sequence[str]) -> bool:
    if not arguments or arguments[0].startswith("-"):
        return False
    if arguments[0] == "check":
        return any(word.partition("=")[0] in SYSTEM_CHECK_OPTIONS for word in arguments)
    return arguments[0] not in COMMANDS


def _run(arguments: Sequence[str]) -> int:
    options = parser().parse_args(arguments or ["--help"])
    if options.command in ("check", "hint", "prove"):
        from tutor.cli.batch import run

        return run(options)
    if options.command == "roster":
        from tutor.cli.roster import preview

        return preview(options.file, options.json)
    if not _use_django():
        return 2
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
    given = vars(options)
    return commands[given.pop("command")](**given)


def _use_django() -> bool:
    """Load the settings, and say plainly what is wrong with them."""
    from tutor.environment import Misconfigured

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
