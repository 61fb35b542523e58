"""What every way of working answers, and the plain data in which it answers.

Everything here can be pickled, and `dataclasses.asdict` turns it into JSON. All text is plain
text, never markup, except that each `math` is MathML in which all text has been escaped.
"""

from collections.abc import Sequence
from typing import Protocol

from geometry_core.protocol.authoring import Caution
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.hints import Hint, Option, Proof, Review
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.verdicts import Reading, Verdict


class Method(Protocol):
    """One problem, opened for work. `lines` are those written so far, numbered from 1."""

    problem: Problem

    def check(self, lines: Sequence[str], line: str) -> Verdict: ...

    def preview(self, lines: Sequence[str], line: str) -> Reading: ...

    def hint(self, lines: Sequence[str], timeout: float) -> Hint: ...

    def prove(self, timeout: float, auxiliary: bool, jobs: int) -> Proof: ...

    def review(self, lines: Sequence[str], timeout: float) -> Review: ...

    def options(
        self, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
    ) -> tuple[Option, ...]: ...

    def take_back(self, lines: Sequence[str], number: int) -> dict[int, str]: ...

    def draw(self, lines: Sequence[str]) -> Drawing: ...

    def reasons(self) -> tuple[str, ...]: ...

    def distance(self, lines: Sequence[str], timeout: float) -> int | None: ...

    def cautions(self, lines: Sequence[str]) -> tuple[Caution, ...]: ...

    def theorem(self, name: str, lines: Sequence[str]) -> Theorem: ...

    def another(self, seed: int) -> str | None: ...
