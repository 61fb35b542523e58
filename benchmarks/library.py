"""How long a student waits for a verdict, a hint or a figure, over the library's geometry.

"Warm" means that the process has already drawn and solved the exercise once. Every line and every
state that is timed is new to it.
"""

import random
import re
import statistics
import time
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import geometry_core as core
from geometry_core import tutoring

T = TypeVar("T")
FILES = sorted((Path(__file__).parents[1] / "tutor" / "library").glob("*/*.proof"))
times: dict[str, list[float]] = defaultdict(list)


def courses(first: int, last: int) -> list[Path]:
    return [path for path in FILES if first <= int(path.parent.name[:2]) <= last]


def timed(label: str, work: Callable[..., T], *arguments: object) -> T:
    start = time.perf_counter()
    result = work(*arguments)
    times[label].append(1000 * (time.perf_counter() - start))
    return result


def slips(line: str, points: list[str], rng: random.Random) -> list[str]:
    """A line with two points swapped, and one with another reason."""
    statement, _, reason = line.partition(" by ")
    a, b = rng.sample(points, 2)
    swapped = statement.translate({ord(a): b, ord(b): a})
    other = rng.choice(["algebra", "given", "SAS", "alternate angles", "base angles", "Pythagoras"])
    return [f"{swapped} by {reason}", f"{statement} by {other}"] if reason else []


def detour(problem: core.Problem, lines: list[str], rng: random.Random) -> list[str]:
    """The lines, and one more that is right but that the remembered plan does not hold."""
    picks = [[rng.randrange(len(problem.givens))], []]
    offered = [
        option.line for pick in picks for option in tutoring.options(problem, lines, pick, [])
    ]
    return [*lines, rng.choice(offered)] if offered else []


def measure(path: Path, rng: random.Random) -> None:
    text = path.read_text(encoding="utf-8")
    unsketched = re.sub(r"Sketch:\n(?:  .*\n)*", "", text)
    timed("drawing a new figure, unsketched", lambda: tutoring.draw(core.read_problem(unsketched)))
    problem = timed("drawing a new figure, sketched", core.read_problem, text)
    timed("the first hint, cold", core.hint, problem, [], 120)
    # A hint's line has been through the checker, so lines are timed on a copy that has seen none.
    copy = core.read_problem(f"{text}# again")
    points = [name for name in problem.position if name.isupper()]
    lines: list[str] = []
    while (hint := timed("a hint, on the hinted route", core.hint, problem, lines, 120)).line:
        for slip in slips(hint.line, points, rng):
            timed("checking a line with a slip", core.check_line, copy, lines, slip)
        if len(lines) % 3 == 1 and (aside := detour(problem, lines, rng)):
            timed("a hint, after a line off that route", core.hint, problem, aside, 120)
        timed("checking a right line", core.check_line, copy, lines, hint.line)
        lines.append(hint.line)
    if hint.status != "finished":
        raise SystemExit(f"The hints do not finish {path.name}.")


def main() -> None:
    *counted, warming = courses(1, 9)
    measure(warming, random.Random(0))
    times.clear()
    for path in counted:
        measure(path, random.Random(path.name))
    times["checking a line, all"] = (
        times["checking a right line"] + times["checking a line with a slip"]
    )
    times["a hint, warm, all"] = (
        times["a hint, on the hinted route"] + times["a hint, after a line off that route"]
    )
    report()


def report() -> None:
    print(f"{'milliseconds':40}{'count':>7}{'median':>9}{'p95':>9}{'most':>9}")
    for label, found in sorted(times.items()):
        p95 = statistics.quantiles(found, n=20)[-1] if len(found) >= 20 else max(found)
        print(f"{label:40}{len(found):7}{statistics.median(found):9.1f}{p95:9.1f}{max(found):9.1f}")


if __name__ == "__main__":
    main()
