"""The names that the wanted points have in the student's figure."""

from collections.abc import Iterable

from geometry_core.geometry.terms.statements import Equation, Expression, Points, rename, sides_of


class StudentNames:
    """Translates from the goal's names. A point that has not been added keeps its name."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}

    def add(self, wanted: str, student_name: str) -> None:
        self._names[wanted] = student_name

    def point(self, name: str) -> str:
        return self._names.get(name, name)

    def points(self, names: Iterable[str]) -> Points:
        return tuple(map(self.point, names))

    def expression(self, expression: Expression) -> Expression:
        # `rename` takes only statements.
        renamed, _ = sides_of(rename(Equation(expression, expression), self._names))
        return renamed
