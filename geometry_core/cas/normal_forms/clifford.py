"""A coordinate-free form for Clifford algebra, in any dimension.

Whatever is made of the vectors a, b, … is a sum of outer products of them, each perhaps times the
pseudoscalar I. The coefficients are rational in the inner products a·b and in the volumes
(a∧b∧c)~. Everything follows from aB = a·B + a∧B.

The form is not unique, and the givens are consulted only at sample points. So it may guide a hint,
but it neither proves nor disproves anything.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import reduce
from typing import Literal, NamedTuple

from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.sampling import sample_points
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.normal_forms.linear_combinations import (
    SortedVectors,
    collect,
    expandable_exponent,
    scale,
    sort_alternating,
)
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.blades import vector_indices
from geometry_core.cas.numbers.calculus import expand_call, expand_definitions
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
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
from geometry_core.expressions.vector_products import grade
from geometry_core.protocol.deadline import Deadline

_FIELD_CAPACITY = 128
_TRIALS = 10
_SAMPLES_KEPT = 3  # Only the last points are kept, since the first have many zero coordinates.
_OPERATIONS = ("dot", "wedge", "cross", "dual", "reverse", "rev", "inv", "abs")


class SymbolicBlade(NamedTuple):
    """The outer product of some vectors, which are in sorted order, perhaps times I."""

    vectors: tuple[Node, ...] = ()
    has_pseudoscalar: bool = False


BladeSum = dict[SymbolicBlade, Scalar]

_SCALAR = SymbolicBlade()
_PSEUDOSCALAR = SymbolicBlade(has_pseudoscalar=True)


class CliffordExpander:
    """Converts trees to sums of blades and back.

    A variable that is defined as a vector or as a number is not replaced by its definition.
    """

    def __init__(self, assumptions: Assumptions, deadline: Deadline) -> None:
        self._system = assumptions.system
        self._evaluate = exact_evaluator(self._system, _FIELD_CAPACITY, deadline)
        self._numbers = self._evaluate.numbers
        self.field = self._numbers.field
        self._top_grade = len(self._system.signature)
        self._pseudoscalar_tree = self._system.units[(1 << self._top_grade) - 1]
        self._invariants: dict[Node, Scalar] = {}
        with balls.precision(balls.DEFAULT_BITS):
            points = [evaluate for _, evaluate in sample_points(assumptions, _TRIALS)]
        self._samples = points[-_SAMPLES_KEPT:]

    # To trees

    def to_tree(self, x: BladeSum) -> Node:
        """Write the sum, with the lowest grades first."""

        def position(blade: SymbolicBlade) -> tuple[int, bool, list[str]]:
            return self._grade(blade), blade.has_pseudoscalar, list(map(write, blade.vectors))

        terms = []
        for blade in sorted(x, key=position):
            sign, tree = self._blade_to_tree(blade)
            is_long_multiplier = tree != ONE and len(x[blade].numerator) > 2
            coefficient = scalar_to_tree(sign * x[blade], factored=is_long_multiplier)
            terms.append(scale_tree(coefficient, tree))
        return total(terms)

    def _blade_to_tree(self, blade: SymbolicBlade) -> tuple[int, Node]:
        """A sign and a tree whose product is the blade. In space, (a∧b)I is −(a×b)."""
        outer = _wedge(blade.vectors)
        if not blade.has_pseudoscalar:
            return 1, outer
        if self._top_grade == 3 and len(blade.vectors) > 1:
            return -1, Call("cross", blade.vectors)
        if self._top_grade == 3 and blade.vectors:
            return -1, call("dual", outer)
        return 1, outer * self._pseudoscalar_tree

    def _grade(self, blade: SymbolicBlade) -> int:
        count = len(blade.vectors)
        return self._top_grade - count if blade.has_pseudoscalar else count

    # From trees

    def expand(self, tree: Node) -> BladeSum:
        """Raises `Undecided` for what has no such form, such as a product of bare points."""
        x = self._expand(tree)
        if not all(map(self._is_point, x)):
            with suppress(Undecided):
                return self._points_to_differences(x)
        return x

    def _expand(self, tree: Node) -> BladeSum:
        """Like `expand`, but leaves the points of the Euclid ring as they are."""
        system = self._system
        names = variables_of(tree)
        has_definitions = system.functions or any(name in system.definitions for name in names)
        if system.are_scalars(names) and not has_definitions:
            return self._expand_by_coordinates(tree)
        match tree:
            case Sym(name) if name in system.definitions and self._grade_of_tree(tree) == 0:
                return collect([(_SCALAR, self._generator(tree))])
            case Sym() | Call("point") if self._grade_of_tree(tree) == 1:
                return {SymbolicBlade((tree,)): self.field.one}
            case Sym(name) if name in system.definitions:
                return self._expand(system.definitions[name])
            case Add(terms):
                return collect(pair for term in terms for pair in self._expand(term).items())
            case Neg(inner):
                return scale(self._expand(inner), -1)
            case Mul(factors):
                return reduce(self._multiply, map(self._expand, factors))
            case Div(numerator, denominator):
                return self._multiply(
                    self._expand(numerator), self._inverse(self.expand(denominator))
                )
            case Pow(base, exponent) if n := expandable_exponent(exponent):
                factor = self.expand(base) if n > 0 else self._inverse(self.expand(base))
                return reduce(self._multiply, [factor] * abs(n))
            case Call(name) if name.rstrip("'") in system.functions:
                return self._expand(expand_call(tree, system))
            case Call(name, arguments) if names and name in _OPERATIONS:
                return self._apply(name, list(map(self.expand, arguments)))
        if system.are_scalars(variables_of(expand_definitions(tree, system))):
            return self._expand_by_coordinates(tree)
        raise Undecided

    def _grade_of_tree(self, tree: Node) -> int | None:
        assert self._system.grades
        return grade(tree, self._system.grades)

    def _expand_by_coordinates(self, tree: Node) -> BladeSum:
        """Expand a tree whose only vectors are basis vectors."""
        value = self._evaluate.multivector(self._evaluate(tree))
        if value.has_points:
            raise Undecided
        result = {}
        for blade, coefficient in value.parts.items():
            vectors = tuple(self._system.units[1 << index] for index in vector_indices(blade))
            is_top = len(vectors) == self._top_grade
            result[_PSEUDOSCALAR if is_top else SymbolicBlade(vectors)] = coefficient
        return result

    # Points of the Euclid ring, where only the difference of two points is a vector

    def _is_point(self, blade: SymbolicBlade) -> bool:
        if self._system.geometry != "ring" or blade.has_pseudoscalar or len(blade.vectors) != 1:
            return False
        tree = blade.vectors[0]
        names = variables_of(expand_definitions(tree, self._system))
        if isinstance(tree, Add) or "point" not in map(self._system.kind, names):
            return False
        with balls.precision(balls.DEFAULT_BITS):
            return any(sample.multivector(sample(tree)).has_points for sample in self._samples)

    def _points_to_differences(self, x: BladeSum) -> BladeSum:
        """Measure each point from the first free one: B − C becomes (B − A) − (C − A).

        That is valid only if the points' coefficients add up to zero. Otherwise raises `Undecided`.
        """
        points = [blade for blade in x if self._is_point(blade)]
        if not points:
            return x
        if sum((x[blade] for blade in points), start=self.field.zero) != 0:
            raise Undecided
        names = {*self._system.kinds, *self._samples[0].variables}
        origin = Sym(min(filter(self._is_free_point, names)))
        return collect(
            (SymbolicBlade((blade.vectors[0] - origin,)) if blade in points else blade, coefficient)
            for blade, coefficient in x.items()
            if blade != SymbolicBlade((origin,))
        )

    def _is_free_point(self, name: str) -> bool:
        return name not in self._system.definitions and self._system.kind(name) == "point"

    # Operations

    def _apply(self, operation: str, operands: list[BladeSum]) -> BladeSum:
        """Apply one of `_OPERATIONS`."""
        x = operands[0]
        match operation:
            case "dot":
                return reduce(lambda a, b: self._multiply(a, b, "dot"), operands)
            case "wedge":
                return reduce(lambda a, b: self._multiply(a, b, "wedge"), operands)
            case "cross":
                if self._top_grade != 3:
                    raise Undecided
                return self._dual(self._multiply(x, operands[1], "wedge"))
            case "dual":
                return self._dual(x)
            case "abs":
                return collect([(_SCALAR, self._numbers.root(self._norm(x), 2, is_norm=True))])
            case "inv":
                return self._inverse(x)
        return self._reverse(x)

    def _dual(self, x: BladeSum) -> BladeSum:
        return self._multiply(x, self._reverse({_PSEUDOSCALAR: self.field.one}))

    def _reverse(self, x: BladeSum) -> BladeSum:
        return {blade: -c if self._grade(blade) % 4 in (2, 3) else c for blade, c in x.items()}

    def _norm(self, x: BladeSum) -> Scalar:
        """The product of x and its reverse. Raises `Undecided` unless that is a non-zero scalar."""
        square = self._multiply(x, self._reverse(x))
        if set(square) != {_SCALAR}:
            raise Undecided
        return square[_SCALAR]

    def _inverse(self, x: BladeSum) -> BladeSum:
        one = self.field.one
        if len(x) == 1 and len(next(iter(x)).vectors) == self._top_grade:
            # Multiplying by I and then by I⁻¹ = −I rewrites a top blade as a volume times I.
            x = self._multiply(self._multiply(x, {_PSEUDOSCALAR: one}), {_PSEUDOSCALAR: -one})
        if set(x) == {_SCALAR}:
            return {_SCALAR: 1 / x[_SCALAR]}
        return scale(self._reverse(x), 1 / self._norm(x))

    def _generator(self, tree: Node) -> Scalar:
        return self._numbers.generator(tree, "opaque", lambda: tree)

    def _invariant(self, tree: Node) -> Scalar:
        """An inner product or a volume as a generator, or as 0 or ±1 if it is always that."""
        if tree not in self._invariants:
            constant = self._constant_value(tree)
            if constant is None:
                self._invariants[tree] = self._generator(tree)
            else:
                self._invariants[tree] = self._evaluate.scalar(constant)
        return self._invariants[tree]

    def _constant_value(self, tree: Node) -> Node | None:
        """The value that follows from the kinds of the vectors, as a² = 1 does for a unit vector.

        Other products are not tried. A given such as a·b = 0 is applied by `reduce_by`.
        """
        names = variables_of(tree)
        if any(name in self._system.definitions for name in names):
            return None
        if names and not isinstance(tree, Pow) and self._system.geometry != "conformal":
            return None
        return next((n for n in (ZERO, ONE, -ONE) if self._equal_at_samples(tree, n)), None)

    def _equal_at_samples(self, tree: Node, value: Node) -> bool:
        with suppress(Undecided, Undefined), balls.precision(balls.DEFAULT_BITS):
            parts = (p for sample in self._samples for p in sample.difference_parts(tree, value))
            return bool(self._samples) and all(part.contains(0) for part in parts)
        return False

    def _multiply(
        self, x: BladeSum, y: BladeSum, part: Literal["dot", "wedge"] | None = None
    ) -> BladeSum:
        """The geometric product, or only its inner or outer part."""
        self.field.deadline.check()
        if set(x) - {_SCALAR} and set(y) - {_SCALAR}:
            x, y = self._points_to_differences(x), self._points_to_differences(y)
        terms = []
        for left, m in x.items():
            for right, n in y.items():
                r, s = self._grade(left), self._grade(right)
                grade_kept = abs(r - s) if part == "dot" else r + s
                for blade, coefficient in self._multiply_blades(left, right):
                    if part is None or self._grade(blade) == grade_kept:
                        terms.append((blade, coefficient * m * n))
        return collect(terms)

    def _multiply_blades(
        self, left: SymbolicBlade, right: SymbolicBlade
    ) -> Iterator[tuple[SymbolicBlade, Scalar]]:
        """The terms of the geometric product of two blades."""
        one = self.field.one
        sign = 1
        if left.has_pseudoscalar:
            # I moves to the right end. It anticommutes with a vector in an even dimension, and
            # I² = −1 in each of our algebras.
            sign = (-1) ** (len(right.vectors) * (self._top_grade - 1))
            if right.has_pseudoscalar:
                sign = -sign
        product = self._multiply_by_outer(left.vectors, {SymbolicBlade(right.vectors): one})
        for blade, unsigned in product.items():
            coefficient = unsigned * sign
            if left.has_pseudoscalar == right.has_pseudoscalar:
                yield blade, coefficient
            elif len(blade.vectors) == self._top_grade:
                # A top blade times I is a scalar: its dual, up to the sign of the reverse of I.
                reverse_sign = self._reverse({_PSEUDOSCALAR: one})[_PSEUDOSCALAR]
                volume = self._invariant(call("dual", _wedge(blade.vectors)))
                yield _SCALAR, coefficient * reverse_sign * volume
            else:
                yield SymbolicBlade(blade.vectors, has_pseudoscalar=True), coefficient

    def _multiply_by_outer(self, vectors: tuple[Node, ...], x: BladeSum) -> BladeSum:
        """Multiply x on the left by an outer product, using (a∧B)x = a(Bx) − (a·B)x."""
        if not vectors:
            return x
        self.field.deadline.check()
        a, rest = vectors[0], vectors[1:]
        terms = []
        for blade, coefficient in self._multiply_by_outer(rest, x).items():
            sign, outer = _sort((a, *blade.vectors))
            if len(outer) <= self._top_grade:
                terms.append((SymbolicBlade(outer), coefficient * sign))
            for remaining, inner in self._contract(a, blade.vectors):
                terms.append((SymbolicBlade(remaining), coefficient * inner))
        for remaining, inner in self._contract(a, rest):
            terms += scale(self._multiply_by_outer(remaining, x), -inner).items()
        return collect(terms)

    def _contract(
        self, a: Node, vectors: tuple[Node, ...]
    ) -> Iterator[tuple[tuple[Node, ...], Scalar]]:
        """The terms of a·(b∧c∧…) = (a·b) c∧… − (a·c) b∧… + …"""
        for position, b in enumerate(vectors):
            inner = self._invariant(a**2 if a == b else Call("dot", _sort((a, b)).vectors))
            if inner != 0:
                yield vectors[:position] + vectors[position + 1 :], inner * (-1) ** position

    # Using the givens

    def reduce_by(self, x: BladeSum, zeros: Iterable[BladeSum]) -> BladeSum:
        """Simplify x with sums that the givens make zero, as in Gaussian elimination.

        Each grade of each sum is solved for one blade or one inner product, and that is eliminated
        from x and from the sums that are still to be used.
        """
        pending = [part for zero in zeros for part in self._split_by_grade(zero)]
        while pending:
            zero = pending.pop(0)
            x, *pending = (self._eliminate(other, zero) for other in (x, *pending))
        return x

    def _split_by_grade(self, x: BladeSum) -> list[BladeSum]:
        grades = sorted(set(map(self._grade, x)))
        return [{blade: c for blade, c in x.items() if self._grade(blade) == n} for n in grades]

    def _eliminate(self, x: BladeSum, zero: BladeSum) -> BladeSum:
        if set(zero) == {_SCALAR}:
            equation = zero[_SCALAR].numerator
            generator = self._choose_pivot(equation)
            if generator is None:
                return x
            return collect((b, self._substitute(c, generator, equation)) for b, c in x.items())
        pivot = max((blade for blade in zero if zero[blade].is_constant), key=repr, default=None)
        if pivot is None or pivot not in x:
            return x
        return collect([*x.items(), *scale(zero, -x[pivot] / zero[pivot]).items()])

    def _choose_pivot(self, equation: MPoly) -> FieldGenerator | None:
        """An invariant in which the equation is linear, with a constant slope if possible."""
        slopes = {}
        for generator in self.field.generators_in(equation):
            coefficients = self.field.coefficients(equation, generator)
            if len(coefficients) == 2 and generator.kind == "opaque":
                slopes[generator] = coefficients[1]

        def preference(generator: FieldGenerator) -> tuple[bool, list[str]]:
            latest_names = sorted(variables_of(generator.tree), reverse=True)
            return slopes[generator].is_constant(), latest_names

        return max(slopes, key=preference, default=None)

    def _substitute(self, value: Scalar, generator: FieldGenerator, equation: MPoly) -> Scalar:
        """Replace a generator by the solution of an equation that is linear in it."""
        field = self.field
        constant, slope = map(field.from_poly, field.coefficients(equation, generator))

        def evaluate(poly: MPoly) -> Scalar:
            result = field.zero
            for coefficient in reversed(field.coefficients(poly, generator)):
                result = result * -constant / slope + field.from_poly(coefficient)
            return result

        return evaluate(value.numerator) / evaluate(value.denominator)


def _sort(vectors: tuple[Node, ...]) -> SortedVectors:
    """Sort with the basis vectors e1, e2, … first, and plain variables last."""

    def position(vector: Node) -> tuple[int, str]:
        text = write(vector)
        if isinstance(vector, Sym):
            return 2, text
        return 0 if text.startswith("e") else 1, text

    return sort_alternating(vectors, key=position)


def _wedge(vectors: tuple[Node, ...]) -> Node:
    if len(vectors) > 1:
        return Call("wedge", vectors)
    return vectors[0] if vectors else ONE
