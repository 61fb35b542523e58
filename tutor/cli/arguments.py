"""The commands and their options."""

import argparse
from collections.abc import Callable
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


def parser() -> argparse.ArgumentParser:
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
    for name in ("check", "hint", "prove"):
        commands[name].add_argument(
            "files", nargs="+", metavar="FILE", help="a .proof file, or an AlphaGeometry list"
        )
    commands["roster"].add_argument("file", metavar="FILE", help="a CSV, TSV or XLSX file")
    for name in ("check", "hint", "prove", "roster"):
        commands[name].add_argument(
            "--json", action="store_true", help="print one JSON object a line"
        )
    commands["prove"].add_argument(
        "--timeout",
        type=_between(float, 0.001, 86400),
        default=30.0,
        metavar="SECONDS",
        help="the time allowed for each problem (default 30)",
    )
    commands["prove"].add_argument(
        "--method",
        metavar="NAME",
        help="for geometry: deduction, area, vector, complex, full-angle or wu",
    )
    commands["prove"].add_argument("--no-aux", action="store_true", help="draw no new points")
    commands["prove"].add_argument(
        "--jobs",
        type=_between(int, 1, 256),
        default=1,
        metavar="N",
        help="how many processes to use (default 1)",
    )
    commands["serve"].add_argument(
        "--port",
        type=_between(int, 0, 65535),
        default=8000,
        metavar="N",
        help="the port to listen on (default 8000; 0 takes any free one)",
    )
    commands["serve"].add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="where to listen: 0.0.0.0 lets the whole network in (default: this computer only)",
    )
    for name in ("backup", "restore"):
        commands[name].add_argument("file", metavar="FILE")
    for name in ("export", "erase"):
        commands[name].add_argument("username", metavar="USERNAME")
    commands["erase"].add_argument("--yes", action="store_true", help="do not ask first")
    return root


def _between(kind: Callable[[str], float], least: float, most: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            if least <= (value := kind(text)) <= most:
                return value
        except ValueError:
            pass
        noun = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"{text!r} is not {noun} from {least} to {most}")

    return read
