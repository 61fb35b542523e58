"""How long a student waits for a verdict or a hint, over the library's algebra and later courses.

"Warm" means that the process has loaded its libraries and opened the exercise. Every line and every
state that is timed is new to it.
"""

import random
import re
from pathlib import Path

import geometry_core as core
from benchmarks.library import courses, report, timed, times

PARTS = {"Algebra": (10, 38), "Geometry by calculation": (39, 56), "Constructions": (57, 60)}


def slips(line: str, rng: random.Random) -> list[str]:
    """The line with a sign changed, with a digit changed, and with 1 added."""
    start = line.find("=") + 1
    found = [f"{line} + 1"]
    for pattern, change in (
        ("[+−]", lambda sign: "+−"[sign == "+"]),
        ("[0-9]", lambda d: str((int(d) + 1) % 10)),
    ):
        if places := [
            match.start() for match in re.finditer(pattern, line) if match.start() > start
        ]:
            place = rng.choice(places)
            found.append(line[:place] + change(line[place]) + line[place + 1 :])
    return found


def measure(path: Path, rng: random.Random) -> None:
    text = path.read_text(encoding="utf-8")
    problem = timed("opening an exercise", core.read_problem, text)
    # A hint's line has been through the checker, so lines are timed on a copy that has seen none.
    copy = core.read_problem(f"{text}\n# again")
    lines: list[str] = []
    while (hint := timed("a hint", core.hint, problem, lines, 120)).line:
        for slip in slips(hint.line, rng):
            status = timed("a slip", core.check_line, copy, lines, slip).status
            times[f"a line with a slip, judged {status}"].append(times["a slip"].pop())
        timed("a right line", core.check_line, copy, lines, hint.line)
        lines.append(hint.line)
    if hint.status != "finished":
        raise SystemExit(f"The hints do not finish {path.name}.")


def main() -> None:
    warming = core.read_problem("Solve: x + y = 3 and x - y = 1")
    core.prove(warming)
    for heading, (first, last) in PARTS.items():
        times.clear()
        for path in courses(first, last):
            measure(path, random.Random(path.name))
        del times["a slip"]
        print(heading)
        report()


if __name__ == "__main__":
    main()
