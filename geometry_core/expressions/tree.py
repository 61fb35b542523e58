"""The syntax tree of formulas and conditions, for algebra and geometry alike.

A tree records what was written. Nothing is cancelled, so x/x is still undefined at 0. Trees are
immutable, and equal when they have the same structure.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from operator import add, mul


class Node:
    """The base of all formulas.

    The arithmetic operators are for formulas that the program writes. Unlike the constructors,
    they flatten sums and products, drop 0 and 1 where these change nothing, and move minus signs
    to the front: `Sym("x") * -1 + 0` is `Neg(Sym("x"))`.
    """

    __slots__ = ()

    def __add__(self, other: "Operand") -> "Node":
        terms = [term for term in (*terms_of(self), *terms_of(to_node(other))) if term != ZERO]
        if not terms:
            return ZERO
        return Add(tuple(terms)) if len(terms) > 1 else terms[0]

    def __neg__(self) -> "Node":
        if isinstance(self, Neg):
            return self.inner
        return self if self == ZERO else Neg(self)

    def __sub__(self, other: "Operand") -> "Node":
        return self + -to_node(other)

    def __mul__(self, other: "Operand") -> "Node":
        other = to_node(other)
        if isinstance(self, Neg):
            return -(self.inner * other)
        if isinstance(other, Neg):
            return -(self * other.inner)
        if ZERO in (self, other):
            return ZERO
        factors = [factor for factor in (*factors_of(self), *factors_of(other)) if factor != ONE]
        if not factors:
            return ONE
        return Mul(tuple(factors)) if len(factors) > 1 else factors[0]

    def __truediv__(self, other: "Operand") -> "Node":
        other = to_node(other)
        if isinstance(self, Neg):
            return -(self.inner / other)
        if isinstance(other, Neg):
            return -(self / other.inner)
        return self if other == ONE or self == ZERO else Div(self, other)

    def __pow__(self, other: "Operand") -> "Node":
        other = to_node(other)
        if other == ONE:
            return self
        return ONE if other == ZERO else Pow(self, other)

    def __radd__(self, other: "Operand") -> "Node":
        return to_node(other) + self

    def __rsub__(self, other: "Operand") -> "Node":
        return to_node(other) - self

    def __rmul__(self, other: "Operand") -> "Node":
        return to_node(other) * self

    def __rtruediv__(self, other: "Operand") -> "Node":
        return to_node(other) / self


Operand = Node | int | Fraction


@dataclass(frozen=True)
class Num(Node):
    """A number that is not negative.

    In algebra it is whole or a decimal, and has no unit. In geometry it may be any rational, such
    as the degrees in 10°20', and the unit that followed it is kept.
    """

    value: Fraction
    places: int = field(default=0, compare=False)  # the digits written after the point
    # Algebra sorts trees by their `repr`, so the units are kept out of it.
    in_degrees: bool = field(default=False, repr=False)
    unit_power: int = field(default=0, compare=False, repr=False)  # 2 after "cm²", and so on


@dataclass(frozen=True)
class Sym(Node):
    """A variable."""

    name: str


class Leaf(Node):
    """The base of the operands that another package defines, such as lengths and angles."""

    __slots__ = ()


@dataclass(frozen=True)
class Add(Node):
    """A sum. A term that is subtracted is a `Neg`."""

    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Neg(Node):
    inner: Node


@dataclass(frozen=True)
class PlusMinus(Node):
    inner: Node
    sign: str = "±"  # or "∓"


@dataclass(frozen=True)
class Mul(Node):
    """A product. The order of the factors matters, since they may be matrices or quaternions."""

    factors: tuple[Node, ...]


@dataclass(frozen=True)
class Div(Node):
    numerator: Node
    denominator: Node


@dataclass(frozen=True)
class Pow(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Group(Node):
    """Brackets that the shape of the tree would not show, as in a + (−b) and (a/b)·c.

    The parser keeps them only if its dialect asks for that, as geometry's does.
    """

    inner: Node


@dataclass(frozen=True)
class Call(Node):
    """A function applied to arguments or, with no arguments, a named constant such as π."""

    name: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Grid(Node):
    """A matrix, or a list such as (1, 2, 3)."""

    rows: tuple[tuple[Node, ...], ...]
    is_list: bool = False  # one row, in round brackets


@dataclass(frozen=True)
class Integral(Node):
    """An indefinite integral."""

    body: Node
    variable: str


@dataclass(frozen=True)
class Derivative(Node):
    body: Node
    variable: str


@dataclass(frozen=True)
class RootOf(Node):
    """The root of a polynomial that is nearest to `near`, or any root if that is None.

    Only the program makes one: no text is read as this node.
    """

    coefficients: tuple[Node, ...]  # the constant term first
    near: complex | None


@dataclass(frozen=True)
class Relation:
    """An equation or an inequality."""

    left: Node
    sign: str  # one of = ≠ < ≤ > ≥ ≈
    right: Node


@dataclass(frozen=True)
class Junction:
    """A conjunction ("and") or a disjunction ("or"). With no parts, it is `ALWAYS` or `NEVER`."""

    word: str
    parts: tuple["Condition", ...]


Condition = Relation | Junction

ZERO = Num(Fraction(0))
ONE = Num(Fraction(1))
PI = Call("pi", ())
EULER = Call("e", ())
IMAGINARY_UNIT = Call("i", ())
ALWAYS = Junction("and", ())
NEVER = Junction("or", ())
# The sign of a relation after its two sides are exchanged.
REVERSED_SIGN = {"<": ">", ">": "<", "≤": "≥", "≥": "≤", "=": "=", "≠": "≠", "≈": "≈"}


def to_node(value: Operand) -> Node:
    """A rational as a whole number or a fraction in lowest terms. A node is returned as it is."""
    if isinstance(value, Node):
        return value
    magnitude = Num(Fraction(abs(value.numerator))) / Num(Fraction(value.denominator))
    return -magnitude if value < 0 else magnitude


def decimal(value: float | Fraction, places: int) -> Node:
    """The value rounded to that many decimal places, all of which will be printed."""
    rounded = round(Fraction(value), places)
    return Neg(Num(-rounded, places)) if rounded < 0 else Num(rounded, places)


def call(name: str, *arguments: Operand) -> Call:
    return Call(name, tuple(map(to_node, arguments)))


def total(terms: Iterable[Operand]) -> Node:
    return reduce(add, terms, ZERO)


def product(factors: Iterable[Operand]) -> Node:
    return reduce(mul, factors, ONE)


def terms_of(tree: Node) -> tuple[Node, ...]:
    return tree.terms if isinstance(tree, Add) else (tree,)


def factors_of(tree: Node) -> tuple[Node, ...]:
    return tree.factors if isinstance(tree, Mul) else (tree,)


def strip_minus(tree: Node) -> Node:
    return tree.inner if isinstance(tree, Neg) else tree


def as_rational(tree: Node) -> Fraction | None:
    """The value of a number as people write one, such as 3, −0.5 or 2/3. Otherwise None."""
    match tree:
        case Num(value):
            return value
        case Neg(inner):
            magnitude = as_rational(inner)
            return None if magnitude is None else -magnitude
        case Div(numerator, denominator):
            dividend = as_rational(numerator)
            if dividend is not None and (divisor := as_rational(denominator)):
                return dividend / divisor
    return None


def children(tree: Node) -> tuple[Node, ...]:
    match tree:
        case Leaf() | Num() | Sym():
            return ()
        case Add(parts) | Mul(parts) | Call(_, parts) | RootOf(parts):
            return parts
        case Div(first, second) | Pow(first, second):
            return first, second
        case Neg(inner) | PlusMinus(inner) | Group(inner) | Integral(inner) | Derivative(inner):
            return (inner,)
        case Grid(rows):
            return tuple(cell for row in rows for cell in row)
    return ()


def map_children(tree: Node, change: Callable[[Node], Node]) -> Node:
    """The same kind of node, with `change` applied to each child."""
    match tree:
        case Leaf() | Num() | Sym():
            return tree
        case Add(parts) | Mul(parts):
            return type(tree)(tuple(map(change, parts)))
        case Div(first, second) | Pow(first, second):
            return type(tree)(change(first), change(second))
        case Call(name, parts):
            return Call(name, tuple(map(change, parts)))
        case RootOf(parts, near):
            return RootOf(tuple(map(change, parts)), near)
        case Neg(inner) | PlusMinus(inner) | Group(inner):
            return replace(tree, inner=change(inner))
        case Integral(body) | Derivative(body):
            return replace(tree, body=change(body))
        case Grid(rows):
            return replace(tree, rows=tuple(tuple(map(change, row)) for row in rows))
    return tree


def walk(tree: Node | Condition) -> Iterator[Node]:
    """Every node in pre-order: parents first, and children from left to right."""
    stack = [tree] if isinstance(tree, Node) else sides(tree)[::-1]
    while stack:
        current = stack.pop()
        yield current
        stack += children(current)[::-1]


def variables_of(*trees: Node | Condition) -> list[str]:
    """The names of the variables, in order of first mention."""
    names = (part.name for tree in trees for part in walk(tree) if isinstance(part, Sym))
    return list(dict.fromkeys(names))


def replace_subtrees(tree: Node, changes: Mapping[Node, Node]) -> Node:
    """Replace the outermost matches. What is put in is not searched again."""
    if tree in changes:
        return changes[tree]
    return map_children(tree, lambda child: replace_subtrees(child, changes))


def substitute_variables(tree: Node, values: Mapping[str, Node]) -> Node:
    """Put values for variables, all at once."""
    if isinstance(tree, Sym):
        return values.get(tree.name, tree)
    return map_children(tree, lambda child: substitute_variables(child, values))


def structure_key(tree: Node) -> object:
    """A key that ignores the order of terms and of factors, brackets, and where a minus stands.

    2(x + 1) and (1 + x)·2 have the same key, and 2x + 2 has another.
    """
    match tree:
        case Add(terms):
            flattened = (inner for term in terms for inner in terms_of(term))
            return "+", *sorted(map(structure_key, flattened), key=repr)
        case Neg(Neg(inner)) | Group(inner):
            return structure_key(inner)
        case Mul(factors) if any(isinstance(factor, Neg) for factor in factors):
            return structure_key(product(factors))
        case Mul(factors):
            flattened = (inner for factor in factors for inner in factors_of(factor))
            return "·", *sorted(map(structure_key, flattened), key=repr)
        case Div(Neg(numerator), denominator):
            return structure_key(Neg(Div(numerator, denominator)))
        case Call(name, arguments):
            return name, *map(structure_key, arguments)
    parts = children(tree)
    return (type(tree).__name__, *map(structure_key, parts)) if parts else tree


def join_conditions(word: str, parts: Iterable[Condition]) -> Condition:
    """The parts joined by "and" or "or", flattened. A single part is returned as it is."""
    flattened = tuple(inner for part in parts for inner in parts_of(part, word))
    return flattened[0] if len(flattened) == 1 else Junction(word, flattened)


def parts_of(condition: Condition, word: str) -> tuple[Condition, ...]:
    """The conjuncts ("and") or the disjuncts ("or"). Any other condition is its own only part."""
    if isinstance(condition, Junction) and condition.word == word:
        return condition.parts
    return (condition,)


def relations(condition: Condition) -> list[Relation]:
    """Every relation in the condition, from left to right."""
    if isinstance(condition, Relation):
        return [condition]
    return [relation for part in condition.parts for relation in relations(part)]


def sides(condition: Condition) -> list[Node]:
    """Both sides of every relation in the condition."""
    return [side for relation in relations(condition) for side in (relation.left, relation.right)]


def map_relations(condition: Condition, change: Callable[[Relation], Condition]) -> Condition:
    if isinstance(condition, Relation):
        return change(condition)
    parts = (map_relations(part, change) for part in condition.parts)
    return join_conditions(condition.word, parts)


def map_sides(condition: Condition, change: Callable[[Node], Node]) -> Condition:
    def change_sides(relation: Relation) -> Relation:
        return Relation(change(relation.left), relation.sign, change(relation.right))

    return map_relations(condition, change_sides)
