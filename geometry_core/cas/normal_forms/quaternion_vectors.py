"""A coordinate-free normal form for quaternions, in the notation of Hamilton and Tait.

S(q) is the scalar part of q, V(q) its vector part, K(q) its conjugate, T(q) its length and U(q) is
q/T(q). Every quaternion made of vectors a, b, … is a scalar plus multiples of those vectors and of
the V(ab). The coefficients are rational in T(a), S(ab) and S(abc). Products follow from
ab = S(ab) + V(ab) and V(a V(bc)) = c S(ab) − b S(ac).

The givens are consulted only at sample points, so the result may guide a hint but proves nothing.
"""

from functools import reduce

from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.equality import seems_equal
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import Undecided
from geometry_core.cas.normal_forms.linear_combinations import (
    SortedVectors,
    collect,
    expandable_exponent,
    scale,
    sort_alternating,
)
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree, scale_tree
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
    call,
    total,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline

_Basis = tuple[Node, ...]  # () stands for 1, (a,) for the vector a, and (a, b) for V(ab).
_Quaternion = dict[_Basis, Scalar]

_FIELD_CAPACITY = 96


def quaternion_normal_form(tree: Node, assumptions: Assumptions, deadline: Deadline) -> Node:
    """Rewrite in the normal form, so that ab + ba is 2S(ab). May raise `Undecided`."""
    quaternion = _QuaternionExpander(assumptions, deadline).expand(tree)
    terms = []
    for basis in sorted(quaternion, key=lambda basis: (len(basis), *map(write, basis))):
        coefficient = quaternion[basis]
        is_long_multiplier = bool(basis) and len(coefficient.numerator) > 2
        written = scalar_to_tree(coefficient, factored=is_long_multiplier)
        terms.append(scale_tree(written, _basis_to_tree(basis)))
    return total(terms)


def _basis_to_tree(basis: _Basis) -> Node:
    if len(basis) == 2:
        return call("V", Mul(basis))
    return basis[0] if basis else ONE


def _conjugate(q: _Quaternion) -> _Quaternion:
    return {basis: -coefficient if basis else coefficient for basis, coefficient in q.items()}


def _sort(vectors: tuple[Node, ...]) -> SortedVectors:
    return sort_alternating(vectors, key=lambda vector: (0, write(vector)))


class _QuaternionExpander:
    def __init__(self, assumptions: Assumptions, deadline: Deadline) -> None:
        self._assumptions = assumptions
        self._deadline = deadline
        self._evaluate = exact_evaluator(assumptions.system, _FIELD_CAPACITY, deadline)
        self._numbers = self._evaluate.numbers
        self._one = self._numbers.field.one
        self._zero = self._numbers.field.zero
        self._units = list(assumptions.system.units.values())
        self._invariants: dict[Node, Scalar] = {}

    def expand(self, tree: Node) -> _Quaternion:
        """The tree as a linear combination. Raises `Undecided` if it has no rule here."""
        system = self._assumptions.system
        if system.are_scalars(variables_of(tree)):
            parts = self._evaluate.multivector(self._evaluate(tree)).parts
            return {(system.units[blade],) if blade else (): part for blade, part in parts.items()}
        match tree:
            case Sym(name) if "vector" in system.kind(name):
                return {(tree,): self._one}
            case Sym():
                scalar_part = self._invariant(call("S", tree))
                return collect([((), scalar_part), ((call("V", tree),), self._one)])
            case Add(terms):
                return collect(pair for term in terms for pair in self.expand(term).items())
            case Neg(inner):
                return scale(self.expand(inner), -1)
            case Mul(factors):
                return reduce(self._multiply, map(self.expand, factors))
            case Div(numerator, denominator):
                return self._multiply(
                    self.expand(numerator), self._inverse(self.expand(denominator))
                )
            case Pow(base, exponent) if n := expandable_exponent(exponent):
                factor = self.expand(base) if n > 0 else self._inverse(self.expand(base))
                return reduce(self._multiply, [factor] * abs(n))
            case Call(name, (argument,)):
                return self._apply(name, self.expand(argument))
        raise Undecided

    def _apply(self, operator: str, q: _Quaternion) -> _Quaternion:
        match operator:
            case "S":
                return {basis: coefficient for basis, coefficient in q.items() if not basis}
            case "V":
                return {basis: coefficient for basis, coefficient in q.items() if basis}
            case "K" | "conj":
                return _conjugate(q)
            case "inv":
                return self._inverse(q)
            case "norm":
                return collect([((), self._norm(q))])
            case "T" | "abs":
                return collect([((), self._length(q))])
            case "U":
                return scale(q, 1 / self._length(q))
        raise Undecided

    def _norm(self, q: _Quaternion) -> Scalar:
        return self._multiply(q, _conjugate(q)).get((), self._zero)

    def _length(self, q: _Quaternion) -> Scalar:
        return self._numbers.root(self._norm(q), 2, is_norm=True)

    def _inverse(self, q: _Quaternion) -> _Quaternion:
        return scale(_conjugate(q), 1 / self._norm(q))

    def _invariant(self, tree: Call) -> Scalar:
        """A T(…) or S(…) as a generator, or as 0 or ±1 if the givens seem to fix it so."""
        if tree not in self._invariants:
            for constant in (ZERO, ONE, -ONE):
                if seems_equal(self._assumptions, tree, constant, self._deadline):
                    self._invariants[tree] = self._evaluate.scalar(constant)
                    break
            else:
                self._invariants[tree] = self._numbers.generator(
                    tree, "opaque", lambda: tree, is_positive=tree.name == "T"
                )
        return self._invariants[tree]

    def _scalar_product(self, a: Node, b: Node) -> Scalar:
        """S(ab), which is symmetric. S(aa) is −T(a)²."""
        if a == b:
            return -(self._invariant(call("T", a)) ** 2)
        return self._invariant(call("S", Mul(_sort((a, b)).vectors)))

    def _triple_product(self, a: Node, b: Node, c: Node) -> Scalar:
        """S(abc), which is antisymmetric."""
        sign, vectors = _sort((a, b, c))
        return self._invariant(call("S", Mul(vectors))) * sign if sign else self._zero

    def _vector_product(self, a: Node, b: Node) -> _Quaternion:
        """V(ab), which is antisymmetric."""
        if a in self._units and b in self._units:
            return self.expand(call("V", Mul((a, b))))
        sign, vectors = _sort((a, b))
        return collect([(vectors, self._one * sign)])

    def _multiply(self, p: _Quaternion, q: _Quaternion) -> _Quaternion:
        self._deadline.check()
        return collect(
            (basis, coefficient * m * n)
            for left, m in p.items()
            for right, n in q.items()
            for basis, coefficient in self._multiply_bases(left, right).items()
        )

    def _multiply_bases(self, left: _Basis, right: _Basis) -> _Quaternion:
        """The multiplication table of the elements 1, a and V(ab)."""
        s2, s3 = self._scalar_product, self._triple_product
        match left, right:
            case (a,), (b,):
                return collect([((), s2(a, b)), *self._vector_product(a, b).items()])
            case (a,), (b, c):
                return collect([((), s3(a, b, c)), ((c,), s2(a, b)), ((b,), -s2(a, c))])
            case (_, _), (_,):
                # Both are vectors, and swapping two vectors conjugates their product.
                return _conjugate(self._multiply_bases(right, left))
            case (a, b), (c, d):
                scalar = s2(a, d) * s2(b, c) - s2(a, c) * s2(b, d)
                return collect([((), scalar), ((d,), s3(a, b, c)), ((c,), -s3(a, b, d))])
        return {left or right: self._one}
