"""The characteristic set of any system of polynomials, by the method of Ritt and Wu."""

from functools import partial
from itertools import count

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.algorithms.polynomials import PolynomialSystem
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.rings import (
    degree_in,
    initial_of,
    irreducible_factors,
    main_variable,
    reduce_by_chain,
)
from geometry_core.expressions.tree import Sym
from geometry_core.protocol.phrasing import listed


def _rank(poly: MPoly) -> tuple[int, int]:
    return -main_variable(poly), degree_in(poly, main_variable(poly))


def basic_set(polys: dict[int, MPoly]) -> list[int]:
    """The numbers of a lowest ascending set, from the lowest member up."""
    found: list[int] = []
    for number in sorted(polys, key=lambda n: (*_rank(polys[n]), len(polys[n]), n)):
        if _extends([polys[n] for n in found], polys[number]):
            found.append(number)
    return found


def _extends(chain: list[MPoly], poly: MPoly) -> bool:
    lead = initial_of(poly)
    return all(
        main_variable(poly) < main_variable(member)
        and degree_in(lead, main_variable(member)) < degree_in(member, main_variable(member))
        for member in chain
    )


@procedure(
    "Characteristic set",
    "Bring the polynomials P to triangular form. X lists their letters, the lowest first.",
    "P = (x^2 + y^2 - 5, xy - 2); X = (x, y)",
)
def characteristic(sheet: Worksheet) -> Steps:
    system = PolynomialSystem(sheet, "P")
    polys = dict(enumerate(system.listed("P"), 1))
    table = sheet.tables["The polynomials"] = [["", ""]]
    table += [[Sym(f"P{n}"), system.value(poly)] for n, poly in polys.items()]
    live = dict(polys)
    for round_number in count(1):
        own = basic_set(live)

        def is_basic(
            row: list[object], own: list[int] = own, live: dict[int, MPoly] = live
        ) -> bool:
            chosen = [live.get(getattr(cell, "rational", 0)) for cell in row]
            return all(
                poly is not None
                and _rank(poly) == _rank(live[n])
                and _extends(chosen[:place], poly)
                for place, (poly, n) in enumerate(zip(chosen, own, strict=True))
            )

        row = yield Ask(
            f"B{round_number}",
            own,
            f"the row of the numbers of a basic set among {listed(f'P{n}' for n in live)}, lowest "
            "first",
            "Take the lowest polynomial, by its highest letter and then its degree in that. Then "
            "take the lowest with a higher letter, whose initial is of lower degree than those "
            "before.",
            is_basic,
            [Slip(own[::-1], "Start with the lowest.")],
        )
        numbers = [int(cell.rational) for cell in row]
        chain, new = [live[n] for n in numbers[::-1]], {}
        for number in (n for n in live if n not in numbers):
            if (rest := reduce_by_chain(live[number], chain, sheet.field.deadline)) == 0:
                continue
            rest, name = system.ring.normalise(rest.primitive()[1]), f"P{len(polys) + 1}"
            table.append([Sym(name), Slot(name)])
            yield system.ask(
                name,
                rest,
                f"the remainder of P{number} by {listed(f'P{n}' for n in numbers[::-1])}",
                "Divide by the highest member first, in its highest letter. Multiply by its "
                "initial "
                "as often as is needed to avoid fractions.",
                partial(_is_scaled, rest, chain),
            )
            if rest.is_constant():
                return "A number that is not 0 follows from them, so they have no common zero."
            new[len(polys) + 1] = polys[len(polys) + 1] = rest
        if not new:
            break
        given = {n: polys[n] for n in polys if n <= len(sheet.trees("P"))}
        live = dict(sorted({**given, **{n: live[n] for n in numbers}, **new}.items()))
    initials = [
        system.text(system.ring.normalise(part)) for part in irreducible_factors(_initials(chain))
    ]
    short = [text if len(text) < 60 else "a long initial" for text in initials]
    proviso = f" wherever {listed(f'{text} ≠ 0' for text in dict.fromkeys(short))}" * bool(short)
    return f"Every other remainder is 0, so this set has the same zeros as the system{proviso}."


def _is_scaled(rest: MPoly, chain: list[MPoly], other: MPoly) -> bool:
    """Is it the remainder times powers of the initials?"""
    share, left = divmod(other.primitive()[1], rest)
    return left == 0 and all(_initials(chain) % part == 0 for part in irreducible_factors(share))


def _initials(chain: list[MPoly]) -> MPoly:
    found = chain[0].context().constant(1)
    for member in chain:
        found *= initial_of(member)
    return found
