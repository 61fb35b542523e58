"""Clifford algebra without coordinates, in any dimension.

Whatever is made of the vectors a, b, … is a sum of outer products of them, each perhaps times I.
The coefficients are rational in the inner products a·b and in the volumes (a∧b∧c)~. All follows
from aB = a·B + a∧B. The result is not unique, so one that is not zero disproves nothing.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from geometry_core.cas.decisions import sampling
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls, to_tree
from geometry_core.cas.numbers.calculus import expand_call, expand_definitions
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.cas.numbers.number_system import SCALAR_KINDS
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.values import coordinates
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
from geometry_core.expressions.vector_products import grade
from geometry_core.protocol.deadline import Deadline


class Base(NamedTuple):
    vectors: tuple[Node, ...] = ()  # in order, for their outer product
    is_turned: bool = False  # times I


Element = dict[Base, Scalar]
_TRIALS = 10  # the last of which are far from special


def _sum(parts: Iterable[tuple[Base, Scalar]]) -> Element:
    found: Element = {}
    for base, size in parts:
        found[base] = found[base] + size if base in found else size
    return {base: size for base, size in found.items() if size != 0}


def _scaled(x: Element, factor: Scalar | int) -> Element:
    return _sum((base, size * factor) for base, size in x.items())


def _sorted(vectors: tuple[Node, ...]) -> tuple[int, tuple[Node, ...]]:
    """With the sign of the permutation, which is 0 if two are the same."""

    def key(vector: Node) -> tuple[bool, bool, str]:
        return (
            write(vector)[0] != "e" or isinstance(vector, Sym),
            isinstance(vector, Sym),
            write(vector),
        )

    swaps = sum(key(a) > key(b) for a, b in combinations(vectors, 2))
    return (len(set(vectors)) == len(vectors)) * (-1) ** swaps, tuple(sorted(vectors, key=key))


class Graded:
    """A letter that is defined as a vector or a number stays as it is."""

    def __init__(self, world: Assumptions, deadline: Deadline) -> None:
        self._world, self._system = world, world.system
        self._evaluate = exact_evaluator(world.system, 128, deadline)
        self._numbers, self.field = self._evaluate.numbers, self._evaluate.numbers.field
        self._size = len(world.system.signature)
        self._top = world.system.units[(1 << self._size) - 1]
        self._scalars: dict[Node, Scalar] = {}
        with balls.precision(balls.DEFAULT_BITS):
            self._samples = [at for _, at in sampling.sample_points(world, _TRIALS)][-3:]

    def spelt(self, x: Element) -> Node:
        def order(base: Base) -> tuple[object, ...]:
            return self._grade(base), base.is_turned, *map(write, base.vectors)

        terms = []
        for base in sorted(x, key=order):
            sign, tree = self._tree(base)
            size = scalar_to_tree(
                sign * x[base], factored=tree != ONE and len(x[base].numerator) > 2
            )
            terms.append(to_tree.scale_tree(size, tree))
        return total(terms)

    def _tree(self, base: Base) -> tuple[int, Node]:
        outer = _wedge(base.vectors)
        if not base.is_turned:
            return 1, outer
        if self._size == 3 and base.vectors:
            return -1, Call("cross", base.vectors) if base.vectors[1:] else call("dual", outer)
        return 1, outer * self._top

    def _grade(self, base: Base) -> int:
        return self._size - len(base.vectors) if base.is_turned else len(base.vectors)

    def of(self, tree: Node) -> Element:
        """Raises `Undecided` for what is beyond it, such as a product of bare points."""
        return self._without_points(self._of(tree))

    def _of(self, tree: Node) -> Element:
        system, one = self._system, self.field.one
        if (
            all(
                system.kind(name) in SCALAR_KINDS and name not in system.definitions
                for name in variables_of(tree)
            )
            and not system.functions
        ):
            return self._by_components(tree)
        match tree:
            case Sym(name) if name in system.definitions and self._grade_of(tree) == 0:
                return _sum([(Base(), self._generator(tree))])
            case Sym() | Call("point") if self._grade_of(tree) == 1:
                return {Base((tree,)): one}
            case Sym(name) if name in system.definitions:
                return self._of(system.definitions[name])
            case Add(terms):
                return _sum(part for term in terms for part in self._of(term).items())
            case Neg(inner):
                return _scaled(self._of(inner), -1)
            case Mul(factors):
                return reduce(self._times, map(self._of, factors))
            case Div(top, bottom):
                return self._times(self._of(top), self._inverse(self.of(bottom)))
            case Pow(base, exponent) if (n := as_rational(exponent)) and n % 1 == 0 and abs(n) < 13:
                x = self.of(base)
                return reduce(self._times, [x if n > 0 else self._inverse(x)] * abs(int(n)))
            case Call(name) if name.rstrip("'") in system.functions:
                return self._of(expand_call(tree, system))
            case Call(name, arguments) if variables_of(tree) and name in _OPERATIONS:
                return self._operated(name, list(map(self.of, arguments)))
        if all(
            system.kind(name) in SCALAR_KINDS
            for name in variables_of(expand_definitions(tree, system))
        ):
            return self._by_components(tree)
        raise Undecided

    def _grade_of(self, tree: Node) -> int | None:
        assert self._system.grades
        return grade(tree, self._system.grades)

    def _by_components(self, tree: Node) -> Element:
        value, units = self._evaluate.multivector(self._evaluate(tree)), self._system.units
        if value.has_points:
            raise Undecided
        return {
            Base((), True)
            if blade.bit_count() == self._size
            else Base(tuple(units[1 << n] for n in range(self._size) if blade >> n & 1)): size
            for blade, size in value.parts.items()
        }

    def _is_point(self, base: Base) -> bool:
        """In the Euclid ring, where only the differences of points are vectors."""
        if self._system.geometry != "ring" or base.is_turned or len(base.vectors) != 1:
            return False
        named = variables_of(expand_definitions(base.vectors[0], self._system))
        if isinstance(base.vectors[0], Add) or "point" not in map(self._system.kind, named):
            return False
        with balls.precision(balls.DEFAULT_BITS):
            return any(at.multivector(at(base.vectors[0])).has_points for at in self._samples)

    def _as_differences(self, x: Element) -> Element:
        if not (points := [base for base in x if self._is_point(base)]):
            return x
        if sum((x[base] for base in points), start=self.field.zero) != 0:
            raise Undecided
        system = self._system
        first = Sym(
            min(n for n in {*system.kinds, *self._samples[0].letters} if self._is_free_point(n))
        )
        return _sum(
            (Base((base.vectors[0] - first,)) if base in points else base, size)
            for base, size in x.items()
            if base != Base((first,))
        )

    def _is_free_point(self, name: str) -> bool:
        return name not in self._system.definitions and self._system.kind(name) == "point"

    def _without_points(self, x: Element) -> Element:
        with suppress(Undecided):
            return x if all(map(self._is_point, x)) else self._as_differences(x)
        return x

    def _operated(self, name: str, parts: list[Element]) -> Element:
        x = parts[0]
        if name in ("dot", "wedge"):
            return reduce(lambda a, b: self._times(a, b, name), parts)
        if name in ("cross", "dual"):
            if name == "cross" and self._size != 3:
                raise Undecided
            x = self._times(x, parts[1], "wedge") if name == "cross" else x
            return self._times(x, self._reversed({Base((), True): self.field.one}))
        if name == "abs":
            return _sum([(Base(), self._numbers.root(self._norm(x), 2, is_norm=True))])
        return self._inverse(x) if name == "inv" else self._reversed(x)

    def _reversed(self, x: Element) -> Element:
        return {base: -size if self._grade(base) % 4 > 1 else size for base, size in x.items()}

    def _norm(self, x: Element) -> Scalar:
        square = self._times(x, self._reversed(x))
        if set(square) != {Base()}:
            raise Undecided
        return square[Base()]

    def _inverse(self, x: Element) -> Element:
        if len(x) == 1 and len(next(iter(x)).vectors) == self._size:
            x = self._times(
                self._times(x, {Base((), True): self.field.one}), {Base((), True): -self.field.one}
            )
        return (
            {Base(): 1 / x[Base()]}
            if set(x) == {Base()}
            else _scaled(self._reversed(x), 1 / self._norm(x))
        )

    def _generator(self, tree: Node) -> Scalar:
        return self._numbers.generator(tree, "opaque", lambda: tree)

    def _scalar(self, tree: Node) -> Scalar:
        """A generator of its own, unless it is 0 or ±1 by what its vectors are."""
        if tree not in self._scalars:
            is_plain = not set(variables_of(tree)) & set(self._system.definitions)
            is_own = isinstance(tree, Pow) or self._system.geometry == "conformal"
            fixed = (n for n in (ZERO, ONE, -ONE) if self._is_always(tree, n))
            value = next(fixed, None) if (is_plain and (is_own or not variables_of(tree))) else None
            self._scalars[tree] = self._evaluate(value) if value else self._generator(tree)
        return self._scalars[tree]

    def _is_always(self, tree: Node, value: Node) -> bool:
        with suppress(Undecided, Undefined), balls.precision(balls.DEFAULT_BITS):
            gaps = (coordinates(at.difference(tree, value)) for at in self._samples)
            return bool(self._samples) and all(part.contains(0) for gap in gaps for part in gap)
        return False

    def _inner(self, a: Node, b: Node) -> Scalar:
        return self._scalar(a**2 if a == b else Call("dot", _sorted((a, b))[1]))

    def _times(self, x: Element, y: Element, kind: str = "") -> Element:
        self.field.deadline.check()
        if set(x) - {Base()} and set(y) - {Base()}:
            x, y = self._as_differences(x), self._as_differences(y)
        found = []
        for first, m in x.items():
            for second, n in y.items():
                r, s = self._grade(first), self._grade(second)
                wanted = {"dot": abs(r - s), "wedge": r + s}.get(kind)
                found += [
                    (base, size * m * n)
                    for base, size in self._product(first, second)
                    if wanted in (None, self._grade(base))
                ]
        return _sum(found)

    def _product(self, first: Base, second: Base) -> Iterator[tuple[Base, Scalar]]:
        # I² = −1 in each of these algebras. In an even dimension I anticommutes with a vector.
        swaps = first.is_turned * (second.is_turned + len(second.vectors) * (self._size - 1))
        for base, size in self._outer_times(
            first.vectors, {Base(second.vectors): self.field.one}
        ).items():
            size = size * (-1) ** swaps
            if first.is_turned == second.is_turned:
                yield base, size
            elif len(base.vectors) == self._size:
                sign = self._reversed({Base((), True): self.field.one})[Base((), True)]
                yield Base(), size * sign * self._scalar(call("dual", _wedge(base.vectors)))
            else:
                yield Base(base.vectors, True), size

    def _outer_times(self, vectors: tuple[Node, ...], x: Element) -> Element:
        """(a∧B)x = a(Bx) − (a·B)x."""
        if not vectors:
            return x
        self.field.deadline.check()
        a, rest = vectors[0], vectors[1:]
        found = []
        for base, size in self._outer_times(rest, x).items():
            sign, ordered = _sorted((a, *base.vectors))
            found += [(Base(ordered), size * sign)] * (len(ordered) <= self._size)
            found += [(Base(less), size * own) for less, own in self._contracted(a, base.vectors)]
        for less, own in self._contracted(a, rest):
            found += _scaled(self._outer_times(less, x), -own).items()
        return _sum(found)

    def _contracted(
        self, a: Node, vectors: tuple[Node, ...]
    ) -> Iterator[tuple[tuple[Node, ...], Scalar]]:
        for place, other in enumerate(vectors):
            if (size := self._inner(a, other)) != 0:
                yield vectors[:place] + vectors[place + 1 :], size * (-1) ** place

    def using(self, x: Element, zeros: Iterable[Element]) -> Element:
        """Less multiples of what the givens make zero, one term of each being solved for."""
        waiting = [part for zero in zeros for part in self._graded_parts(zero)]
        while waiting:
            zero = waiting.pop(0)
            x, *waiting = (self._less(other, zero) for other in (x, *waiting))
        return x

    def _graded_parts(self, x: Element) -> list[Element]:
        grades = sorted(set(map(self._grade, x)))
        return [{b: size for b, size in x.items() if self._grade(b) == own} for own in grades]

    def _less(self, x: Element, zero: Element) -> Element:
        if set(zero) == {Base()}:
            letter = self._pivot(zero[Base()].numerator)
            return (
                _sum((b, self._put(size, letter, zero[Base()].numerator)) for b, size in x.items())
                if letter
                else x
            )
        common = (base for base in sorted(zero, key=repr, reverse=True) if zero[base].is_constant)
        if (base := next(common, None)) is None or base not in x:
            return x
        return _sum([*x.items(), *_scaled(zero, -x[base] / zero[base]).items()])

    def _pivot(self, poly: MPoly) -> FieldGenerator | None:
        """One that it holds to the first power, with a number for coefficient if possible."""
        rows = [(g, self.field.coefficients(poly, g)) for g in self.field.generators_in(poly)]
        linear = [(g, row) for g, row in rows if len(row) == 2 and g.kind == "opaque"]
        best = max(
            linear,
            key=lambda pair: (pair[1][1].is_constant(), sorted(variables_of(pair[0].tree))[::-1]),
            default=None,
        )
        return best[0] if best else None

    def _put(self, size: Scalar, letter: FieldGenerator, zero: MPoly) -> Scalar:
        field = self.field
        rest, lead = map(field.from_poly, field.coefficients(zero, letter))
        top, bottom = (
            reduce(
                lambda found, c: found * -rest / lead + field.from_poly(c),
                field.coefficients(part, letter)[::-1],
                field.zero,
            )
            for part in (size.numerator, size.denominator)
        )
        return top / bottom


_OPERATIONS = ("dot", "wedge", "cross", "dual", "reverse", "rev", "inv", "abs")


def _wedge(vectors: tuple[Node, ...]) -> Node:
    return Call("wedge", vectors) if vectors[1:] else vectors[0] if vectors else ONE
