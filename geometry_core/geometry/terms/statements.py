"""The typed statements that text is read into."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

Points = tuple[str, ...]


class Quantity(NamedTuple):
    """A length (A, B), an angle (A, B, C), a directed angle (A, B, C, D) from line AB to line
    CD, the area of a polygon, a letter such as x, whose name stands in `points`, or one of the
    quantities of space in `kinds.MEASURES` and `kinds.VOLUMES`."""

    kind: str
    points: Points


@dataclass(frozen=True)
class Number:
    value: Fraction
    degrees: bool = False
    unit_power: int = field(default=0, compare=False)  # 1 after "cm", 2 after "cm²", 3 after "cm³"


@dataclass(frozen=True)
class Sum:
    terms: tuple[tuple[int, "Expression"], ...]  # each with its sign


@dataclass(frozen=True)
class Product:
    factors: tuple[tuple[int, "Expression"], ...]  # each with 1, or -1 for a divisor


@dataclass(frozen=True)
class Power:
    base: "Expression"
    exponent: int


@dataclass(frozen=True)
class Root:
    radicand: "Expression"


Expression = Quantity | Number | Sum | Product | Power | Root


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

    def __hash__(self) -> int:
        # Equations are looked up far more often than they are made.
        return self._hash


@dataclass(frozen=True)
class Inequality:
    smaller: Expression
    larger: Expression

    @property
    def border(self) -> Equation:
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


def degrees(value: int) -> Number:
    return Number(Fraction(value), degrees=True)


def total(terms: Iterable[Expression]) -> Sum:
    return Sum(tuple((1, term) for term in terms))


def atoms(statements: Iterable[Statement]) -> list[Atom]:
    """The statements with each chain spelt out, every member equal to every other."""
    found: list[Atom] = []
    for statement in statements:
        if isinstance(statement, Chain):
            found += [Equation(*pair) for pair in combinations(statement.members, 2)]
        else:
            found.append(statement)
    return found


def children(node: Expression | Statement) -> tuple[Expression, ...]:
    match node:
        case Sum(parts) | Product(parts):
            return tuple(part for _, part in parts)
        case Power(inner, _) | Root(inner):
            return (inner,)
        case Equation(left, right) | Inequality(left, right):
            return (left, right)
        case Chain(members):
            return members
    return ()


def quantities(node: Expression | Statement) -> tuple[Quantity, ...]:
    if isinstance(node, Quantity):
        return (node,)
    if isinstance(node, Equation):
        return node.quantities
    return () if isinstance(node, Fact) else sum(map(quantities, children(node)), ())


def is_constant(node: Expression) -> bool:
    return not quantities(node)


def is_directed(node: Expression | Statement) -> bool:
    return any(quantity.kind == "directed" for quantity in quantities(node))


def points_of(*nodes: Expression | Statement) -> Points:
    """The points named, in order of first mention."""
    names: list[str] = []
    for node in nodes:
        if isinstance(node, Fact):
            names += node.points
        else:
            names += [p for q in quantities(node) if q.kind != "letter" for p in q.points]
    return tuple(dict.fromkeys(names))


def letters_of(*nodes: Expression | Statement) -> Points:
    found = (q.points[0] for node in nodes for q in quantities(node) if q.kind == "letter")
    return tuple(dict.fromkeys(found))


def rewrite(node: Expression, change: Callable[[Quantity], Expression]) -> Expression:
    match node:
        case Quantity():
            return change(node)
        case Sum(terms):
            return Sum(tuple((sign, rewrite(term, change)) for sign, term in terms))
        case Product(factors):
            return Product(tuple((power, rewrite(part, change)) for power, part in factors))
        case Power(base, exponent):
            return Power(rewrite(base, change), exponent)
        case Root(radicand):
            return Root(rewrite(radicand, change))
    return node


def rename(atom: Atom, names: Mapping[str, str]) -> Atom:
    """The atom with its points renamed. Those that `names` lacks stay."""

    def renamed(quantity: Quantity) -> Quantity:
        if quantity.kind == "letter":
            return quantity
        return Quantity(quantity.kind, tuple(names.get(p, p) for p in quantity.points))

    if isinstance(atom, Fact):
        return Fact(atom.kind, tuple(names.get(point, point) for point in atom.points))
    first, second = children(atom)
    return type(atom)(rewrite(first, renamed), rewrite(second, renamed))
