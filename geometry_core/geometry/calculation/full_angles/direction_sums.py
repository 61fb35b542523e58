"""Sums of directed angles in normal form: whole multiples of the directions of lines."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from flint import fmpz_mat

from geometry_core.expressions.tree import Add, Mul, Num
from geometry_core.geometry.kernel.canonicalizer import Canonicalizer
from geometry_core.geometry.terms.statements import Expression, Points, Quantity, degrees


@dataclass(frozen=True)
class DirectionSum:
    """Σ multiple · direction(line) + degrees, modulo 180°.

    For example, ∡(AB, CD) + 90° has the terms (CD, 1) and (AB, -1), and 90 degrees.
    """

    terms: frozenset[tuple[Points, int]] = frozenset()  # each line's canonical name and multiple
    degrees: Fraction = Fraction(0)

    def plus(self, other: "DirectionSum", times: int = 1) -> "DirectionSum":
        multiples = Counter(dict(self.terms))
        multiples.update({line: times * multiple for line, multiple in other.terms})
        terms = frozenset((line, multiple) for line, multiple in multiples.items() if multiple)
        return DirectionSum(terms, (self.degrees + times * other.degrees) % 180)

    def __neg__(self) -> "DirectionSum":
        return DirectionSum().plus(self, -1)

    @property
    def lines(self) -> set[Points]:
        return {line for line, _ in self.terms}


def integer_combination(sums: Sequence[DirectionSum], target: DirectionSum) -> list[int] | None:
    """Whole multiples of the sums that add up to the target modulo 180°, or None if there are none.

    The multiples must be whole, because 2θ = 0 does not give θ = 0. So this is membership of a
    lattice, which the Hermite normal form decides.
    """
    lines = sorted({line for each in (*sums, target) for line in each.lines})
    scale = lcm(*(each.degrees.denominator for each in (*sums, target)))

    def as_row(each: DirectionSum) -> list[int]:
        multiples = dict(each.terms)
        return [*(multiples.get(line, 0) for line in lines), int(each.degrees * scale)]

    half_turn = [0] * len(lines) + [180 * scale]
    normal_form, transform = fmpz_mat([*map(as_row, sums), half_turn]).hnf(transform=True)
    remainder = as_row(target)
    multiples = [0] * (len(sums) + 1)
    for row, combination in zip(normal_form.tolist(), transform.tolist(), strict=True):
        pivot = next((column for column, entry in enumerate(row) if entry), None)
        if pivot is not None:
            quotient = int(remainder[pivot] // row[pivot])
            remainder = [a - quotient * int(b) for a, b in zip(remainder, row, strict=True)]
            multiples = [a + quotient * int(b) for a, b in zip(multiples, combination, strict=True)]
    return None if any(remainder) else multiples[:-1]


def write_as_angles(total: DirectionSum, canonicalizer: Canonicalizer) -> Expression:
    """The sum in directed angles. Its multiples must add up to 0, as those of any angles do."""
    angles = _pair_lines(total, canonicalizer)
    terms: list[Expression] = []
    for points, count in Counter(angles).items():
        angle = Quantity("directed", points)
        terms.append(angle if count == 1 else Mul((Num(Fraction(count)), angle)))
    if total.degrees or not terms:
        terms.append(degrees(total.degrees))
    return Add(tuple(terms))


def _pair_lines(total: DirectionSum, canonicalizer: Canonicalizer) -> list[Points]:
    """Pair each added line with a subtracted one, first those that meet at a named point."""
    added = [line for line, multiple in sorted(total.terms) for _ in range(multiple)]
    subtracted = [line for line, multiple in sorted(total.terms) for _ in range(-multiple)]

    def common_points(first: Points, second: Points) -> set[str]:
        return set(canonicalizer.line(*first)) & set(canonicalizer.line(*second))

    angles = []
    while added:
        pairs = [(start, end) for end in added for start in subtracted]
        start, end = next((pair for pair in pairs if common_points(*pair)), pairs[0])
        added.remove(end)
        subtracted.remove(start)
        if vertex := min(common_points(start, end), default=None):
            start = (vertex, next(point for point in start if point != vertex))
            end = (vertex, next(point for point in end if point != vertex))
        angles.append(start + end)
    return angles
