"""Formulas as they were written. Nothing here cancels, so x/x keeps its hole."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from operator import add, mul


class Node:
    """The operators build tidy trees, for formulas that we write ourselves."""

    __slots__ = ()

    def __add__(self, other: "Operand") -> "Node":
        terms = [t for t in (*terms_of(self), *terms_of(node(other))) if t != ZERO]
        return Add(tuple(terms)) if len(terms) > 1 else terms[0] if terms else ZERO

    def __neg__(self) -> "Node":
        return self.inner if isinstance(self, Neg) else self if self == ZERO else Neg(self)

    def __sub__(self, other: "Operand") -> "Node":
        return self + -node(other)

    def __mul__(self, other: "Operand") -> "Node":
        other = node(other)
        if isinstance(self, Neg):
            return -(self.inner * other)
        if isinstance(other, Neg):
            return -(self * other.inner)
        if ZERO in (self, other):
            return ZERO
        factors = [f for f in (*factors_of(self), *factors_of(other)) if f != ONE]
        return Mul(tuple(factors)) if len(factors) > 1 else factors[0] if factors else ONE

    def __truediv__(self, other: "Operand") -> "Node":
        other = node(other)
        if isinstance(self, Neg):
            return -(self.inner / other)
        if isinstance(other, Neg):
            return -(self / other.inner)
        return self if other == ONE or self == ZERO else Div(self, other)

    def __pow__(self, other: "Operand") -> "Node":
        other = node(other)
        return self if other == ONE else ONE if other == ZERO else Pow(self, other)

    def __radd__(self, other: "Operand") -> "Node":
        return node(other) + self

    def __rsub__(self, other: "Operand") -> "Node":
        return node(other) - self

    def __rmul__(self, other: "Operand") -> "Node":
        return node(other) * self

    def __rtruediv__(self, other: "Operand") -> "Node":
        return node(other) / self


Operand = Node | int | Fraction


@dataclass(frozen=True)
class Num(Node):
    value: Fraction  # never negative
    places: int = field(default=0, compare=False)  # written after the point
    in_degrees: bool = False
    unit_power: int = field(default=0, compare=False)  # 1 after "cm", 2 after "cm²", 3 after "cm³"


class Leaf(Node):
    """The base of the operands that another package defines, such as lengths and angles."""

    __slots__ = ()


@dataclass(frozen=True)
class Group(Node):
    """Brackets that the shape of the tree would not show, as in a + (−b) and (a/b)·c."""

    inner: Node


@dataclass(frozen=True)
class Sym(Node):
    name: str


@dataclass(frozen=True)
class Add(Node):
    terms: tuple[Node, ...]


@dataclass(frozen=True)
class Neg(Node):
    inner: Node


@dataclass(frozen=True)
class Either(Node):
    inner: Node
    sign: str = "±"  # or "∓"


@dataclass(frozen=True)
class Mul(Node):
    factors: tuple[Node, ...]  # in order


@dataclass(frozen=True)
class Div(Node):
    numerator: Node
    denominator: Node


@dataclass(frozen=True)
class Pow(Node):
    base: Node
    exponent: Node


@dataclass(frozen=True)
class Call(Node):
    name: str
    arguments: tuple[Node, ...]


@dataclass(frozen=True)
class Grid(Node):
    rows: tuple[tuple[Node, ...], ...]
    is_list: bool = False  # one row, in round brackets


@dataclass(frozen=True)
class Integral(Node):
    body: Node
    variable: str


@dataclass(frozen=True)
class Derivative(Node):
    body: Node
    variable: str


@dataclass(frozen=True)
class RootOf(Node):
    """The root nearest to `near`, or else any. Only we write it: no text reads as one."""

    coefficients: tuple[Node, ...]  # the lowest first
    near: complex | None


@dataclass(frozen=True)
class Relation:
    left: Node
    sign: str  # = ≠ < ≤ > ≥ ≈
    right: Node


@dataclass(frozen=True)
class Junction:
    """With no parts, "and" is always true and "or" never."""

    word: str
    parts: tuple["Condition", ...]


Condition = Relation | Junction
ZERO, ONE = Num(Fraction(0)), Num(Fraction(1))
PI, EULER, UNIT = (Call(name, ()) for name in ("pi", "e", "i"))
ALWAYS, NEVER = Junction("and", ()), Junction("or", ())
REVERSED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤", "=": "=", "≠": "≠", "≈": "≈"}


def node(value: Operand) -> Node:
    if isinstance(value, Node):
        return value
    size = Num(Fraction(abs(value.numerator))) / Num(Fraction(value.denominator))
    return -size if value < 0 else size


def decimal(value: float | Fraction, places: int) -> Node:
    rounded = round(Fraction(value), places)
    return Neg(Num(-rounded, places)) if rounded < 0 else Num(rounded, places)


def call(name: str, *arguments: Operand) -> Call:
    return Call(name, tuple(map(node, arguments)))


def total(terms: Iterable[Operand]) -> Node:
    return reduce(add, terms, ZERO)


def product(factors: Iterable[Operand]) -> Node:
    return reduce(mul, factors, ONE)


def terms_of(tree: Node) -> tuple[Node, ...]:
    return tree.terms if isinstance(tree, Add) else (tree,)


def factors_of(tree: Node) -> tuple[Node, ...]:
    return tree.factors if isinstance(tree, Mul) else (tree,)


def unsigned(tree: Node) -> Node:
    return tree.inner if isinstance(tree, Neg) else tree


def children(tree: Node) -> tuple[Node, ...]:
    match tree:
        case Leaf() | Num() | Sym():
            return ()
        case Add(parts) | Mul(parts) | Call(_, parts) | RootOf(parts):
            return parts
        case Neg(inner) | Either(inner) | Group(inner) | Integral(inner) | Derivative(inner):
            return (inner,)
        case Div(first, second) | Pow(first, second):
            return first, second
        case Grid(rows):
            return tuple(cell for row in rows for cell in row)
    return ()


def rebuilt(tree: Node, change: Callable[[Node], Node]) -> Node:
    """The same kind of node, with each child changed."""
    match tree:
        case Add(parts) | Mul(parts):
            return type(tree)(tuple(map(change, parts)))
        case Call(name, parts):
            return Call(name, tuple(map(change, parts)))
        case RootOf(parts, near):
            return RootOf(tuple(map(change, parts)), near)
        case Neg(inner) | Either(inner) | Group(inner):
            return replace(tree, inner=change(inner))
        case Integral(body) | Derivative(body):
            return replace(tree, body=change(body))
        case Div(first, second) | Pow(first, second):
            return type(tree)(change(first), change(second))
        case Grid(rows):
            return replace(tree, rows=tuple(tuple(map(change, row)) for row in rows))
    return tree


def walk(tree: Node | Condition) -> Iterator[Node]:
    """Every node, parents first."""
    stack = [tree] if isinstance(tree, Node) else sides(tree)[::-1]
    while stack:
        yield (current := stack.pop())
        stack += children(current)[::-1]


def variables_of(*trees: Node | Condition) -> list[str]:
    return list(dict.fromkeys(n.name for tree in trees for n in walk(tree) if isinstance(n, Sym)))


def swapped(tree: Node, changes: Mapping[Node, Node]) -> Node:
    return changes[tree] if tree in changes else rebuilt(tree, lambda part: swapped(part, changes))


def substituted(tree: Node, values: Mapping[str, Node]) -> Node:
    if isinstance(tree, Sym):
        return values.get(tree.name, tree)
    return rebuilt(tree, lambda part: substituted(part, values))


def rational(tree: Node) -> Fraction | None:
    """The value of a number as people write one: 3, -0.5, 2/3."""
    match tree:
        case Num(value):
            return value
        case Neg(inner) if (size := rational(inner)) is not None:
            return -size
        case Div(numerator, denominator) if (over := rational(numerator)) is not None and (
            under := rational(denominator)
        ):
            return over / under
    return None


def joined(word: str, parts: Iterable[Condition]) -> Condition:
    flat = tuple(inner for part in parts for inner in parts_of(part, word))
    return flat[0] if len(flat) == 1 else Junction(word, flat)


def parts_of(condition: Condition, word: str) -> tuple[Condition, ...]:
    is_such = isinstance(condition, Junction) and condition.word == word
    return condition.parts if is_such and isinstance(condition, Junction) else (condition,)


def relations(condition: Condition) -> list[Relation]:
    if isinstance(condition, Relation):
        return [condition]
    return [relation for part in condition.parts for relation in relations(part)]


def sides(condition: Condition) -> list[Node]:
    return [side for relation in relations(condition) for side in (relation.left, relation.right)]


def each_relation(condition: Condition, change: Callable[[Relation], Condition]) -> Condition:
    if isinstance(condition, Relation):
        return change(condition)
    return joined(condition.word, (each_relation(part, change) for part in condition.parts))


def each_side(condition: Condition, change: Callable[[Node], Node]) -> Condition:
    return each_relation(condition, lambda r: Relation(change(r.left), r.sign, change(r.right)))


def shape(tree: Node) -> object:
    """Equal for formulas that differ only in the order of terms, of factors, and in brackets."""
    match tree:
        case Add(terms):
            flat = (t for term in terms for t in terms_of(term))
            return "+", *sorted((shape(term) for term in flat), key=repr)
        case Neg(Neg(inner)):
            return shape(inner)
        case Mul(factors) if any(isinstance(f, Neg) for f in factors):
            return shape(product(factors))
        case Mul(factors):
            flat = (f for factor in factors for f in factors_of(factor))
            return "·", *sorted((shape(factor) for factor in flat), key=repr)
        case Div(Neg(numerator), denominator):
            return shape(Neg(Div(numerator, denominator)))
        case Call(name, arguments):
            return name, *map(shape, arguments)
    parts = children(tree)
    return (type(tree).__name__, *map(shape, parts)) if parts else tree
