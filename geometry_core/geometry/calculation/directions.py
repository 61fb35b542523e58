"""What a figure's givens say of the directions of its lines, modulo 180°."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, permutations, product
from math import lcm

from flint import fmpz_mat

from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.geometry.calculation.conditions import Simple, simple_parts
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.polynomials import variable
from geometry_core.geometry.kernel.translation import polynomial_of
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.terms.kinds import pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    Quantity,
    points_of,
)
from geometry_core.protocol.phrasing import listed

_MOST_ON_A_CIRCLE = 9


@dataclass(frozen=True)
class Turn:
    """Whole multiples of the directions of lines, plus so many degrees."""

    lines: frozenset[tuple[Points, int]] = frozenset()
    degrees: Fraction = Fraction(0)

    def plus(self, other: "Turn", times: int = 1) -> "Turn":
        counts = Counter(dict(self.lines))
        counts.update({line: times * count for line, count in other.lines})
        kept = frozenset((line, count) for line, count in counts.items() if count)
        return Turn(kept, (self.degrees + times * other.degrees) % 180)

    @property
    def support(self) -> set[Points]:
        return {line for line, _ in self.lines}


@dataclass(frozen=True)
class Source:
    """One given or one circle, with the turns that it makes zero."""

    reason: str
    lemma: str
    turns: tuple[Turn, ...]
    points: Points


def combination(turns: Sequence[Turn], wanted: Turn) -> list[int] | None:
    """Whole multiples of these that add up to it, by Hermite's normal form."""
    lines = sorted({line for turn in (*turns, wanted) for line in turn.support})
    scale = lcm(*(turn.degrees.denominator for turn in (*turns, wanted)))

    def row(turn: Turn) -> list[int]:
        counts = dict(turn.lines)
        return [*(counts.get(line, 0) for line in lines), int(turn.degrees * scale)]

    normal, changes = fmpz_mat([*map(row, turns), [0] * len(lines) + [180 * scale]]).hnf(
        transform=True
    )
    rest, found = row(wanted), [0] * (len(turns) + 1)
    for own, change in zip(normal.tolist(), changes.tolist(), strict=True):
        if (lead := next((n for n, cell in enumerate(own) if cell), None)) is not None:
            times = int(rest[lead] // own[lead])
            rest = [a - times * int(b) for a, b in zip(rest, own, strict=True)]
            found = [a + times * int(b) for a, b in zip(found, change, strict=True)]
    return None if any(rest) else found[:-1]


class Directions:
    def __init__(self, knowledge: Knowledge) -> None:
        self._knowledge, self._figure = knowledge, knowledge.figure
        said = [item.atom for item in knowledge.everything]
        self._parts = list(dict.fromkeys(part for atom in said for part in simple_parts(atom)))
        found: dict[object, Source] = {}
        for source in (
            *self._circles(),
            *self._of_parts(),
            *self._of_equations(said),
            *self._derived(),
        ):
            if turns := tuple(dict.fromkeys(turn for turn in source.turns if turn.lines)):
                key = frozenset(frozenset({turn, Turn().plus(turn, -1)}) for turn in turns)
                found.setdefault(key, Source(source.reason, source.lemma, turns, source.points))
        self.sources = list(found.values())

    def turn(self, plus: Iterable[Points], minus: Iterable[Points], degrees: int = 0) -> Turn:
        """Nothing, if two points that should name a line are at one spot."""
        found = Turn(degrees=Fraction(degrees))
        for pairs, sign in ((plus, 1), (minus, -1)):
            for pair in pairs:
                if not self._figure.apart(*pair):
                    return Turn()
                found = found.plus(
                    Turn(frozenset({(self._knowledge.naming.line_name(*pair), sign)}))
                )
        return found

    def of_equation(self, equation: Equation) -> Turn:
        """Its left side less its right. Raises `Undecided` unless it is a sum of whole angles."""

        def refuse(*_: object) -> Quantity:
            raise Undecided

        found = Turn()
        for monomial, count in polynomial_of(equation, variable, refuse).items():
            if not monomial:
                found = found.plus(Turn(degrees=count))
                continue
            (kind, points), exponent = monomial[0]
            if monomial[1:] or exponent > 1 or count % 1 or kind not in ("angle", "directed"):
                raise Undecided
            if kind == "angle":
                a, vertex, c = points
                points, count = (
                    (vertex, a, vertex, c),
                    count * (self._figure.side(vertex, a, c) or 1),
                )
            found = found.plus(self.turn([points[2:]], [points[:2]]), int(count))
        return found

    def of_goal(self, goal: Atom) -> list[Turn]:
        """Turns that are each zero just when it holds, the provable first. Raises `Undecided`."""
        facts = [turn for source in self.sources for turn in source.turns]
        return sorted(self._forms_of(goal), key=lambda turn: combination(facts, turn) is None)

    def _forms_of(self, goal: Atom) -> list[Turn]:
        if isinstance(goal, Equation) and not simple_parts(goal):
            return [self.of_equation(goal)]
        match simple_parts(goal):
            case [Simple("concyclic", four)]:
                orders = pick(four, "0123 0213 0312")
                return [self.turn([(c, b), (d, a)], [(c, a), (d, b)]) for a, b, c, d in orders]
            case [Simple("collinear", three)]:
                return [self.turn([(a, c)], [(a, b)]) for a, b, c in pick(three, "012 120 201")]
            case [part] if turn := self._of_part(part):
                return [turn[0]]
        raise Undecided

    def _of_part(self, part: Simple) -> tuple[Turn, str, str] | None:
        match part:
            case Simple("parallel" | "perpendicular" as kind, (a, b, c, d)):
                said = write(Fact(kind, part.points))
                adding = "adds 90°" if kind == "perpendicular" else "changes nothing"
                turn = self.turn([(c, d)], [(a, b)], 90 * (kind == "perpendicular"))
                return turn, said, f"Since {said}, putting one for the other {adding}."
            case Simple("equal", (a, b, c, d)) if len(ends := {a, b} ^ {c, d}) == 2:
                (apex,), (p, q) = {a, b} & {c, d}, sorted(ends)
                if self._figure.side(apex, p, q):
                    turn = self.turn([(apex, p), (apex, q)], [(p, q)] * 2)
                    return (
                        turn,
                        f"{apex}{p} = {apex}{q}",
                        f"The base angles are equal: ∡{apex}{p}{q} = ∡{p}{q}{apex}.",
                    )
            case Simple("bisects", (x, a, v, c)):
                turn = self.turn([(v, x)] * 2, [(v, a), (v, c)])
                return turn, f"the bisector {v}{x}", f"Use ∡{a}{v}{x} = ∡{x}{v}{c}."
            case Simple("touches", (p, t, a, b)):
                turn = self.turn([(t, p), (a, b)], [(t, a), (t, b)])
                return turn, f"the tangent at {t}", f"Use ∡{p}{t}{a} = ∡{t}{b}{a}."
        return None

    def _of_parts(self) -> Iterator[Source]:
        for part in self._parts:
            if found := self._of_part(part):
                yield Source(found[1], found[2], (found[0],), part.points)

    def _of_equations(self, said: list[Atom]) -> Iterator[Source]:
        for atom in (atom for atom in said if isinstance(atom, Equation)):
            try:
                turn = self.of_equation(atom)
            except Undecided:
                continue
            yield Source(write(atom), f"Use {write(atom)}.", (turn,), points_of(atom))

    def _circle(self, points: Iterable[str], centres: Iterable[str] = (), why: str = "") -> Source:
        on = sorted(points, key=self._figure.index.__getitem__)[-_MOST_ON_A_CIRCLE:]
        turns = [
            self.turn([(a, b), (c, d)], other)
            for a, b, c, d in combinations(on, 4)
            for other in ([(a, c), (b, d)], [(a, d), (b, c)])
        ]
        lemma = f"{why}{listed(on)} are on a circle, and angles on the same chord are equal."
        for o in centres:
            threes = ((a, b, c) for a, b, c in permutations(on, 3) if b < c)
            turns += [self.turn([(o, a), (b, c)], [(a, b), (a, c)], 90) for a, b, c in threes]
            lemma += " The angle from a radius to a chord is 90° less the angle on that chord."
        return Source(f"the circle {''.join(on)}", lemma, tuple(turns), (*on, *centres))

    def _circles(self) -> Iterator[Source]:
        for circle in self._knowledge.incidence.circles:
            yield self._circle(circle.points, sorted(circle.centres)[:1])

    def _derived(self) -> Iterator[Source]:
        """What follows at once from right angles and midpoints."""
        line, corners = self._knowledge.naming.line, dict[frozenset[str], set[str]]()
        for kind, (a, b, *rest), _ in self._parts:
            if kind == "perpendicular" and self._figure.apart(a, b) and self._figure.apart(*rest):
                for vertex in set(first := line(a, b)) & set(second := line(*rest)):
                    for pair in product(set(first) - {vertex}, set(second) - {vertex}):
                        corners.setdefault(frozenset(pair), set()).add(vertex)
        middles = {
            frozenset(p.points[1:]): p.points[0] for p in self._parts if p.kind == "midpoint"
        }
        for ends, vertices in sorted(corners.items(), key=lambda item: sorted(item[0])):
            why = f"By the right angle{'s' * (len(vertices) > 1)} on {''.join(sorted(ends))}, "
            yield self._circle({*ends, *vertices}, [middles[ends]] if ends in middles else [], why)
        for (one, m), (other, n) in combinations(middles.items(), 2):
            if len(base := tuple(sorted(one ^ other))) == 2:
                said = f"{m}{n} ∥ {''.join(base)}"
                lemma = f"The line through two midpoints is parallel to the third side: {said}."
                yield Source(said, lemma, (self.turn([(m, n)], [base]),), (m, n, *base))
