"""The commands of `porism` and their options, as an argparse parser."""

import argparse
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version

COMMANDS = {
    "check": "judge each line of the proof in each file",
    "hint": "suggest the next line for each file",
    "prove": "solve each problem from a blank page",
    "roster": "show how a class list would be read",
    "serve": "run the tutor on this computer",
    "worker": "run long searches for the servers that share REDIS_URL",
    "backup": "copy all that is stored into one file, even while serving",
    "restore": "fill an empty installation from a backup",
    "export": "print all that is stored about one student, as JSON",
    "erase": "delete one student and all their work, for good",
    "demo": "make a sample class, and print its sign-ins",
}
FILE_COMMANDS = ("check", "hint", "prove")


def build_parser() -> argparse.ArgumentParser:
    """The name of the command that is chosen becomes the option `command`."""
    root = argparse.ArgumentParser(
        prog="porism",
        description="A mathematics tutor that checks each line of a proof.",
        epilog="Django's own commands work too: `porism help` lists them.",
    )
    root.add_argument("--version", action="version", version=f"porism {version('porism')}")
    group = root.add_subparsers(dest="command", required=True, metavar="COMMAND")
    commands = {
        name: group.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
        )
        for name, summary in COMMANDS.items()
    }
    for name in FILE_COMMANDS:
        commands[name].add_argument(
            "files", nargs="+", metavar="FILE", help="a .proof file, or an AlphaGeometry list"
        )
    commands["roster"].add_argument("file", metavar="FILE", help="a CSV, TSV or XLSX file")
    for name in (*FILE_COMMANDS, "roster"):
        commands[name].add_argument(
            "--json", action="store_true", help="print one JSON object a line"
        )
    _add_prove_options(commands["prove"])
    _add_serve_options(commands["serve"])
    for name in ("backup", "restore"):
        commands[name].add_argument("file", metavar="FILE")
    for name in ("export", "erase"):
        commands[name].add_argument("username", metavar="USERNAME")
    commands["erase"].add_argument("--yes", action="store_true", help="do not ask first")
    return root


def _add_prove_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--timeout",
        type=_between(float, 0.001, 86400),
        default=30.0,
        metavar="SECONDS",
        help="the time allowed for each problem (default 30)",
    )
    parser.add_argument(
        "--method",
        metavar="NAME",
        help="for geometry: deduction, area, vector, complex, full-angle or wu",
    )
    parser.add_argument("--no-aux", action="store_true", help="draw no new points")
    parser.add_argument(
        "--jobs",
        type=_between(int, 1, 256),
        default=1,
        metavar="N",
        help="how many processes to use (default 1)",
    )


def _add_serve_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=_between(int, 0, 65535),
        default=8000,
        metavar="N",
        help="the port to listen on (default 8000; 0 takes any free one)",
    )
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="where to listen: 0.0.0.0 lets the whole network in (default: this computer only)",
    )


def _between(
    number_type: type[int] | type[float], minimum: float, maximum: float
) -> Callable[[str], float]:
    """An argparse type for a number in a closed range. NaN is in no range."""
    noun = "a whole number" if number_type is int else "a number"

    def parse(text: str) -> float:
        with suppress(ValueError):
            value = number_type(text)
            if minimum <= value <= maximum:
                return value
        raise argparse.ArgumentTypeError(f"{text!r} is not {noun} from {minimum} to {maximum}")

    return parse
