"""Runs the prover Yuclid, through Newclid, on a file of problems, for comparison with Porism.

`prover.py` starts this script in Newclid's own virtual environment. It prints a line of JSON for
each problem. In the file, each problem's line comes after a line with its name.
"""

import json
import os
import sys
import time
from pathlib import Path

from newclid import GeometricSolverBuilder
from newclid.jgex.problem_builder import JGEXProblemBuilder


def cpu_seconds() -> float:
    """The CPU time of this process and its children, since Yuclid is a separate program."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def main() -> None:
    for text in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()[1::2]:
        start = cpu_seconds()
        try:
            problem = JGEXProblemBuilder(rng=0).with_problem_from_txt(text).build()
            is_proved = bool(GeometricSolverBuilder(rng=0).build(problem).run())
        except Exception:  # Newclid cannot draw some problems, and Yuclid aborts on others.
            is_proved = False
        status = "proved" if is_proved else "unproved"
        print(json.dumps({"status": status, "cpu_s": cpu_seconds() - start}), flush=True)


if __name__ == "__main__":
    main()
