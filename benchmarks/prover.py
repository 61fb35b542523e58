"""The prover on public problem sets, through the command line, beside Yuclid."""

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
from typing import Any

Result = dict[str, Any]
PORISM = str(Path(sys.executable).with_name("porism"))
PARTS = ("closure", "false", "jgex", "imo", "calculation")


def results_of(command: list[str], environment: dict[str, str] | None = None) -> list[Result]:
    done = subprocess.run(command, capture_output=True, text=True, env=environment, check=False)
    return [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]


def prove(problems: Path, *options: str) -> list[Result]:
    return results_of([PORISM, "prove", "--json", *options, str(problems)])


def count_complete(proofs: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.proof") for number in range(len(proofs))]
        for path, text in zip(paths, proofs, strict=True):
            path.write_text(text, encoding="utf-8")
        checked = results_of([PORISM, "check", "--json", *map(str, paths)])
    return sum(
        report.get("complete", False) and all(line["verdict"] == "ok" for line in report["lines"])
        for report in checked
    )


def summarise(label: str, results: list[Result]) -> float:
    proved = [result for result in results if result.get("status") == "proved"]
    seconds = sum(result.get("cpu_s", 0) for result in results)
    summary = f"{label}: {len(proved)} of {len(results)} proved in {seconds:.1f} CPU s"
    if proved and "text" in proved[0]:
        steps = [result["steps"] for result in proved]
        complete = count_complete([result["text"] for result in proved])
        summary += f"; median {statistics.median(steps)} lines, longest {max(steps)}"
        summary += f"; {complete} found complete by `porism check`"
    print(summary, flush=True)
    return seconds


def beside_peer(folder: Path, peer: Path | None) -> None:
    ours = summarise(
        "jgex_ag_231, --no-aux", prove(folder / "jgex_ag_231.txt", "--no-aux", "--timeout", "10")
    )
    if peer:
        programs = peer.resolve() / "bin"
        environment = {**os.environ, "PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
        script, problems = (
            Path(__file__).with_name("peer.py"),
            folder / "newclid-dialect" / "jgex_ag_231.txt",
        )
        found = results_of([str(programs / "python"), str(script), str(problems)], environment)
        print(f"Porism's CPU time is {ours / summarise('Yuclid through Newclid', found):.2f} of it")


def spoilt_goals(folder: Path, *options: str) -> None:
    """Each goal with one of its points changed for another, which nearly always makes it false."""
    rng, lines = (
        random.Random(0),
        (folder / "jgex_ag_231.txt").read_text(encoding="utf-8").splitlines(),
    )
    spoilt = []
    for name, problem in zip(lines[0::2], lines[1::2], strict=True):
        body, _, goal = problem.partition("?")
        kind, *named = goal.split()
        points = [point for clause in body.split(";") for point in clause.partition("=")[0].split()]
        if others := [point for point in points if point not in named]:
            named[rng.randrange(len(named))] = rng.choice(others)
            spoilt.append(f"{name}\n{body}? {kind} {' '.join(named)}\n")
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "spoilt.txt")
        path.write_text("".join(spoilt), encoding="utf-8")
        results = prove(path, *options, "--timeout", "10")
    statuses = Counter(result.get("status", "refused") for result in results)
    figures = sum("counterexample" in result for result in results)
    complete = count_complete([r["text"] for r in results if r.get("status") == "proved"])
    print(
        f"Spoilt goals: {dict(statuses)}; {figures} counter-figures; "
        f"{complete} still true, with a complete proof"
    )


def by_calculation(folder: Path, with_spoilt: bool) -> None:
    proved = set()
    for method in ("wu", "area"):
        options = "--method", method, "--jobs", "2"
        results = prove(folder / "jgex_ag_231.txt", *options, "--timeout", "10")
        summarise(f"jgex_ag_231, --method {method}, 10 s each", results)
        proved |= {n for n, result in enumerate(results) if result.get("status") == "proved"}
        if with_spoilt:
            spoilt_goals(folder, *options)
    print(f"Proved by one method or the other: {len(proved)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="with jgex_ag_231.txt, imo_ag_30.txt, newclid-dialect/"
    )
    parser.add_argument(
        "--peer", type=Path, help="a virtual environment that holds Newclid and Yuclid"
    )
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    options = parser.parse_args()
    if not (options.folder / "jgex_ag_231.txt").exists():
        parser.error(f"{options.folder} does not hold the problem sets: see docs/benchmarks.md")
    if "false" in options.only:
        spoilt_goals(options.folder, "--no-aux")
    if "calculation" in options.only:
        by_calculation(options.folder, "false" in options.only)
    for part, name, seconds in (("jgex", "jgex_ag_231", "10"), ("imo", "imo_ag_30", "60")):
        if part in options.only:
            summarise(
                f"{name}, {seconds} s each",
                prove(options.folder / f"{name}.txt", "--timeout", seconds),
            )
    if peak := resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024:
        print(f"Peak memory of a process so far: {peak} MB")
    if "closure" in options.only:
        beside_peer(options.folder, options.peer)


if __name__ == "__main__":
    main()
