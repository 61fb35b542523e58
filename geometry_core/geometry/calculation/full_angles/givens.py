"""Translates the givens and the goal of a problem into sums of directions that are zero.

For example, AB ⊥ CD says that direction(CD) − direction(AB) + 90° is zero modulo 180°.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, permutations, product

from geometry_core.cas.errors import Undecided
from geometry_core.geometry.calculation.basic_relations import BasicRelation, basic_relations
from geometry_core.geometry.calculation.full_angles.direction_sums import (
    DirectionSum,
    integer_combination,
)
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.polynomials import variable
from geometry_core.geometry.kernel.translation import polynomial_of
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    Quantity,
    points_of,
)
from geometry_core.protocol.phrasing import listed

_MAX_POINTS_ON_CIRCLE = 9  # the latest are used, since the relations grow as the fourth power


@dataclass(frozen=True)
class AngleFact:
    """One given, or one circle. A line of the student's may use only a few of these."""

    reason: str  # completes "Yes, by …"
    explanation: str  # a hint on how to use it
    zero_sums: tuple[DirectionSum, ...]
    points: Points


def zero_sums_of(facts: Iterable[AngleFact]) -> list[DirectionSum]:
    return [zero_sum for fact in facts for zero_sum in fact.zero_sums]


class AngleGivens:
    """The `facts` about angles that the givens state, or that follow from them at once."""

    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge = knowledge
        self._figure = knowledge.figure
        atoms = [known.atom for known in knowledge.everything]
        relations = list(dict.fromkeys(each for atom in atoms for each in basic_relations(atom)))
        # The name of each midpoint, by the ends of its segment.
        midpoints = {
            frozenset(points[1:]): points[0] for kind, points, _ in relations if kind == "midpoint"
        }
        candidates = (
            *self._known_circles(),
            *filter(None, map(self._relation_fact, relations)),
            *self._equation_facts(atoms),
            *self._circles_on_diameters(relations, midpoints),
            *self._midlines(midpoints),
        )
        distinct: dict[Hashable, AngleFact] = {}
        for fact in candidates:
            if zero_sums := tuple(dict.fromkeys(each for each in fact.zero_sums if each.terms)):
                key = frozenset(frozenset({each, -each}) for each in zero_sums)
                distinct.setdefault(key, replace(fact, zero_sums=zero_sums))
        self.facts = list(distinct.values())

    def _sum(
        self, added: Iterable[Points], subtracted: Iterable[Points], degrees: int = 0
    ) -> DirectionSum:
        """A sum of the directions of lines. It is empty if some pair of points names no line."""
        total = DirectionSum(degrees=Fraction(degrees))
        for pairs, sign in ((added, 1), (subtracted, -1)):
            for pair in pairs:
                if not self._figure.apart(*pair):
                    return DirectionSum()
                line = self._knowledge.canonicalizer.line_name(*pair)
                total = total.plus(DirectionSum(frozenset({(line, sign)})))
        return total

    def translate_equation(self, equation: Equation) -> DirectionSum:
        """Its left side less its right. The figure gives the sign of an ordinary angle.

        Raises `Undecided` unless it has only whole multiples of angles, and a constant.
        """

        def refuse_radical(*_: object) -> Quantity:
            raise Undecided

        total = DirectionSum()
        for monomial, coefficient in polynomial_of(equation, variable, refuse_radical).items():
            match monomial:
                case ():
                    total = total.plus(DirectionSum(degrees=coefficient))
                case ((Quantity("directed", (a, b, c, d)), 1),) if coefficient.denominator == 1:
                    total = total.plus(self._sum([(c, d)], [(a, b)]), int(coefficient))
                case ((Quantity("angle", (a, v, c)), 1),) if coefficient.denominator == 1:
                    sign = self._figure.side(v, a, c) or 1
                    total = total.plus(self._sum([(v, c)], [(v, a)]), sign * int(coefficient))
                case _:
                    raise Undecided
        return total

    def translate_goal(self, goal: Atom) -> list[DirectionSum]:
        """Sums that are each zero just when the goal holds, those that can be proved zero first.

        Raises `Undecided` if directed angles cannot express the goal.
        """
        known = zero_sums_of(self.facts)
        sums = self._goal_sums(goal)
        return sorted(sums, key=lambda each: integer_combination(known, each) is None)

    def _goal_sums(self, goal: Atom) -> list[DirectionSum]:
        match basic_relations(goal):
            case [] if isinstance(goal, Equation):
                return [self.translate_equation(goal)]
            case [BasicRelation("concyclic", (p, q, r, s))]:
                # C and D see the chord AB at the same directed angle.
                orders = (p, q, r, s), (p, r, q, s), (p, s, q, r)
                return [self._sum([(c, b), (d, a)], [(c, a), (d, b)]) for a, b, c, d in orders]
            case [BasicRelation("collinear", (p, q, r))]:
                rotations = (p, q, r), (q, r, p), (r, p, q)
                return [self._sum([(a, c)], [(a, b)]) for a, b, c in rotations]
            case [relation] if fact := self._relation_fact(relation):
                return list(fact.zero_sums)
        raise Undecided

    def _relation_fact(self, relation: BasicRelation) -> AngleFact | None:
        """What the relation says of angles, if anything."""
        match relation:
            case BasicRelation("parallel", (a, b, c, d)):
                reason = write(Fact("parallel", relation.points))
                explanation = f"Since {reason}, putting one for the other changes nothing."
                zero_sum = self._sum([(c, d)], [(a, b)])
            case BasicRelation("perpendicular", (a, b, c, d)):
                reason = write(Fact("perpendicular", relation.points))
                explanation = f"Since {reason}, putting one for the other adds 90°."
                zero_sum = self._sum([(c, d)], [(a, b)], 90)
            case BasicRelation("equal", (a, b, c, d)) if len({a, b} ^ {c, d}) == 2:
                (apex,) = {a, b} & {c, d}
                p, q = sorted({a, b} ^ {c, d})
                if not self._figure.side(apex, p, q):
                    return None
                reason = f"{apex}{p} = {apex}{q}"
                explanation = f"The base angles are equal: ∡{apex}{p}{q} = ∡{p}{q}{apex}."
                zero_sum = self._sum([(apex, p), (apex, q)], [(p, q), (p, q)])
            case BasicRelation("bisects", (x, a, v, c)):
                reason = f"the bisector {v}{x}"
                explanation = f"Use ∡{a}{v}{x} = ∡{x}{v}{c}."
                zero_sum = self._sum([(v, x), (v, x)], [(v, a), (v, c)])
            case BasicRelation("touches", (p, t, a, b)):
                reason = f"the tangent at {t}"
                explanation = f"Use ∡{p}{t}{a} = ∡{t}{b}{a}."
                zero_sum = self._sum([(t, p), (a, b)], [(t, a), (t, b)])
            case _:
                return None
        return AngleFact(reason, explanation, (zero_sum,), relation.points)

    def _equation_facts(self, atoms: Sequence[Atom]) -> Iterator[AngleFact]:
        for equation in (atom for atom in atoms if isinstance(atom, Equation)):
            try:
                zero_sum = self.translate_equation(equation)
            except Undecided:
                continue
            text = write(equation)
            yield AngleFact(text, f"Use {text}.", (zero_sum,), points_of(equation))

    def _circle_fact(self, points: Iterable[str], centre: str | None, why: str = "") -> AngleFact:
        """The inscribed angle theorem for these points. `why` starts the explanation."""
        on_circle = sorted(points, key=self._figure.index.__getitem__)[-_MAX_POINTS_ON_CIRCLE:]
        zero_sums = [
            self._sum([(a, b), (c, d)], other_chords)
            for a, b, c, d in combinations(on_circle, 4)
            for other_chords in ([(a, c), (b, d)], [(a, d), (b, c)])
        ]
        reason = f"the circle {''.join(on_circle)}"
        explanation = (
            f"{why}{listed(on_circle)} are on a circle, and angles on the same chord are equal."
        )
        if centre is None:
            return AngleFact(reason, explanation, tuple(zero_sums), tuple(on_circle))
        for a, b, c in permutations(on_circle, 3):
            if b < c:
                zero_sums.append(self._sum([(centre, a), (b, c)], [(a, b), (a, c)], 90))
        explanation += " The angle from a radius to a chord is 90° less the angle on that chord."
        return AngleFact(reason, explanation, tuple(zero_sums), (*on_circle, centre))

    def _known_circles(self) -> Iterator[AngleFact]:
        for circle in self._knowledge.incidence.circles:
            yield self._circle_fact(circle.points, min(circle.centres, default=None))

    def _circles_on_diameters(
        self, relations: Sequence[BasicRelation], midpoints: dict[frozenset[str], str]
    ) -> Iterator[AngleFact]:
        """The vertices of the right angles on one segment are on a circle (Thales' theorem)."""
        line, apart = self._knowledge.canonicalizer.line, self._figure.apart
        vertices_on: dict[frozenset[str], set[str]] = defaultdict(set)
        for kind, points, _ in relations:
            if kind == "perpendicular" and apart(*points[:2]) and apart(*points[2:]):
                first, second = set(line(*points[:2])), set(line(*points[2:]))
                for vertex in first & second:
                    for ends in product(first - {vertex}, second - {vertex}):
                        vertices_on[frozenset(ends)].add(vertex)
        for diameter in sorted(vertices_on, key=sorted):
            vertices = vertices_on[diameter]
            noun = "angles" if len(vertices) > 1 else "angle"
            why = f"By the right {noun} on {''.join(sorted(diameter))}, "
            yield self._circle_fact({*diameter, *vertices}, midpoints.get(diameter), why)

    def _midlines(self, midpoints: dict[frozenset[str], str]) -> Iterator[AngleFact]:
        for (first_side, m), (second_side, n) in combinations(midpoints.items(), 2):
            base = tuple(sorted(first_side ^ second_side))
            if len(base) == 2:
                reason = f"{m}{n} ∥ {''.join(base)}"
                explanation = (
                    f"The line through two midpoints is parallel to the third side: {reason}."
                )
                yield AngleFact(reason, explanation, (self._sum([(m, n)], [base]),), (m, n, *base))
