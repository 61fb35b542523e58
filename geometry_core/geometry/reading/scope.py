"""What the words of a line can refer to: the points, circles and angles named so far."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from geometry_core.expressions.scanner import Token
from geometry_core.geometry.terms.parts import is_shape
from geometry_core.geometry.terms.statements import Fact, Points, Statement, letters_of, points_of
from geometry_core.protocol.errors import ReadError, Span

# A letter, then perhaps a number and primes: A, P1, P_1, A'.
_POINT_NAME = re.compile(r"[^\W\d_](?:_?[0-9]+)?'*")


class KnownCircle(NamedTuple):
    """A circle that earlier statements have mentioned, and the points that they put on it."""

    centre: str | None
    points: Points


def _no_angles(vertex: str) -> list[Points]:
    return []


@dataclass(frozen=True)
class Scope:
    """Immutable. `including` gives the scope after more statements."""

    points: Points = ()
    letters: Points = ()  # the names of the variables, such as x
    circles: tuple[KnownCircle, ...] = ()
    triangles: tuple[Points, ...] = ()
    faces: tuple[Points, ...] = ()  # the named shapes of four corners or more
    angles_at: Callable[[str], list[Points]] = _no_angles  # those drawn at a vertex
    stating_givens: bool = False  # then any name may be new
    keeps_case: bool = False  # then a and A are different points
    unit: str = ""  # of length, such as "cm", if the problem uses one

    def including(self, statements: Iterable[Statement]) -> "Scope":
        statements = list(statements)
        shapes = [s.points for s in statements if isinstance(s, Fact) and is_shape(s)]
        triangles = [shape for shape in shapes if len(shape) == 3]
        faces = [shape for shape in shapes if len(shape) > 3]
        circles = list(self.circles)
        for statement in statements:
            if circle := _circle_of(statement):
                circles = _with_circle(circles, circle)
        return replace(
            self,
            points=tuple(dict.fromkeys(self.points + points_of(*statements))),
            letters=tuple(dict.fromkeys(self.letters + letters_of(*statements))),
            circles=tuple(circles),
            faces=tuple(dict.fromkeys((*self.faces, *faces))),
            triangles=tuple({frozenset(t): t for t in (*self.triangles, *triangles)}.values()),
        )

    def names_in(self, token: Token) -> Points:
        """The word as a run of point names, known or not: "abc" gives A, B and C."""
        if token.kind != "word":
            return ()
        if token.text.isascii() and token.text.isalpha() and not self.keeps_case:
            return tuple(token.text.upper())
        names = _POINT_NAME.findall(token.text)
        return tuple(self._normalise_case(name.replace("_", "")) for name in names)

    def _normalise_case(self, name: str) -> str:
        """Upper case or, if case is kept, the case in which a point has this name."""
        if not self.keeps_case:
            return name.upper() if len(name.upper()) == len(name) else name
        if name in self.points or self.stating_givens:
            return name
        return name.swapcase() if name.swapcase() in self.points else name

    def knows(self, names: Points) -> bool:
        return all(name in self.points for name in names)

    def is_face(self, names: Points) -> bool:
        """Are the points all corners of one named shape?"""
        return any(set(names) <= set(face) for face in self.faces)

    def only_angle_at(self, vertex: str, span: Span | None) -> Points:
        """The three points of ∠A. Raises `ReadError` unless just one angle is drawn at A."""
        drawn = self.angles_at(vertex)
        if len(drawn) == 1:
            return drawn[0]
        if not drawn:
            message = f"No angle is drawn at {vertex} yet. Name it with three letters, "
            raise ReadError(f"{message}with {vertex} in the middle.", span, "ambiguous")
        choices = " or ".join("∠" + "".join(points) for points in drawn[:3])
        raise ReadError(
            f"There is more than one angle at {vertex}, so ∠{vertex} could mean {choices}. "
            "Use three letters.",
            span,
            "ambiguous",
        )


def _circle_of(statement: Statement) -> KnownCircle | None:
    match statement:
        case Fact("radii" | "circumcentre", (centre, *points)):
            return KnownCircle(centre, tuple(points))
        case Fact("tangent", (_, point, centre)):
            return KnownCircle(centre, (point,))
        case Fact("concyclic" | "on_diameter", points):
            return KnownCircle(None, points)
    return None


def _with_circle(circles: list[KnownCircle], new: KnownCircle) -> list[KnownCircle]:
    """The circles with one more, merged into the first that it is evidently the same as."""
    for index, old in enumerate(circles):
        shared = len(set(old.points) & set(new.points))
        if shared >= 3 or (shared and old.centre and old.centre == new.centre):
            union = KnownCircle(
                old.centre or new.centre, tuple(dict.fromkeys(old.points + new.points))
            )
            return [*circles[:index], union, *circles[index + 1 :]]
    return [*circles, new]
