"""Tait's calculus without coordinates.

Every quaternion made of vectors a, b, … is a scalar plus multiples of those vectors and of the
V(ab). The scalars are polynomials in T(a), S(ab) and S(abc). Products follow from
ab = S(ab) + V(ab) and V(a V(bc)) = c S(ab) − b S(ac).
"""

from collections.abc import Iterable
from functools import reduce
from itertools import combinations

from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.equality import seems_equal
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import SCALAR_KINDS
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ONE,
    ZERO,
    Add,
    Call,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    as_rational,
    call,
    total,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline

Base = tuple[Node, ...]  # none for 1, a vector, or the two of a V(ab)
Quaternion = dict[Base, Scalar]


def normal(tree: Node, world: Assumptions, deadline: Deadline) -> Node:
    found = _Calculus(world, deadline).of(tree)
    return total(
        to_tree.scale_tree(
            scalar_to_tree(found[base], factored=bool(base) and len(found[base].numerator) > 2),
            _tree(base),
        )
        for base in sorted(found, key=lambda base: (len(base), *map(write, base)))
    )


def _tree(base: Base) -> Node:
    return call("V", Mul(base)) if len(base) == 2 else base[0] if base else ONE


def _sum(parts: Iterable[tuple[Base, Scalar]]) -> Quaternion:
    found: Quaternion = {}
    for base, size in parts:
        found[base] = found[base] + size if base in found else size
    return {base: size for base, size in found.items() if size != 0}


def _scaled(q: Quaternion, factor: Scalar | int) -> Quaternion:
    return _sum((base, size * factor) for base, size in q.items())


def _conjugate(q: Quaternion) -> Quaternion:
    return {base: -size if base else size for base, size in q.items()}


class _Calculus:
    def __init__(self, world: Assumptions, deadline: Deadline) -> None:
        self._world, self._deadline = world, deadline
        self._evaluate = exact_evaluator(world.system, 96, deadline)
        self._numbers = self._evaluate.numbers
        self._one, self._zero = self._numbers.field.one, self._numbers.field.zero
        self._units = list(world.system.units.values())
        self._scalars: dict[Node, Scalar] = {}

    def of(self, tree: Node) -> Quaternion:
        system = self._world.system
        if all(system.kind(name) in SCALAR_KINDS for name in variables_of(tree)):
            value = self._evaluate.multivector(self._evaluate(tree))
            return {(system.units[b],) if b else (): size for b, size in value.parts.items()}
        match tree:
            case Sym(name) if "vector" in system.kind(name):
                return {(tree,): self._one}
            case Sym():
                return _sum([((), self._scalar(call("S", tree))), ((call("V", tree),), self._one)])
            case Add(terms):
                return _sum(part for term in terms for part in self.of(term).items())
            case Neg(inner):
                return _scaled(self.of(inner), -1)
            case Mul(factors):
                return reduce(self._times, map(self.of, factors))
            case Div(top, bottom):
                return self._times(self.of(top), self._inverse(self.of(bottom)))
            case Pow(base, exponent) if (n := as_rational(exponent)) and n % 1 == 0 and abs(n) < 13:
                q = self.of(base)
                return reduce(self._times, [q if n > 0 else self._inverse(q)] * abs(int(n)))
            case Call(name, (argument,)):
                return self._operated(name, self.of(argument))
        raise Undecided

    def _operated(self, name: str, q: Quaternion) -> Quaternion:
        if name in ("S", "V"):
            return {base: size for base, size in q.items() if bool(base) == (name == "V")}
        if name in ("K", "conj", "inv"):
            return self._inverse(q) if name == "inv" else _conjugate(q)
        if name == "norm":
            return _sum([((), self._norm(q))])
        if name in ("T", "U", "abs"):
            length = self._numbers.root(self._norm(q), 2, is_norm=True)
            return _scaled(q, 1 / length) if name == "U" else _sum([((), length)])
        raise Undecided

    def _norm(self, q: Quaternion) -> Scalar:
        return self._times(q, _conjugate(q)).get((), self._zero)

    def _inverse(self, q: Quaternion) -> Quaternion:
        return _scaled(_conjugate(q), 1 / self._norm(q))

    def _scalar(self, tree: Node) -> Scalar:
        """A generator of its own, unless the givens make it 0 or ±1."""
        if tree not in self._scalars:
            is_fixed = (
                n for n in (ZERO, ONE, -ONE) if seems_equal(self._world, tree, n, self._deadline)
            )
            is_length = getattr(tree, "name", "") == "T"
            if (value := next(is_fixed, None)) is not None:
                self._scalars[tree] = self._evaluate(value)
            else:
                self._scalars[tree] = self._numbers.generator(
                    tree, "opaque", lambda: tree, is_positive=is_length
                )
        return self._scalars[tree]

    def _ordered(self, vectors: Base) -> tuple[int, Base]:
        """The sign of the permutation, which is 0 if two are the same."""
        swaps = sum(write(a) > write(b) for a, b in combinations(vectors, 2))
        return (len(set(vectors)) == len(vectors)) * (-1) ** swaps, tuple(
            sorted(vectors, key=write)
        )

    def _s(self, *vectors: Node) -> Scalar:
        sign, ordered = self._ordered(vectors)
        if len(vectors) == 2:
            return (
                self._scalar(call("S", Mul(ordered)))
                if sign
                else -(self._scalar(call("T", vectors[0])) ** 2)
            )
        return self._scalar(call("S", Mul(ordered))) * sign if sign else self._zero

    def _v(self, a: Node, b: Node) -> Quaternion:
        sign, ordered = self._ordered((a, b))
        if a in self._units and b in self._units:
            return self.of(call("V", Mul((a, b))))
        return _sum([(ordered, self._one * sign)])

    def _times(self, p: Quaternion, q: Quaternion) -> Quaternion:
        self._deadline.check()
        return _sum(
            (base, size * m * n)
            for first, m in p.items()
            for second, n in q.items()
            for base, size in self._product(first, second).items()
        )

    def _product(self, first: Base, second: Base) -> Quaternion:
        match first, second:
            case (a,), (b,):
                return _sum([((), self._s(a, b)), *self._v(a, b).items()])
            case (a,), (b, c):
                return _sum([((), self._s(a, b, c)), ((c,), self._s(a, b)), ((b,), -self._s(a, c))])
            case (_, _), (_,):
                return _conjugate(self._product(second, first))
            case (a, b), (c, d):
                scalar = self._s(a, d) * self._s(b, c) - self._s(a, c) * self._s(b, d)
                return _sum([((), scalar), ((d,), self._s(a, b, c)), ((c,), -self._s(a, b, d))])
        return {first or second: self._one}
