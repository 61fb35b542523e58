"""A plane problem that is worked by calculation, beside its figure."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from geometry_core.language.document import PROSE_HEADERS, Document, Entry
from geometry_core.language.errors import ReadError
from geometry_core.methods.calculation.area import Area
from geometry_core.methods.calculation.complexes import Complexes
from geometry_core.methods.calculation.full_angles import FullAngles
from geometry_core.methods.calculation.vectors import Vectors
from geometry_core.methods.calculation.wu import Wu
from geometry_core.methods.deduction.goals import NoSolution, goals_of
from geometry_core.methods.deduction.method import Deduction
from geometry_core.methods.deduction.setting import Setting as Plane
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
from geometry_core.methods.working.setting import Setting


class _Coordinates(Procedure):
    def __init__(self, plane: Plane, setting: Setting) -> None:
        wu = Wu(plane)
        super().__init__(setting, wu.recipe)
        self.terms = wu.terms


WAYS: dict[str, tuple[str, Callable[[Plane, Setting], Any]]] = {
    "area": ("The area method", Area),
    "wu": ("Wu's method", _Coordinates),
    "vector": ("Vectors", Vectors),
    "complex": ("Complex numbers", Complexes),
    "full-angle": ("Full angles", FullAngles),
}


class Calculated(Worked):
    def __init__(
        self, text: str, document: Document, position: Coordinates | None, name: str
    ) -> None:
        self._plane, self._name = Deduction(text, document, position), name
        self._document, self.setting = document, self._plane.setting
        if self.setting.figure.is_solid:
            raise document["method"][0].error(ReadError("This method is for plane figures only."))
        kept = {key: part for key, part in document.items() if key in (*PROSE_HEADERS, "proof")}
        task, (title, way) = Entry(document["method"][0].number, 0, name), WAYS[name]
        super().__init__(text, {**kept, "procedure": [task]}, partial(way, self.setting))
        self.problem = replace(
            self._plane.problem,
            method=name,
            terms=(("Method", Shown(title)), *getattr(self._way, "terms", ())),
            without=(),
            using=(),
            theorems=(),
            checking="standard",
        )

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
