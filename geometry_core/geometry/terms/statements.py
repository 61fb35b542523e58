"""The statements of geometry as data: facts, equations, inequalities and chains.

Their sides are trees of `expressions.tree`, whose leaves are numbers and `Quantity`.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from geometry_core.expressions.signed_parts import signed_sum
from geometry_core.expressions.tree import Leaf, Node, Num, map_children, walk

Points = tuple[str, ...]

# Geometry builds these nodes only: Quantity, Num, Add, Neg, Mul, Div, Group, Pow with a positive
# whole exponent, and the Call of "sqrt".
Expression = Node


class _QuantityFields(NamedTuple):
    kind: str
    points: Points


# The prover hashes, compares and sorts quantities in its inner loops, so they are tuples. `+` and
# `*` build formulas, as on any node, which is why mypy finds the two bases at odds.
class Quantity(Leaf, _QuantityFields):  # type: ignore[misc]
    """Something measured in the figure, as a leaf of an expression.

    | kind       | points                                                          |
    |------------|-----------------------------------------------------------------|
    | "length"   | A, B                                                            |
    | "angle"    | A, B, C, with the vertex at B                                   |
    | "directed" | A, B, C, D: the angle from line AB to line CD, modulo 180°      |
    | "area"     | the corners of a polygon                                        |
    | "letter"   | no points, but the name of a variable such as x                 |

    The quantities of space are listed in `kinds.MEASURES` and `kinds.VOLUMES`.
    """

    __slots__ = ()


class Fact(NamedTuple):
    """A relation among points. `kinds.KINDS` says what each kind's points are."""

    kind: str
    points: Points


@dataclass(frozen=True)
class Equation:
    left: Expression
    right: Expression

    @cached_property
    def _hash(self) -> int:
        return hash((self.left, self.right))

    @cached_property
    def quantities(self) -> tuple[Quantity, ...]:
        return quantities(self.left) + quantities(self.right)

    @property
    def difference(self) -> Expression:
        """The left side minus the right."""
        return signed_sum([(1, self.left), (-1, self.right)])

    def __hash__(self) -> int:
        # Equations are looked up far more often than they are made.
        return self._hash


@dataclass(frozen=True)
class Inequality:
    """A strict inequality."""

    smaller: Expression
    larger: Expression

    @property
    def border(self) -> Equation:
        """The equation between the two sides."""
        return Equation(self.smaller, self.larger)


@dataclass(frozen=True)
class Chain:
    """Three or more expressions, all said to be equal."""

    members: tuple[Expression, ...]


Atom = Fact | Equation | Inequality
Statement = Atom | Chain


def length(a: str, b: str) -> Quantity:
    return Quantity("length", (a, b))


def angle(a: str, vertex: str, c: str) -> Quantity:
    return Quantity("angle", (a, vertex, c))


def degrees(value: int | Fraction) -> Num:
    return Num(Fraction(value), in_degrees=True)


def atoms(statements: Iterable[Statement]) -> list[Atom]:
    """The statements, with each chain replaced by an equation for every pair of its members."""
    expanded: list[Atom] = []
    for statement in statements:
        if isinstance(statement, Chain):
            expanded += [Equation(*pair) for pair in combinations(statement.members, 2)]
        else:
            expanded.append(statement)
    return expanded


def sides_of(statement: Statement) -> tuple[Expression, ...]:
    """The expressions that the statement compares. A fact has none."""
    match statement:
        case Equation(left, right) | Inequality(left, right):
            return (left, right)
        case Chain(members):
            return members
    return ()


def quantities(term: Expression | Statement) -> tuple[Quantity, ...]:
    """Every occurrence of a quantity, from left to right."""
    if isinstance(term, Quantity):
        return (term,)
    if isinstance(term, Equation):
        return term.quantities
    if isinstance(term, (Fact, Num)):
        return ()
    if isinstance(term, Node):
        return tuple([part for part in walk(term) if isinstance(part, Quantity)])
    return sum(map(quantities, sides_of(term)), ())


def is_constant(expression: Expression) -> bool:
    return not quantities(expression)


def is_directed(term: Expression | Statement) -> bool:
    """Whether a directed angle occurs in the term."""
    return any(quantity.kind == "directed" for quantity in quantities(term))


def points_of(*terms: Expression | Statement) -> Points:
    """The points named, in order of first mention."""
    names: list[str] = []
    for term in terms:
        if isinstance(term, Fact):
            names += term.points
            continue
        for quantity in quantities(term):
            if quantity.kind != "letter":
                names += quantity.points
    return tuple(dict.fromkeys(names))


def letters_of(*terms: Expression | Statement) -> Points:
    """The names of the variables, in order of first mention."""
    names = (q.points[0] for term in terms for q in quantities(term) if q.kind == "letter")
    return tuple(dict.fromkeys(names))


def replace_quantities(
    expression: Expression, replacement: Callable[[Quantity], Expression]
) -> Expression:
    if isinstance(expression, Quantity):
        return replacement(expression)
    return map_children(expression, lambda child: replace_quantities(child, replacement))


def rename(atom: Atom, names: Mapping[str, str]) -> Atom:
    """The atom with its points renamed. Those that `names` lacks stay."""

    def rename_quantity(quantity: Quantity) -> Quantity:
        if quantity.kind == "letter":
            return quantity
        return Quantity(quantity.kind, tuple(names.get(point, point) for point in quantity.points))

    if isinstance(atom, Fact):
        return Fact(atom.kind, tuple(names.get(point, point) for point in atom.points))
    first, second = sides_of(atom)
    return type(atom)(
        replace_quantities(first, rename_quantity), replace_quantities(second, rename_quantity)
    )
