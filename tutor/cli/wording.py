"""Reports as text for people."""

import textwrap
from pathlib import Path

from tutor.cli.reports import Report

INDENT = " " * 19


def error(report: Report) -> str:
    return _printable(f"{report['file']}: {report['error']}")


def check(report: Report) -> str:
    rows = [f"{report['file']}: {'complete' if report['complete'] else 'not complete'}"]
    for number, line in enumerate(report["lines"], 1):
        accepted = line["verdict"] == "ok"
        text = line["read_as"] if accepted else line["text"].replace("\t", " ")
        rows.append(f"{number:>4}  {line['verdict']:<13}{text}")
        if accepted:
            continue
        if line["span"]:
            start, end = line["span"]
            rows.append(INDENT + " " * start + "^" * max(1, end - start))
        rows.append(
            textwrap.fill(line["message"], 100, initial_indent=INDENT, subsequent_indent=INDENT)
        )
    if report["note"]:
        rows.append(f"      Note: {report['note']}")
    return _printable("\n".join(rows))


def hint(report: Report) -> str:
    if report["line"] is None:
        return _printable(f"{report['file']}: {' '.join(report['ladder'])}")
    rows = [f"{number:>4}. {rung}" for number, rung in enumerate(report["ladder"], 1)]
    if not any(report["line"] in row for row in rows):
        rows.append(f"      {report['line']}")
    return _printable("\n".join([f"{report['file']}:", *rows, f"      {report['backward']}"]))


def prove(report: Report) -> str:
    """The summary is a comment, so that the output for one problem is itself a .proof file."""
    outcome = {
        "proved": f"proved in {report['steps']} line{'s' * (report['steps'] != 1)}",
        "false": f"false: {report.get('why', 'the goal fails in a figure that meets the givens')}",
        "unproved": "no proof found",
    }[report["status"]]
    is_listed = report["name"] != Path(report["file"]).stem
    summary = f"# {report['name' if is_listed else 'file']}: {outcome} ({report['cpu_s']:.2f} s)"
    for point, (x, y) in report.get("counterexample", {}).items():
        summary += f"\n#   {point} ({x:.4f}, {y:.4f})"
    return _printable(f"{summary}\n{report['text']}" if report["status"] == "proved" else summary)


def _printable(text: str) -> str:
    """Keep a file's control characters from reaching the terminal."""
    return "".join(c if c.isprintable() or c in "\n\t\xa0" else "\ufffd" for c in text)


FOR_PEOPLE = {"check": check, "hint": hint, "prove": prove}
