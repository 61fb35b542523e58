"""Wu's method, as a procedure whose entries are polynomials.

The student writes the givens (h1, h2, …) and the goal (g1, …) as polynomials in the coordinates,
brings the givens to triangular form (c1, …), and takes successive pseudo-remainders of the goal
(R1, …). A last remainder of zero proves the goal, wherever the initials are not zero.

Each entry is asked for with the test that it must pass. The checker and the hinter are those of
every procedure, in `algebra.procedure`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from geometry_core.algebra.procedure.algorithm import (
    MAX_WRITTEN_TERMS,
    Algorithm,
    Ask,
    Asking,
    Steps,
    ask_computed,
)
from geometry_core.algebra.procedure.worksheet import MAX_GENERATORS, Worksheet
from geometry_core.cas.errors import LimitExceeded, Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.rings import degree_in, initial_of
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Sym
from geometry_core.geometry.calculation.conditions import statement_conditions
from geometry_core.geometry.calculation.coordinate_texts import HOW_TO_TRANSLATE
from geometry_core.geometry.calculation.degeneracy import closing_note, describe_nonzero
from geometry_core.geometry.calculation.triangular import CoordinateModel, PseudoDivision
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.reading.printer import write as write_statement
from geometry_core.geometry.terms.statements import Atom, atoms
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError

_MAX_POINTS = MAX_GENERATORS // 2
_MAX_ENTRIES = 400
_MAX_TERMS_OF_PRINTED_INITIAL = 4
_TASK = (
    "Write the givens as polynomials, bring them to triangular form, and divide the goal by them "
    "until nothing is left."
)

_Translations = list[tuple[Atom, MPoly]]  # a statement may have several polynomials
_EntryNames = dict[str, str]  # by the text of the entry's polynomial
_PolynomialTest = Callable[[MPoly], bool]


class WuProcedure:
    """The procedure for one problem. Raises `ReadError` if the method does not suit it."""

    def __init__(self, setting: GeometrySetting) -> None:
        if setting.sought is not None or len(setting.figure.points) > _MAX_POINTS:
            raise ReadError(f"Wu's method needs a Prove:, with {_MAX_POINTS} points at most.")
        self.coordinates = CoordinateModel(setting)
        self._goals = _translate_goal(setting, self.coordinates)
        trees = (variable.tree for variable in self.coordinates.variables)
        variables = tuple(tree.name for tree in trees if isinstance(tree, Sym))
        self.algorithm = Algorithm(
            "Wu's method", _TASK, "", self._steps, variables=variables, max_entries=_MAX_ENTRIES
        )

    def _steps(self, sheet: Worksheet) -> Steps:
        """Ask for the translations, the triangular set and the remainders, in that order."""
        coordinates = self.coordinates
        coordinates.field.deadline = _WorksheetDeadline(sheet=sheet)
        # With the same variables in the same order, the two fields can share polynomials.
        for name in self.algorithm.variables:
            sheet.numbers.variable(name, "real")
        names: _EntryNames = {}
        hypotheses = [(each.atom, each.poly) for each in coordinates.hypotheses()]
        for prefix, translations in (("h", hypotheses), ("g", self._goals)):
            for number, (atom, poly) in enumerate(translations, 1):
                name = names[str(poly)] = f"{prefix}{number}"
                description = _describe_translation(atom, poly, translations)
                is_multiple = partial(_is_between, poly, poly)
                yield _ask(sheet, name, poly, description, HOW_TO_TRANSLATE, is_multiple)
        try:
            yield from self._ask_triangular_set(sheet, names)
            yield from self._ask_remainders(sheet, names)
        except LimitExceeded:
            raise Undecided from None
        return closing_note(describe_nonzero(coordinates, coordinates.chain.conditions.values()))

    def _ask_triangular_set(self, sheet: Worksheet, names: _EntryNames) -> Asking[None]:
        """Ask for the members that are not among the givens as they stand."""
        members = sorted(self.coordinates.chain.members.items(), key=lambda each: -each[0].index)
        new_members = [(variable, poly) for variable, poly in members if str(poly) not in names]
        for number, (variable, poly) in enumerate(new_members, 1):
            name = names[str(poly)] = f"c{number}"
            coordinate = write(variable.tree)
            description = (
                f"the polynomial of degree {degree_in(poly, variable.index)} in {coordinate} that "
                "gives it from earlier coordinates"
            )
            hint = (
                f"Combine the polynomials of this point so that nothing after {coordinate} is "
                "left. Drop any factor that is not zero in the figure, such as one for a point "
                "that is already there."
            )
            yield _ask(sheet, name, poly, description, hint, partial(self._can_replace, poly))

    def _can_replace(self, member: MPoly, other: MPoly) -> bool:
        """Does the other polynomial follow from the givens, with the member's leader and degree?"""
        chain = self.coordinates.chain
        leader = chain.leader(member)
        return (
            not other.is_constant()
            and chain.leader(other) is leader
            and degree_in(other, leader.index) == degree_in(member, leader.index)
            and self.coordinates.evidence.is_nonzero(initial_of(other))
            and chain.is_zero(other)
        )

    def _ask_remainders(self, sheet: Worksheet, names: _EntryNames) -> Asking[None]:
        count = 0
        for number, (_, remainder) in enumerate(self._goals, 1):
            dividend = f"g{number}"
            for division in self.coordinates.chain.divisions(remainder):
                count += 1
                name = f"R{count}"
                divisor = names[str(division.divisor)]
                yield self._ask_remainder(sheet, name, dividend, divisor, division)
                dividend, remainder = name, division.simplified
            if not remainder.is_zero():
                # This does not refute the goal, because the triangular set may be reducible.
                raise Undecided

    def _ask_remainder(
        self, sheet: Worksheet, name: str, dividend: str, divisor: str, division: PseudoDivision
    ) -> Ask:
        """Ask for one pseudo-remainder. The three strings are the names of entries."""
        coordinate = write(division.variable.tree)
        initial = initial_of(division.divisor)
        multiplier = "the leading coefficient"
        if len(initial) <= _MAX_TERMS_OF_PRINTED_INITIAL:
            multiplier = sheet.text(sheet.field.from_poly(initial))
        description = f"the remainder of {dividend} on division by {divisor}, in {coordinate}"
        hint = (
            f"Multiply {dividend} by {multiplier} and subtract a multiple of {divisor}, until the "
            f"degree in {coordinate} is lower than that of {divisor}. You may drop factors that "
            "are not zero."
        )

        def is_remainder(poly: MPoly) -> bool:
            # The student may keep factors that are not zero, and further powers of the initial.
            return _is_between(division.simplified, division.remainder * initial**2, poly)

        return _ask(sheet, name, division.simplified, description, hint, is_remainder)


