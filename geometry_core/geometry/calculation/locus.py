"""The equation of the curve that a point traces, by eliminating the other coordinates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting, shown
from geometry_core.algebra.procedure.worksheet import GENERATORS
from geometry_core.cas.decisions.sign_cases import exactly
from geometry_core.cas.numbers.field import Generator, Poly, Scalar
from geometry_core.cas.numbers.scalars import PastLimit, Undecided, Undefined
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.condition_parser import read_condition
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import ZERO, Grid, Node, Relation, Sym, parts_of
from geometry_core.geometry.calculation.triangular import Coordinates
from geometry_core.geometry.calculation.wu import TRANSLATING
from geometry_core.geometry.deduction.setting import GeometrySetting as Plane
from geometry_core.geometry.reading.printer import write as write_statement
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.verdicts import Displayed, Verdict

_MOST_MOVING = 8
_OUTLOOK = "Write each given as an equation. Then get rid of every letter but x and y."


class _Axes(Coordinates):
    """The traced point is (x, y), and the other moving ones are (x1, y1) and so on."""

    def __init__(
        self, plane: Plane, fixed: Mapping[str, complex], traced: str, numbers: Value
    ) -> None:
        self._fixed, self._traced, self._numbers = fixed, traced, numbers
        super().__init__(plane, numbers.field)

    def _place_points(self) -> None:
        for name, spot in self._fixed.items():
            x, y = (self.field.number(Fraction(f"{size:.9f}")) for size in (spot.real, spot.imag))
            self.at[name] = x, y
        others = (p for p in self.figure.points if p != self._traced and p not in self._fixed)
        for number, name in enumerate([self._traced, *others]):
            spot, index = self.figure.places[name][0], str(number or "")
            self.at[name] = (
                self._letter(f"x{index}", spot.real),
                self._letter(f"y{index}", spot.imag),
            )

    def _letter(self, name: str, value: float) -> Scalar:
        letter: Scalar = self._numbers.letter(name, "real")
        self.letters += letter.generators
        self.evidence.values[self.letters[-1].place] = float(value)
        return letter


@dataclass(frozen=True)
class LocusState:
    names: Names
    written: tuple[str, ...] = ()  # the polynomials so far
    is_complete: bool = False


class Locus:
    skill = "finding a locus"

    def __init__(
        self, plane: Plane, fixed: Mapping[str, complex], traced: str, setting: AlgebraSetting
    ) -> None:
        self._evaluate = exactly(setting.world.system, GENERATORS)
        self._axes = axes = _Axes(plane, fixed, traced, self._evaluate.numbers)
        self._field, self._traced = axes.field, traced
        names = frozenset(getattr(letter.tree, "name", "") for letter in axes.letters)
        words = replace(setting.vocabulary, letters=names, admits=lambda _: False)
        self.start = LocusState(Names(setting.world, words))
        self.goal = Displayed(
            f"The equation of the curve that {traced} traces", (("point", traced),)
        )
        pieces: list[Node | str] = []
        for name, pair in axes.at.items():
            pieces += [Sym(name), Grid((tuple(map(scalar_to_tree, pair)),), True), ", "]
        self.terms = [("At", shown(*pieces[:-1]))]

    def _equations(self, state: LocusState, typed: TypedLine) -> list[Relation]:
        parts = parts_of(read_condition(typed.text, state.names.vocabulary, typed.start), "and")
        equations = [part for part in parts if isinstance(part, Relation) and part.sign == "="]
        if len(equations) < len(parts):
            raise ReadError(
                "Write an equation in the coordinates, such as x² + y² = 4.", typed.span
            )
        return equations

    def read(self, state: LocusState, typed: TypedLine) -> Displayed:
        self._equations(state, typed)
        return shown(read_condition(typed.text, state.names.vocabulary, typed.start))

    def judge(
        self, state: LocusState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, LocusState]:
        said, axes, count = self.read(state, typed), self._axes, len(self._field.generators)
        self._field.deadline, polys = deadline, []
        try:
            for equation in self._equations(state, typed):
                value = self._evaluate(equation.left) - self._evaluate(equation.right)
                if not isinstance(value, Scalar) or len(self._field.generators) > count:
                    raise ReadError(
                        "Keep to polynomials: square both sides to clear a root.", typed.span
                    )
                if value != 0 and (
                    axes.evidence.is_nonzero(value.numerator)
                    or not axes.evidence.is_nonzero(value.denominator)
                ):
                    message = "The points in the figure do not meet that equation."
                    return verdict("false", message, said, "false"), state
                if value != 0 and not axes.chain.vanishes(value.numerator):
                    raise Undecided
                polys += [axes.tidy(value.numerator)] * (value != 0)
        except Undefined as cause:
            return verdict("false", f"That has no value: {cause}.", said, "undefined"), state
        except PastLimit:
            raise Undecided from None
        finally:
            self._field.forget_since(count)
        own = [poly for poly in polys if set(self._field.used(poly)) <= set(axes.letters[:2])]
        is_done = any([power for _, power in poly.factor()[1]] == [1] for poly in own)
        if is_done and not state.written and len(axes.letters) > 2:
            message = (
                "That is right, but it has to be reached. Start by writing a given as an equation."
            )
            return verdict("unjustified", message, said, "no-working"), state
        message = "Yes, that holds as the figure moves."
        message += " It has a factor that is not needed." * (bool(own) and not is_done)
        note = f"{self._traced} stays on this curve, though it need not reach all of it." * is_done
        after = LocusState(
            state.names, (*state.written, *map(str, polys)), state.is_complete or is_done
        )
        return replace(verdict("ok", message, said), note=note), after

    @cached_property
    def _route(self) -> list[tuple[Poly, str, str]]:
        """The givens, and then resultants, each with only its factors that vanish in the figure."""
        axes = self._axes
        route = [
            (h.poly, f"Write an equation that says that {write_statement(h.atom)}.", TRANSLATING)
            for h in axes.hypotheses()
            if not h.poly.is_constant()
        ]
        polys = [poly for poly, _, _ in route]

        def degree(poly: Poly, letter: Generator) -> int:
            return int(poly.degrees()[letter.place])

        while choices := [(p, g) for p in polys for g in axes.letters[2:] if degree(p, g) > 0]:
            pivot, letter = min(
                choices,
                key=lambda c: (degree(*c), len(self._field.coefficients(*c)[-1]), len(c[0])),
            )
            rest, polys = [p for p in polys if p is not pivot], []
            for poly in rest:
                self._field.deadline.check()
                if degree(poly, letter) > 0:
                    poly = axes.chain.vanishing_part(poly.resultant(pivot, letter.place))
                    name, source = write(letter.tree), self._text(pivot)
                    how = (
                        f"Use {source} to remove {name} from another equation. Drop any factor "
                        "that is not zero in the figure."
                    )
                    route += [(poly, f"Get rid of {name}.", how)] * (not poly.is_constant())
                polys += [poly] * (not poly.is_constant())
        how = "Factor it, and keep the factor that is zero in the figure."
        return [
            *route,
            *((axes.chain.vanishing_part(p), "Only x and y are left.", how) for p in polys[:1]),
        ]

    def _text(self, poly: Poly) -> str:
        return write(Relation(scalar_to_tree(self._field.of(self._axes.tidy(poly))), "=", ZERO))

    def steps(self, state: LocusState, deadline: Deadline) -> Iterator[Suggestion]:
        self._field.deadline = deadline
        for poly, look, how in self._route:
            if str(self._axes.tidy(poly)) not in state.written:
                yield Suggestion(self._text(poly), look, how)

    def outlook(self, state: LocusState) -> str:
        return _OUTLOOK
