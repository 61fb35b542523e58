"""Measures the prover on public problem sets, through the command line, and compares with Yuclid.

The parts, which `--only` selects:

- closure: the JGEX set without auxiliary points, beside the peer if one is given
- false: the JGEX set with one point of each goal changed, which nearly always makes it false
- jgex, imo: those two sets, with auxiliary points
- calculation: the JGEX set by Wu's method and by the area method
"""

import argparse
import json
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import TypedDict

PORISM = str(Path(sys.executable).with_name("porism"))
PARTS = ("closure", "false", "jgex", "imo", "calculation")
JGEX_FILE = "jgex_ag_231.txt"


class ProofResult(TypedDict, total=False):
    """What is used here of a line of `porism prove --json`. The peer gives the first two only."""

    status: str
    cpu_s: float
    steps: int
    text: str
    counterexample: object


def json_lines(command: list[str], environment: dict[str, str] | None = None) -> list[str]:
    """Run the command, and return those lines of its output that are JSON objects."""
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    return [line for line in done.stdout.splitlines() if line.startswith("{")]


def prove(problems: Path, *options: str) -> list[ProofResult]:
    return list(map(json.loads, json_lines([PORISM, "prove", "--json", *options, str(problems)])))


def is_proved(result: ProofResult) -> bool:
    return result.get("status") == "proved"


def count_complete(proofs: list[str]) -> int:
    """How many of the proofs `porism check` finds complete, with every line accepted."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.proof") for number in range(len(proofs))]
        for path, text in zip(paths, proofs, strict=True):
            path.write_text(text, encoding="utf-8")
        reports = map(json.loads, json_lines([PORISM, "check", "--json", *map(str, paths)]))
    return sum(
        report.get("complete", False) and all(line["verdict"] == "ok" for line in report["lines"])
        for report in reports
    )


def summarise(label: str, results: list[ProofResult]) -> float:
    """Print one line about the results, and return their total of CPU seconds."""
    proved = list(filter(is_proved, results))
    seconds = sum(result.get("cpu_s", 0) for result in results)
    summary = f"{label}: {len(proved)} of {len(results)} proved in {seconds:.1f} CPU s"
    if proved and "text" in proved[0]:
        steps = [result["steps"] for result in proved]
        complete = count_complete([result["text"] for result in proved])
        summary += f"; median {statistics.median(steps)} lines, longest {max(steps)}"
        summary += f"; {complete} found complete by `porism check`"
    print(summary, flush=True)
    return seconds


def compare_with_peer(folder: Path, peer: Path | None) -> None:
    results = prove(folder / JGEX_FILE, "--no-aux", "--timeout", "10")
    seconds = summarise("jgex_ag_231, --no-aux", results)
    if peer is None:
        return
    programs = peer.resolve() / "bin"
    environment = {**os.environ, "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    script = Path(__file__).with_name("peer.py")
    problems = folder / "newclid-dialect" / JGEX_FILE
    output = json_lines([str(programs / "python"), str(script), str(problems)], environment)
    peer_seconds = summarise("Yuclid through Newclid", list(map(json.loads, output)))
    print(f"Porism's CPU time is {seconds / peer_seconds:.2f} of it")


def mutate_goals(problems: str) -> str:
    """The problems, each with one point of its goal changed for another, from a fixed seed.

    A problem takes two lines: its name, and then "constructions ? goal".
    """
    rng = random.Random(0)
    lines = problems.splitlines()
    mutants = []
    for name, problem in zip(lines[0::2], lines[1::2], strict=True):
        body, _, goal = problem.partition("?")
        kind, *arguments = goal.split()
        points = [point for clause in body.split(";") for point in clause.partition("=")[0].split()]
        if others := [point for point in points if point not in arguments]:
            arguments[rng.randrange(len(arguments))] = rng.choice(others)
            mutants.append(f"{name}\n{body}? {kind} {' '.join(arguments)}\n")
    return "".join(mutants)


def measure_false_goals(folder: Path, *options: str) -> None:
    mutants = mutate_goals((folder / JGEX_FILE).read_text(encoding="utf-8"))
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "mutants.txt")
        path.write_text(mutants, encoding="utf-8")
        results = prove(path, *options, "--timeout", "10")
    statuses = Counter(result.get("status", "refused") for result in results)
    figures = sum("counterexample" in result for result in results)
    complete = count_complete([result["text"] for result in results if is_proved(result)])
    print(
        f"Spoilt goals: {dict(statuses)}; {figures} counter-figures; "
        f"{complete} still true, with a complete proof"
    )


def measure_calculation(folder: Path, with_false_goals: bool) -> None:
    proved = set()
    for method in ("wu", "area"):
        options = "--method", method, "--jobs", "2"
        results = prove(folder / JGEX_FILE, *options, "--timeout", "10")
        summarise(f"jgex_ag_231, --method {method}, 10 s each", results)
        proved |= {number for number, result in enumerate(results) if is_proved(result)}
        if with_false_goals:
            measure_false_goals(folder, *options)
    print(f"Proved by one method or the other: {len(proved)}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "folder", type=Path, help="with jgex_ag_231.txt, imo_ag_30.txt, newclid-dialect/"
    )
    parser.add_argument(
        "--peer", type=Path, help="a virtual environment that holds Newclid and Yuclid"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    if not (options.folder / JGEX_FILE).exists():
        parser.error(
            f"{options.folder} does not hold the problem sets: see docs/contributors/benchmarks.md"
        )
    return options


def main() -> None:
    options = parse_arguments()
    if "false" in options.only:
        measure_false_goals(options.folder, "--no-aux")
    if "calculation" in options.only:
        measure_calculation(options.folder, with_false_goals="false" in options.only)
    for part, name, seconds in (("jgex", "jgex_ag_231", "10"), ("imo", "imo_ag_30", "60")):
        if part in options.only:
            results = prove(options.folder / f"{name}.txt", "--timeout", seconds)
            summarise(f"{name}, {seconds} s each", results)
    # This is read before the peer runs, whose memory would count too.
    if peak := resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024:
        print(f"Peak memory of a process so far: {peak} MB")
    if "closure" in options.only:
        compare_with_peer(options.folder, options.peer)


if __name__ == "__main__":
    main()
