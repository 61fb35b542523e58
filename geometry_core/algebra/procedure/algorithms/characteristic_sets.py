"""The characteristic set of a system of polynomials, by the Ritt-Wu algorithm.

Each round picks a basic set, which is a triangular subset of lowest rank, and divides the other
polynomials by it. Remainders that are not zero join the system. The rank of the basic set falls
each time, so in the end all remainders are zero. The polynomials are numbered P1, P2 and so on.
"""

from collections.abc import Iterable
from functools import partial
from itertools import count

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.algorithms.polynomials import PolynomialSystem
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas import rings
from geometry_core.cas.flint_types import IntegerMPoly
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.rings import degree_in, main_degree, main_variable
from geometry_core.expressions.tree import Sym
from geometry_core.protocol.phrasing import listed

_Numbered = dict[int, IntegerMPoly]

_MAX_INITIAL_LENGTH = 59  # characters; a longer initial is not written out in the conclusion


@procedure(
    "Characteristic set",
    "Bring the polynomials P to triangular form. X lists their letters, the lowest first.",
    "P = (x^2 + y^2 - 5, xy - 2); X = (x, y)",
)
def characteristic(sheet: Worksheet) -> Steps:
    """In each round, ask for a basic set and then for each remainder that is not zero."""
    system = PolynomialSystem(sheet, "P")
    given = dict(enumerate(system.given_polynomials("P"), 1))
    table = sheet.tables["The polynomials"] = [["", ""]]
    table += [[Sym(f"P{number}"), system.value(poly)] for number, poly in given.items()]
    current = dict(given)
    new_numbers = count(len(given) + 1)
    for round_number in count(1):
        row: list[Scalar] = yield _ask_basic_set(f"B{round_number}", current)
        basic = _numbers_in(row)
        chain = [current[number] for number in reversed(basic)]
        remainders: _Numbered = {}
        for number in (number for number in current if number not in basic):
            remainder = rings.reduce_by_chain(current[number], chain, sheet.field.deadline)
            if remainder.is_zero():
                continue
            remainder = system.ring.normalise(rings.primitive_part(remainder))
            new_number = next(new_numbers)
            name = f"P{new_number}"
            table.append([Sym(name), Slot(name)])
            yield system.ask(
                name,
                remainder,
                f"the remainder of P{number} by {_names(reversed(basic))}",
                "Divide by the highest member first, in its highest letter. Multiply by its "
                "initial as often as is needed to avoid fractions.",
                partial(_differs_by_initials, remainder, chain),
            )
            if remainder.is_constant():
                return "A number that is not 0 follows from them, so they have no common zero."
            remainders[new_number] = remainder
        if not remainders:
            break
        kept = given | {number: current[number] for number in basic} | remainders
        current = dict(sorted(kept.items()))
    return _conclusion(system, chain)


def _ask_basic_set(name: str, polys: _Numbered) -> Ask:
    """Ask for the numbers of a basic set. Any whose members have the same ranks will do."""
    expected = _basic_set(polys)

    def is_basic_set(row: list[Scalar]) -> bool:
        numbers = _numbers_in(row)
        if not len(row) == len(numbers) == len(expected) or not set(numbers) <= set(polys):
            return False
        chosen = [polys[number] for number in numbers]
        return all(
            _rank(poly) == _rank(polys[number]) and _can_extend(chosen[:position], poly)
            for position, (poly, number) in enumerate(zip(chosen, expected, strict=True))
        )

    return Ask(
        name,
        expected,
        f"the row of the numbers of a basic set among {_names(polys)}, lowest first",
        "Take the lowest polynomial, by its highest letter and then its degree in that. Then "
        "take the lowest with a higher letter, whose initial is of lower degree than those "
        "before.",
        is_basic_set,
        [Slip(expected[::-1], "Start with the lowest.")],
    )


def _numbers_in(row: list[Scalar]) -> list[int]:
    """The entries of the row that are whole numbers."""
    values = (cell.rational for cell in row)
    return [int(value) for value in values if value is not None and value.denominator == 1]


def _names(numbers: Iterable[int]) -> str:
    return listed(f"P{number}" for number in numbers)


def _rank(poly: IntegerMPoly) -> tuple[int, int]:
    """Ritt's order: by main variable, and then by the degree in it. Index 0 is the highest."""
    return -main_variable(poly), main_degree(poly)


def _basic_set(polys: _Numbered) -> list[int]:
    """The numbers of an ascending set of lowest rank, from its lowest member up."""
    basic: list[int] = []
    for number in sorted(polys, key=lambda n: (_rank(polys[n]), len(polys[n]), n)):
        if _can_extend([polys[n] for n in basic], polys[number]):
            basic.append(number)
    return basic


def _can_extend(chain: list[IntegerMPoly], poly: IntegerMPoly) -> bool:
    """Whether poly has a higher main variable than each member, and an initial reduced by each."""
    initial = rings.initial_of(poly)
    return all(
        main_variable(poly) < main_variable(member)
        and degree_in(initial, main_variable(member)) < main_degree(member)
        for member in chain
    )


def _product_of_initials(chain: list[IntegerMPoly]) -> IntegerMPoly:
    return rings.product_of(map(rings.initial_of, chain), chain[0].context())


def _differs_by_initials(
    remainder: IntegerMPoly, chain: list[IntegerMPoly], answer: IntegerMPoly
) -> bool:
    """Whether the answer is the remainder times factors of the initials, as it may be by hand."""
    cofactor, leftover = divmod(rings.primitive_part(answer), remainder)
    if not leftover.is_zero():
        return False
    initials = _product_of_initials(chain)
    return all(initials % factor == 0 for factor in rings.irreducible_factors(cofactor))


def _conclusion(system: PolynomialSystem, chain: list[IntegerMPoly]) -> str:
    """The closing sentence. The set is equivalent to the system only where no initial is zero."""
    provisos = []
    for factor in rings.irreducible_factors(_product_of_initials(chain)):
        text = system.text(system.ring.normalise(factor))
        provisos.append(f"{text if len(text) <= _MAX_INITIAL_LENGTH else 'a long initial'} ≠ 0")
    sentence = "Every other remainder is 0, so this set has the same zeros as the system"
    if provisos:
        sentence += f" wherever {listed(dict.fromkeys(provisos))}"
    return f"{sentence}."
