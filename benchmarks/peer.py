"""Runs Yuclid, through Newclid, on a list of problems. It runs in the peer's own environment."""

import json
import os
import sys
import time
from pathlib import Path

from newclid import GeometricSolverBuilder
from newclid.jgex.problem_builder import JGEXProblemBuilder


def cpu_seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def main() -> None:
    for text in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()[1::2]:
        start = cpu_seconds()
        try:
            problem = JGEXProblemBuilder(rng=0).with_problem_from_txt(text).build()
            is_proved = bool(GeometricSolverBuilder(rng=0).build(problem).run())
        except Exception:  # a problem that it cannot draw, or on which its binary aborts
            is_proved = False
        status = "proved" if is_proved else "unproved"
        print(json.dumps({"status": status, "cpu_s": cpu_seconds() - start}), flush=True)


if __name__ == "__main__":
    main()
