"""A plane problem that is worked by calculation, beside its figure."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from geometry_core.algebra.numbers import spelling
from geometry_core.language.document import PROSE_HEADERS, Document, Entry
from geometry_core.language.formulas.tree import Grid, Node, Sym
from geometry_core.methods.calculation.area import Area
from geometry_core.methods.calculation.wu import Wu
from geometry_core.methods.deduction.goals import NoSolution, goals_of
from geometry_core.methods.deduction.method import Deduction
from geometry_core.methods.deduction.state import State
from geometry_core.methods.interface import (
    Caution,
    Coordinates,
    Drawing,
    Hint,
    Proof,
    Shown,
    Verdict,
)
from geometry_core.methods.procedure.way import Procedure
from geometry_core.methods.working.method import Worked
from geometry_core.methods.working.setting import Setting, shown
from geometry_core.methods.working.way import Way


class Calculated(Worked):
    def __init__(
        self, text: str, document: Document, position: Coordinates | None, name: str
    ) -> None:
        self._plane, self._name = Deduction(text, document, position), name
        self._document, self.setting = document, self._plane.setting
        self._terms: list[tuple[str, Shown]] = []
        kept = {key: part for key, part in document.items() if key in (*PROSE_HEADERS, "proof")}
        task = Entry(document["method"][0].number, 0, name)
        super().__init__(text, {**kept, "procedure": [task]}, self._way_of)
        own = self._plane.problem
        self.problem = replace(
            own,
            method=name,
            terms=tuple(self._terms),
            without=(),
            using=(),
            theorems=(),
            checking="standard",
        )

    def _way_of(self, setting: Setting) -> Way:
        if self._name == "area":
            area = Area(self.setting, setting)
            self._terms = [("Method", Shown("The area method")), ("Start", area.goal), *area.terms]
            return area
        wu, pieces = Wu(self.setting), list[Node | str]()
        for name, pair in wu.coordinates.at.items():
            pieces += [Sym(name), Grid((tuple(map(spelling.spelt, pair)),), True), ", "]
        self._terms = [("Method", Shown("Wu's method")), ("At", shown(*pieces[:-1]))]
        return Procedure(setting, wu.recipe)

    def _reopened(self) -> Worked:
        document = {name: part for name, part in self._document.items() if name != "proof"}
        return Calculated(self._statement, document, self.problem.position, self._name)

    def _is_false(self) -> bool:
        try:
            goals_of(State.blank(self.setting))
        except NoSolution:
            return True
        return False

    def _judged(self, state: Any, line: str) -> tuple[Verdict, Any]:
        """A polynomial cannot tell an inner bisector from an outer one, but the figure can."""
        verdict, after = super()._judged(state, line)
        if after.is_complete and self._is_false():
            return Verdict("undecided", "The goal fails in this figure. Tell your teacher."), state
        return verdict, after

    def hint(self, lines: Sequence[str], timeout: float) -> Hint:
        return self._plane.hint((), timeout) if self._is_false() else super().hint(lines, timeout)

    def prove(self, timeout: float, auxiliary: bool, jobs: int) -> Proof:
        return (self._plane.prove if self._is_false() else super().prove)(timeout, auxiliary, jobs)

    def cautions(self, lines: Sequence[str]) -> tuple[Caution, ...]:
        return ()

    def draw(self, lines: Sequence[str]) -> Drawing:
        return replace(self._plane.draw(()), wanted=super().draw(lines).wanted)