@dataclass(frozen=True, kw_only=True)
class _WorksheetDeadline(Deadline):
    """Always the worksheet's present deadline, which changes with each line that is checked."""

    sheet: Worksheet

    @property
    def left(self) -> float:
        return self.sheet.field.deadline.left


def _translate_goal(setting: GeometrySetting, coordinates: CoordinateModel) -> _Translations:
    try:
        conditions = {
            atom: statement_conditions(atom, coordinates, setting.figure)
            for atom in atoms(setting.goal)
        }
    except Undecided:
        message = "Wu's method needs a goal that is a polynomial in the coordinates."
        raise ReadError(message) from None
    translations = [
        (atom, coordinates.normalise(value.numerator))
        for atom, values in conditions.items()
        for value in values
        if value != 0
    ]
    if not (translations and all(conditions.values())):
        raise ReadError("Wu's method proves equations, and this goal leaves none to prove.")
    return translations


def _describe_translation(atom: Atom, poly: MPoly, translations: _Translations) -> str:
    polys = [other for statement, other in translations if statement == atom]
    statement = write_statement(atom)
    if len(polys) == 1:
        return f"a polynomial that is zero when {statement}"
    return f"polynomial {polys.index(poly) + 1} of the {len(polys)} that say {statement}"


def _is_between(divisor: MPoly, multiple: MPoly, poly: MPoly) -> bool:
    """Does `divisor` divide the polynomial, and the polynomial divide `multiple`?"""
    if divisor.is_zero():
        return poly.is_zero()
    return not poly.is_zero() and (poly % divisor).is_zero() and (multiple % poly).is_zero()


def _ask(
    sheet: Worksheet, name: str, poly: MPoly, description: str, hint: str, test: _PolynomialTest
) -> Ask:
    """Ask for a polynomial in the coordinates that passes the test, unless it is too long."""
    if len(poly) > MAX_WRITTEN_TERMS:
        return ask_computed(name, len(poly), description, hint)

    def is_right(answer: Scalar) -> bool:
        has_only_coordinates = all(
            generator.kind == "letter" and generator.tree != sheet.ring.generator.tree
            for generator in answer.generators
        )
        return answer.denominator.is_one() and has_only_coordinates and test(answer.numerator)

    return Ask(name, sheet.field.from_poly(poly), description, hint, is_right)
