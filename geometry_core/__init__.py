"""Porism's mathematics. These names are its whole public surface; every submodule is private.

The functions keep no state that a caller can see. What depends only on a problem, or on the
first lines of an attempt, is remembered within the process.
"""

from geometry_core.protocol.errors import ProblemError
from geometry_core.protocol.hints import Hint, Proof
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Verdict
from geometry_core.tutoring.hints import hint, prove
from geometry_core.tutoring.lines import check_line
from geometry_core.tutoring.problems import read_problem, split_problems

__all__ = [
    "Hint",
    "Problem",
    "ProblemError",
    "Proof",
    "Verdict",
    "check_line",
    "hint",
    "prove",
    "read_problem",
    "split_problems",
]
