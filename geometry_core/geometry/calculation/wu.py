"""Wu's method as a procedure: the givens as polynomials, a triangular set, and remainders."""

from collections.abc import Callable
from dataclasses import dataclass

from geometry_core.algebra.common.setting import shown
from geometry_core.algebra.procedure.algorithm import (
    MOST_WRITTEN,
    Algorithm,
    Ask,
    Asking,
    Steps,
    computed,
)
from geometry_core.algebra.procedure.worksheet import GENERATORS, Worksheet
from geometry_core.cas.numbers.field import Poly, Scalar
from geometry_core.cas.numbers.scalars import PastLimit, Undecided
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Grid, Node, Sym
from geometry_core.geometry.calculation import conditions, degeneracy
from geometry_core.geometry.calculation.triangular import Coordinates, Triangular
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.reading.printer import write as write_statement
from geometry_core.geometry.terms.statements import Atom, atoms
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed

TRANSLATING = (
    "Vectors (p, q) and (r, s) are parallel when ps − qr = 0, and perpendicular when pr + qs = 0. "
    "Compare lengths by their squares, and angles by their tangents. A midpoint is an average."
)


class Wu:
    def __init__(self, setting: GeometrySetting) -> None:
        if setting.sought is not None or 2 * len(setting.figure.points) > GENERATORS:
            raise ReadError(f"Wu's method needs a Prove:, with {GENERATORS // 2} points at most.")
        self.coordinates = coordinates = Coordinates(setting)
        try:
            said = {
                a: conditions.vanishing(a, coordinates, setting.figure) for a in atoms(setting.goal)
            }
        except Undecided:
            raise ReadError(
                "Wu's method needs a goal that is a polynomial in the coordinates."
            ) from None
        self._goals = [
            (a, coordinates.tidy(v.numerator)) for a, own in said.items() for v in own if v != 0
        ]
        if not (self._goals and all(said.values())):
            raise ReadError("Wu's method proves equations, and this goal leaves none to prove.")
        names = " ".join(getattr(letter.tree, "name", "") for letter in coordinates.letters)
        goal = (
            "Write the givens as polynomials, bring them to triangular form, and divide the goal "
            "by them until nothing is left."
        )
        self.recipe = Algorithm(
            "Wu's method", goal, "", self._steps, letters=names, most_entries=400
        )

    @property
    def terms(self) -> list[tuple[str, Displayed]]:
        pieces: list[Node | str] = []
        for name, pair in self.coordinates.at.items():
            pieces += [Sym(name), Grid((tuple(map(scalar_to_tree, pair)),), True), ", "]
        return [("At", shown(*pieces[:-1]))]

    @property
    def _chain(self) -> Triangular:
        return self.coordinates.chain

    def _steps(self, sheet: Worksheet) -> Steps:
        coordinates = self.coordinates
        coordinates.field.deadline = _Following(sheet=sheet)
        for name in self.recipe.letters.split():
            sheet.numbers.letter(name, "real")
        named: dict[str, str] = {}
        hypotheses = [(h.atom, h.poly) for h in coordinates.hypotheses()]
        for stem, said in (("h", hypotheses), ("g", self._goals)):
            for k, (atom, poly) in enumerate(said, 1):
                named[str(poly)] = f"{stem}{k}"
                yield _ask(sheet, f"{stem}{k}", poly, _translation(atom, poly, said), TRANSLATING)
        try:
            yield from self._triangulating(sheet, named)
            yield from self._dividing(sheet, named)
        except PastLimit:
            raise Undecided from None
        return degeneracy.provided(
            degeneracy.in_words(coordinates, self._chain.conditions.values())
        )

    def _triangulating(self, sheet: Worksheet, named: dict[str, str]) -> Asking:
        members = sorted(self._chain.members.items(), key=lambda member: -member[0].place)
        new = [(letter, poly) for letter, poly in members if str(poly) not in named]
        for k, (letter, poly) in enumerate(new, 1):
            named[str(poly)], name = f"c{k}", write(letter.tree)
            how = (
                f"Combine the polynomials of this point so that nothing after {name} is left. "
                "Drop any "
                "factor that is not zero in the figure, such as one for a point that is already "
                "there."
            )
            what = (
                f"the polynomial of degree {poly.degrees()[letter.place]} in {name} that gives it "
                "from earlier coordinates"
            )
            yield _ask(sheet, f"c{k}", poly, what, how, self._gives_the_same(poly))

    def _gives_the_same(self, own: Poly) -> Callable[[Poly], bool]:
        chain = self._chain

        def test(other: Poly) -> bool:
            leader = chain.leader(own)
            is_alike = (
                not other.is_constant()
                and chain.leader(other) is leader
                and other.degrees()[leader.place] == own.degrees()[leader.place]
            )
            return (
                is_alike
                and self.coordinates.evidence.is_nonzero(chain.initial(other))
                and chain.is_zero(other)
            )

        return test

    def _dividing(self, sheet: Worksheet, named: dict[str, str]) -> Asking:
        k = 0
        for number, (_, poly) in enumerate(self._goals, 1):
            before = f"g{number}"
            for step in self._chain.divisions(poly):
                k, poly, letter = k + 1, step.kept, write(step.letter.tree)
                initial = self._chain.initial(step.divisor)
                scale = (
                    sheet.text(sheet.field.of(initial))
                    if len(initial) < 5
                    else "the leading coefficient"
                )
                divisor = named[str(step.divisor)]
                how = (
                    f"Multiply {before} by {scale} and subtract a multiple of {divisor}, until "
                    "the degree in "
                    f"{letter} is lower than that of {divisor}. You may drop factors that are not "
                    "zero."
                )
                what = f"the remainder of {before} on division by {divisor}, in {letter}"
                yield _ask(
                    sheet,
                    f"R{k}",
                    poly,
                    what,
                    how,
                    _between(poly, step.whole * initial**2) if len(poly) <= MOST_WRITTEN else None,
                )
                before = f"R{k}"
            if not poly.is_zero():
                raise Undecided  # which refutes nothing: the triangular set may be reducible


@dataclass(frozen=True, kw_only=True)
class _Following(Deadline):
    """The deadline of whatever the sheet is doing now."""

    sheet: Worksheet

    @property
    def left(self) -> float:
        return self.sheet.field.deadline.left


def _translation(atom: Atom, poly: Poly, said: list[tuple[Atom, Poly]]) -> str:
    own = [other for source, other in said if source == atom]
    which = (
        f"polynomial {own.index(poly) + 1} of the {len(own)} that say"
        if own[1:]
        else "a polynomial that is zero when"
    )
    return f"{which} {write_statement(atom)}"


def _between(least: Poly, most: Poly) -> Callable[[Poly], bool]:
    if least.is_zero():
        return lambda other: bool(other.is_zero())
    return lambda other: (
        not other.is_zero() and (other % least).is_zero() and (most % other).is_zero()
    )


def _ask(
    sheet: Worksheet,
    name: str,
    poly: Poly,
    what: str,
    how: str,
    allows: Callable[[Poly], bool] | None = None,
) -> Ask:
    if len(poly) > MOST_WRITTEN:
        return computed(name, len(poly), what, how)
    test = allows or _between(poly, poly)

    def is_allowed(value: Scalar) -> bool:
        return (
            value.denominator.is_one()
            and all(
                g.kind == "letter" and g.tree != sheet.ring.generator.tree for g in value.generators
            )
            and test(value.numerator)
        )

    return Ask(name, sheet.field.of(poly), what, how, is_allowed)
