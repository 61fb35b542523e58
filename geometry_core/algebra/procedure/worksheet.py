"""What a procedure works with: its givens, exact arithmetic, and what it shows beside the lines."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq, fmpq_poly

from geometry_core.algebra.common import graphs
from geometry_core.algebra.procedure.algorithm import Algorithm, Ask, Asking
from geometry_core.cas.decisions.sign_cases import exactly
from geometry_core.cas.numbers import balls, radicals, to_tree
from geometry_core.cas.numbers.calculus import unfolded
from geometry_core.cas.numbers.evaluation import coordinates
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.hypercomplex import Multivector
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.scalars import Undecided, Value
from geometry_core.cas.numbers.to_tree import scalar_to_tree, value_to_tree
from geometry_core.cas.numbers.univariate import NotPolynomial, Ring
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Call, Condition, Grid, Node, Sym
from geometry_core.protocol.drawings import Picture, Plot
from geometry_core.protocol.errors import ReadError

MOST_DEGREE = 12
GENERATORS = 64


class Slot(NamedTuple):
    """A cell of a table that an entry fills, or that one place of a row does."""

    name: str
    place: int | None = None


class Worksheet:
    def __init__(
        self, recipe: Algorithm, system: NumberSystem, letter: str, tolerance: float
    ) -> None:
        self._recipe, self.system, self.tolerance = recipe, system, tolerance
        self.evaluate = exactly(system, GENERATORS)
        self.numbers, self.field = self.evaluate.numbers, self.evaluate.numbers.field
        self.numbers.has_complex_constants = True
        self.letter, self.x = letter, self.numbers.letter(letter, "real")
        self.ring = Ring(self.x)
        self.tables: dict[str, list[list[Value]]] = {}  # by caption
        self.plot: Callable[[], Plot] | None = None  # drawn only when it is looked at
        self.picture: Picture | None = None
        self.conditions: tuple[Condition, ...] = ()  # on the letters, where a procedure takes any

    def require(self, is_met: object, need: str) -> None:
        if not is_met:
            raise ReadError(f"For this procedure, {need}.")

    def has(self, name: str) -> bool:
        return name in self.system.definitions or name in self.system.functions

    def tree(self, name: str) -> Node:
        self.require(
            self.has(name), f"the givens must define {name}, as in “{self._recipe.givens}”"
        )
        named = Call(name, (Sym(self.letter),)) if name in self.system.functions else Sym(name)
        return unfolded(named, self.system)

    def trees(self, name: str) -> list[Node]:
        """Those of a list, as they were written."""
        self.tree(name)
        whole = self.system.definitions.get(name) or self.tree(name)
        found = [cell for row in whole.rows for cell in row] if isinstance(whole, Grid) else [whole]
        self.require(len(found) <= MOST_DEGREE, f"{name} may list {MOST_DEGREE} values at most")
        return found

    def given(self, name: str) -> Value:
        value = self.evaluate(self.tree(name))
        self.require(not isinstance(value, Matrix), f"{name} cannot be a list or a matrix")
        return self.lifted(value)

    def constant(self, name: str) -> Value:
        value = self.given(name)
        self.require(
            not any(map(self.ring.has, coordinates(value))), f"{name} must be free of {self.letter}"
        )
        return value

    def number(self, name: str) -> Fraction:
        value = getattr(self.plain(self.given(name)), "rational", None)
        self.require(value is not None, f"{name} must be a whole number, a fraction or a decimal")
        return Fraction(value or 0)

    def count(self, name: str, usual: int, most: int = MOST_DEGREE) -> int:
        value = self.number(name) if self.has(name) else usual
        self.require(value in range(1, most + 1), f"{name} must be a whole number from 1 to {most}")
        return int(value)

    def matrix(self, name: str) -> Matrix:
        value = self.evaluate(self.tree(name))
        return (value if isinstance(value, Matrix) else self.grid([[value]])).mapped(self.lifted)

    def row(self, name: str) -> list[Value]:
        cells = self.matrix(name).cells
        self.require(len(cells) <= MOST_DEGREE, f"{name} may list {MOST_DEGREE} values at most")
        return cells

    def polynomial(self, name: str, least: int = 1, most: int = MOST_DEGREE) -> Value:
        degrees = f"degree {least}" if least == most else f"degree {least} to {most}"
        try:
            degree = self.ring.degree(value := self.given(name))
        except NotPolynomial:
            degree = -1
        self.require(
            least <= degree <= most, f"{name} must be a polynomial in {self.letter} of {degrees}"
        )
        return value

    def numerical(self, name: str, least: int = 1, most: int = MOST_DEGREE) -> Value:
        """A polynomial with rational coefficients."""
        value = self.polynomial(name, least, most)
        is_plain = isinstance(value, Scalar) and value.generators == self.x.generators
        self.require(is_plain, f"the coefficients of {name} must be rational numbers")
        return value

    def fractions(self, p: Value) -> list[Fraction]:
        """The highest coefficient first."""
        return [size.rational for size in self.ring.row(p)]

    def new_letter(self, name: str) -> Scalar:
        is_free = name != self.letter and not self.has(name) and name not in self.evaluate.letters
        self.require(is_free, f"the letter {name} is kept for the working")
        return self.numbers.letter(name, "real")

    def grid(self, rows: Sequence[Sequence[Value]]) -> Matrix:
        return Matrix(self.numbers, [list(map(self.exact, row)) for row in rows])

    def exact(self, value: Value) -> Value:
        if isinstance(value, list):
            return self.grid([value])
        return self.numbers.number(value) if isinstance(value, int | Fraction) else value

    def lifted(self, value: Value) -> Value:
        """A multivector, in a number system that has them."""
        return self.evaluate.multivector(self.exact(value)) if self.system.signature else value

    def plain(self, value: Value) -> Value:
        return value[0] if isinstance(value, Multivector) and set(value.parts) <= {0} else value

    def is_zero(self, value: Value) -> bool:
        return all(map(self.numbers.is_zero, coordinates(self.exact(value))))

    def same(self, first: Value, second: Value) -> bool:
        """Raises `Undecided` for constants that agree to many places but not provably."""
        first, second = self.exact(first), self.exact(second)
        if getattr(first, "size", None) != getattr(second, "size", None):
            return False
        gaps = [part for part in coordinates(first - second) if not self.numbers.is_zero(part)]
        if gaps and all(gap.is_constant and not self.near(gap) for gap in gaps):
            raise Undecided
        return not gaps

    def near(self, constant: Value) -> complex:
        return radicals.approximately(self.numbers, self.exact(constant))

    def multiple(
        self, value: Value, must_be_positive: bool = False, ring: Ring | None = None
    ) -> Callable[[Value], bool]:
        """An invariant: the polynomial times a constant, which for quaternions is on the left."""
        ring = ring or self.ring

        def is_one(other: Value) -> bool:
            if self.is_zero(other) or self.is_zero(value):
                return self.same(other, value)
            ratio = ring.lead(other) * ring.lead(value).inverse()
            is_fixed = all(part.is_constant for part in coordinates(ratio))
            return (
                is_fixed
                and self.same(other, ratio * value)
                and not (must_be_positive and self.numbers.sign(ratio) < 0)
            )

        return is_one

    def each(
        self, stem: str, values: Sequence[Value], what: str, how: str, first: int = 1
    ) -> Asking:
        """Asks for all of these, in whatever order the student finds them."""
        left, found = list(values), []

        def place_of(value: Value) -> int | None:
            return next((n for n, other in enumerate(left) if self.same(value, other)), None)

        for number in range(first, first + len(values)):
            further = what if number == first else f"{what}, not yet written"
            value = yield Ask(
                f"{stem}{number}", left[0], further, how, lambda v: place_of(v) is not None
            )
            found.append(left.pop(place_of(value) or 0))
        return found

    def spelt(self, value: Value) -> Node:
        """A polynomial with quaternion coefficients goes by powers of x."""
        value = self.exact(value)
        if not isinstance(value, Multivector) or any(
            self.ring.has(self.field.of(part.denominator)) for part in value.parts.values()
        ):
            return value_to_tree(value, self.system)
        found = scalar_to_tree(self.field.zero)
        for power, size in reversed(list(enumerate(self.ring.coefficients(value)))):
            found += to_tree.times(value_to_tree(size, self.system), Sym(self.letter) ** power)
        return found

    def text(self, value: Value) -> str:
        return write(self.spelt(value))

    def factor_text(self, value: Value) -> str:
        """In brackets, unless it is a plain number."""
        text = self.text(value)
        return text if text.isdigit() or (len(text) == 1) else f"({text})"

    def complex_roots(self, p: Value) -> list[complex]:
        """Of a polynomial with rational coefficients, each once."""
        sizes = [fmpq(size.numerator, size.denominator) for size in self.fractions(p)[::-1]]
        with balls.precision(balls.USUAL_BITS):
            return [balls.midpoint(root) for root, _ in fmpq_poly(sizes).complex_roots()]

    def real_roots(self, p: Value) -> list[float]:
        return sorted(root.real for root in self.complex_roots(p) if not root.imag)

    def graph(self, p: Value, marked: Sequence[tuple[str, float]] = ()) -> None:
        """Of a polynomial with rational coefficients. The list of marks may still grow."""

        def plot() -> Plot:
            function = graphs.function_of(self.spelt(p), self.system)
            span = graphs.around([*self.real_roots(p), *(x for _, x in marked)])
            dots = [(label, (x, function(x))) for label, x in marked]
            return graphs.graph(f"The graph of {self.text(p)}.", [function], span, dots)

        self.plot = plot

    def argand(self, roots: Sequence[Value]) -> None:
        self.plot = lambda: graphs.argand([(self.text(root), self.near(root)) for root in roots])
