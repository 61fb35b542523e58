"""The plane of a family's parameters, cut into regions by the number of real solutions."""

from collections import OrderedDict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.polynomials import sign_conditions
from geometry_core.cas.polynomials.parametric import BorderPolynomial, Family, ParameterPoint
from geometry_core.cas.rings import distinct, irreducible_factors
from geometry_core.protocol.deadline import Deadline

_MOST_KEPT = 16
_known: OrderedDict[object, "Classes"] = OrderedDict()


@dataclass(frozen=True)
class Classes:
    family: Family
    counts: dict[ParameterPoint, int]  # at a point of each open cell
    borders: list[BorderPolynomial]  # those across which the count may change

    def parting(
        self, is_wanted: Callable[[int], bool], deadline: Deadline
    ) -> list[list[tuple[BorderPolynomial, str]]] | None:
        """Alternatives, each a list of signs. Where the borders cannot tell, their slopes may."""
        slopes = (
            BorderPolynomial(part, "slope")
            for border in self.borders
            for place, size in enumerate(border.poly.degrees())
            for part in (irreducible_factors(border.poly.derivative(place)) if size > 1 else ())
        )
        for extra in ([], self.family.borders, list(slopes)):
            chosen = [*self.borders, *(each for each in extra if each not in self.borders)]
            polys = [border.poly for border in chosen]
            groups: tuple[set[sign_conditions.SignVector], set[sign_conditions.SignVector]] = (
                set(),
                set(),
            )
            for point, count in self.refined(polys, deadline).items():
                deadline.check()
                groups[not is_wanted(count)].add(tuple(self.family.sign(p, point) for p in polys))
            costs = [1 + len(poly) / 50 + (n >= len(self.borders)) for n, poly in enumerate(polys)]
            if (cases := sign_conditions.separating_formula(*groups, costs, "><")) is not None:
                return [[(chosen[place], sign) for place, sign in case] for case in cases]
        return None

    def refined(self, polys: Sequence[MPoly], deadline: Deadline) -> dict[ParameterPoint, int]:
        """The counts at points that also tell these polynomials' signs apart."""
        known = [border.poly for border in self.family.borders]
        new = [part for poly in polys for part in irreducible_factors(poly) if part not in known]
        if not new:
            return self.counts
        return _counts(self.family, distinct([*known, *new]), deadline)[0]


def _counts(
    family: Family, polys: list[MPoly], deadline: Deadline
) -> tuple[dict[ParameterPoint, int], set[int]]:
    """And the places of the polynomials across which they change, within a stack."""
    counts, changing, before = {}, set(), None
    for cell in family.cells(polys, deadline):
        deadline.check()
        counts[cell.point] = count = family.count(cell.point)
        if before and before[1:] == cell.point[1:] and counts[before] != count:
            changing.add(cell.below or 0)
        before = cell.point
    return counts, changing


def classify_roots(
    equations: list[MPoly], positive: list[MPoly], unknowns: int, deadline: Deadline
) -> Classes:
    key = tuple(map(str, equations)), tuple(map(str, positive)), unknowns
    if key not in _known:
        family = Family(equations, positive, unknowns, deadline)
        last = equations[0].context().gens()[-1]
        polys = distinct(
            [
                *(b.poly for b in family.borders),
                *(f for g in family.region for f in irreducible_factors(g)),
            ]
        )
        counts, changing = _counts(family, polys or [last], deadline)
        _known[key] = Classes(
            family, counts, [b for n, b in enumerate(family.borders) if n in changing]
        )
        while len(_known) > _MOST_KEPT:
            _known.popitem(last=False)
    return _known[key]


classified = classify_roots  # FORWARD
