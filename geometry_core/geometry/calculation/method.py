"""A plane problem that is worked by calculation, beside its figure."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.procedure.checker import Procedure
from geometry_core.documents.proof_file import PROSE_HEADERS, Document, Entry
from geometry_core.geometry.calculation.area import Area
from geometry_core.geometry.calculation.complex_numbers import Complexes
from geometry_core.geometry.calculation.full_angles import FullAngles
from geometry_core.geometry.calculation.vectors import Vectors
from geometry_core.geometry.calculation.wu import Wu
from geometry_core.geometry.deduction.goals import NoSolution, goals_of
from geometry_core.geometry.deduction.method import Deduction
from geometry_core.geometry.deduction.setting import GeometrySetting as Plane
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.protocol.authoring import Caution
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Hint, Proof
from geometry_core.protocol.verdicts import Coordinates, Displayed, Verdict
from geometry_core.tutoring.formula_session import Worked


class _Coordinates(Procedure):
    def __init__(self, plane: Plane, setting: AlgebraSetting) -> None:
        wu = Wu(plane)
        super().__init__(setting, wu.recipe)
        self.terms = wu.terms


WAYS: dict[str, tuple[str, Callable[[Plane, AlgebraSetting], Any]]] = {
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
            terms=(("Method", Displayed(title)), *getattr(self._way, "terms", ())),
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
            goals_of(ProofState.blank(self.setting))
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
