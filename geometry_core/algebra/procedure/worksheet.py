"""What an algorithm works with: its givens, exact arithmetic, and its tables and plots."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, overload

from flint import fmpq, fmpq_poly

from geometry_core.algebra.common import graphs
from geometry_core.cas.decisions.sign_cases import exact_evaluator
from geometry_core.cas.numbers import algebraic_constants, balls, radicals, to_tree
from geometry_core.cas.numbers.calculus import expand_definitions
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree, value_to_tree
from geometry_core.cas.numbers.univariate import NotPolynomial, UnivariateRing
from geometry_core.cas.numbers.values import (
    ExactMatrix,
    ExactMultivector,
    ExactNumber,
    ExactValue,
    as_scalar,
    coordinates,
)
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Call, Condition, Grid, Node, Sym
from geometry_core.protocol.drawings import Picture, Plot
from geometry_core.protocol.errors import ReadError

MAX_DEGREE = 12
MAX_LIST_LENGTH = 12
MAX_COUNT = 12
# How many variables and irrational constants the field of one run can hold.
MAX_GENERATORS = 64

# What `Worksheet.exact` converts. A sequence stands for a matrix of one row.
NumberInput = int | Fraction | ExactNumber
ExactInput = NumberInput | ExactMatrix | Sequence[NumberInput]


class Slot(NamedTuple):
    """A cell of a table that stays blank until the student has written the entry of that name."""

    name: str
    position: int | None = None  # If the entry is a row: which of its members goes here.


TableCell = NumberInput | Node | Condition | str | Slot
TableRows = list[list[TableCell]]


class UnsuitableGivens(ReadError):
    """The givens do not meet a requirement, which is worded as in "f must have a positive root"."""

    def __init__(self, requirement: str) -> None:
        super().__init__(f"For this procedure, {requirement}.")


class Worksheet:
    """The environment of one run of an algorithm.

    The `given_…` methods read the definitions under "Given:", and raise `UnsuitableGivens` for one
    that is missing or of the wrong kind. `x` is the main variable, whatever the file calls it, and
    `ring` does the arithmetic of polynomials in it.

    An algorithm shows its progress by setting `tables`, `plot` and `picture`. They are read each
    time that the work is drawn, so it may go on adding to them between its entries.
    """

    def __init__(
        self,
        system: NumberSystem,
        variable: str,
        tolerance: float,
        conditions: tuple[Condition, ...],
        example_givens: str,
    ) -> None:
        self.system = system
        self.variable = variable
        self.tolerance = tolerance
        self.conditions = conditions  # The givens that define nothing, such as h > 0.
        self._example_givens = example_givens

        self.evaluate = exact_evaluator(system, MAX_GENERATORS)
        self.numbers = self.evaluate.numbers
        self.numbers.has_complex_constants = True
        self.field = self.numbers.field
        # An algorithm branches on zeros and degrees, so it must see every relation among radicals.
        self.field.is_zero = partial(
            algebraic_constants.is_zero, self.field, enclose=self.numbers.generator_ball
        )
        self.x = self.numbers.variable(variable, "real")
        self.ring = UnivariateRing(self.x)

        self.tables: dict[str, TableRows] = {}  # By caption. The first row is the heading.
        self.plot: Callable[[], Plot] | None = None  # Called only when somebody looks.
        self.picture: Picture | None = None

    # Reading the givens.

    def require(self, is_met: object, requirement: str) -> None:
        """Raise `UnsuitableGivens` unless `is_met` is true."""
        if not is_met:
            raise UnsuitableGivens(requirement)

    def is_given(self, name: str) -> bool:
        return name in self.system.definitions or name in self.system.functions

    def given_tree(self, name: str) -> Node:
        """The formula for the name, with every definition in it expanded."""
        self.require(
            self.is_given(name), f"the givens must define {name}, as in “{self._example_givens}”"
        )
        if name in self.system.functions:
            return expand_definitions(Call(name, (Sym(self.variable),)), self.system)
        return expand_definitions(Sym(name), self.system)

    def given_trees(self, name: str) -> list[Node]:
        """The members of a list, as they were written. A single formula is a list of one."""
        expanded = self.given_tree(name)
        tree = self.system.definitions.get(name, expanded)
        members = [cell for row in tree.rows for cell in row] if isinstance(tree, Grid) else [tree]
        self._check_length(name, len(members))
        return members

    def given_value(self, name: str) -> ExactNumber:
        """A multivector if the number system has them, and otherwise a scalar."""
        value = self.evaluate(self.given_tree(name))
        if isinstance(value, Matrix):
            raise UnsuitableGivens(f"{name} cannot be a list or a matrix")
        return self.embed(value)

    def given_scalar(self, name: str) -> Scalar:
        """For an algorithm whose number systems are all commutative."""
        return as_scalar(self.given_value(name))

    def given_constant(self, name: str) -> ExactNumber:
        """A number or formula that is free of the main variable. It may hold other variables."""
        value = self.given_value(name)
        has_x = any(map(self.ring.involves, coordinates(value)))
        self.require(not has_x, f"{name} must be free of {self.variable}")
        return value

    def given_rational(self, name: str) -> Fraction:
        value = rational_or_none(self.given_value(name))
        if value is None:
            raise UnsuitableGivens(f"{name} must be a whole number, a fraction or a decimal")
        return value

    def given_count(self, name: str, default: int, maximum: int = MAX_COUNT) -> int:
        """A positive integer, which the givens may leave out."""
        value = self.given_rational(name) if self.is_given(name) else default
        self.require(
            value in range(1, maximum + 1), f"{name} must be a whole number from 1 to {maximum}"
        )
        return int(value)

    def given_matrix(self, name: str) -> ExactMatrix:
        """A single value is a matrix of one cell."""
        value = self.evaluate(self.given_tree(name))
        matrix = value if isinstance(value, Matrix) else self.matrix([[value]])
        return matrix.map_cells(self.embed)

    def given_row(self, name: str) -> list[ExactNumber]:
        """The values in a list. A single value is a list of one."""
        cells = self.given_matrix(name).cells
        self._check_length(name, len(cells))
        return cells

    def given_scalars(self, name: str) -> list[Scalar]:
        """`given_row`, for an algorithm whose number systems are all commutative."""
        return [as_scalar(value) for value in self.given_row(name)]

    def given_any_polynomial(
        self, name: str, min_degree: int = 1, max_degree: int = MAX_DEGREE
    ) -> ExactNumber:
        """A polynomial in the main variable, whose coefficients may be quaternions."""
        try:
            value = self.given_value(name)
            degree = self.ring.degree(value)
        except NotPolynomial:
            degree = None
        if degree is None or not min_degree <= degree <= max_degree:
            degrees = f"{min_degree} to {max_degree}" if min_degree != max_degree else min_degree
            raise UnsuitableGivens(
                f"{name} must be a polynomial in {self.variable} of degree {degrees}"
            )
        return value

    def given_polynomial(
        self, name: str, min_degree: int = 1, max_degree: int = MAX_DEGREE
    ) -> Scalar:
        """A polynomial in the main variable, whose coefficients may hold other variables."""
        return as_scalar(self.given_any_polynomial(name, min_degree, max_degree))

    def given_rational_polynomial(
        self, name: str, min_degree: int = 1, max_degree: int = MAX_DEGREE
    ) -> Scalar:
        """A polynomial in the main variable, with rational coefficients."""
        value = self.given_any_polynomial(name, min_degree, max_degree)
        if not isinstance(value, Scalar) or value.generators != self.x.generators:
            raise UnsuitableGivens(f"the coefficients of {name} must be rational numbers")
        return value

    def new_variable(self, name: str) -> Scalar:
        """A real variable for the working. It must be among `Algorithm.variables`."""
        is_taken = name == self.variable or self.is_given(name) or name in self.evaluate.variables
        self.require(not is_taken, f"the letter {name} is kept for the working")
        return self.numbers.variable(name, "real")

    def _check_length(self, name: str, length: int) -> None:
        self.require(length <= MAX_LIST_LENGTH, f"{name} may list {MAX_LIST_LENGTH} values at most")

    # Converting and comparing values.

    @overload
    def exact(self, value: int | Fraction | Scalar) -> Scalar: ...
    @overload
    def exact(self, value: NumberInput) -> ExactNumber: ...
    @overload
    def exact(self, value: ExactInput) -> ExactValue: ...
    def exact(self, value: ExactInput) -> ExactValue:
        """The value in this run's field. A list becomes a matrix of one row."""
        if isinstance(value, Scalar | Multivector | Matrix):
            return value
        if isinstance(value, int | Fraction):
            return self.numbers.number(value)
        return self.matrix([value])

    def matrix(self, rows: Sequence[Sequence[NumberInput]]) -> ExactMatrix:
        return Matrix(self.numbers, [[self.exact(cell) for cell in row] for row in rows])

    def determinant(self, rows: Sequence[Sequence[Scalar]]) -> Scalar:
        return self.matrix(rows).determinant()

    def embed(self, value: NumberInput) -> ExactNumber:
        """The value as a multivector if the number system has them, and otherwise as a scalar."""
        return self.multivector(value) if self.system.signature else self.exact(value)

    def multivector(self, value: NumberInput) -> ExactMultivector:
        """For an algorithm whose number systems all have multivectors."""
        return self.evaluate.multivector(self.exact(value))

    def is_zero(self, value: ExactInput) -> bool:
        """Raises `Undecided` for what is zero to many places but cannot be proved zero."""
        parts = coordinates(self.exact(value))
        return all(self.numbers.is_zero(part) or part == 0 for part in parts)

    def are_equal(self, first: ExactInput, second: ExactInput) -> bool:
        """Exact equality of values of any kind. Like `is_zero`, it may raise `Undecided`."""
        left, right = self.exact(first), self.exact(second)
        return matrix_shape(left) == matrix_shape(right) and self.is_zero(left - right)

    def distinct(self, values: Sequence[Scalar]) -> list[Scalar]:
        """The values in order, without any that is equal to an earlier one."""
        return [
            value
            for index, value in enumerate(values)
            if not any(self.are_equal(value, earlier) for earlier in values[:index])
        ]

    def approximate(self, constant: Scalar) -> complex:
        return radicals.approximate(self.numbers, constant)

    def multiple_of(
        self,
        polynomial: ExactNumber,
        must_be_positive: bool = False,
        ring: UnivariateRing | None = None,
    ) -> Callable[[ExactNumber], bool]:
        """An invariant that accepts the polynomial times any non-zero constant.

        Among quaternions the constant stands on the left. `ring` is for a polynomial in another
        variable than the main one.
        """
        ring = ring or self.ring

        def is_multiple(answer: ExactNumber) -> bool:
            if self.is_zero(answer) or self.is_zero(polynomial):
                return self.are_equal(answer, polynomial)
            factor = (
                ring.leading_coefficient(answer) * ring.leading_coefficient(polynomial).inverse()
            )
            if not all(part.is_constant for part in coordinates(factor)):
                return False
            if not self.are_equal(answer, factor * polynomial):
                return False
            return not must_be_positive or self.numbers.sign(as_scalar(factor)) >= 0

        return is_multiple

    # Polynomials in the main variable with rational coefficients.

    def rational_coefficients(self, polynomial: Scalar) -> list[Fraction]:
        """The leading coefficient comes first."""
        return [
            as_rational(coefficient)
            for coefficient in self.ring.descending_coefficients(polynomial)
        ]

    def complex_roots(self, polynomial: Scalar) -> list[complex]:
        """Each root once, in floating point. A real root has an imaginary part of exactly 0."""
        coefficients = self.rational_coefficients(polynomial)[::-1]
        exact = fmpq_poly([fmpq(c.numerator, c.denominator) for c in coefficients])
        with balls.precision(balls.DEFAULT_BITS):
            return [balls.midpoint(root) for root, _ in exact.complex_roots()]

    def real_roots(self, polynomial: Scalar) -> list[float]:
        """Each real root once, in increasing order."""
        return sorted(root.real for root in self.complex_roots(polynomial) if not root.imag)

    # Showing values.

    def to_tree(self, value: ExactInput) -> Node:
        """The normal form. A polynomial with quaternion coefficients is arranged by powers of x."""
        exact = self.exact(value)
        if not isinstance(exact, Multivector) or self.has_x_in_denominator(exact):
            return value_to_tree(exact, self.system)
        tree = scalar_to_tree(self.field.zero)
        for power, coefficient in reversed(list(enumerate(self.ring.coefficients(exact)))):
            monomial = Sym(self.variable) ** power
            tree += to_tree.scale_tree(value_to_tree(coefficient, self.system), monomial)
        return tree

    def has_x_in_denominator(self, value: ExactValue) -> bool:
        return any(
            self.ring.involves(self.field.from_poly(part.denominator))
            for part in coordinates(value)
        )

    def text(self, value: ExactInput) -> str:
        return write(self.to_tree(value))

    def factor_text(self, value: ExactInput) -> str:
        """The text in brackets, unless it is a natural number or a single character."""
        text = self.text(value)
        return text if text.isdigit() or len(text) == 1 else f"({text})"

    def plot_polynomial(self, polynomial: Scalar, marks: Sequence[tuple[str, float]] = ()) -> None:
        """Show the graph of a polynomial with rational coefficients.

        `marks` gives a label and an x for each point to mark. The caller may add to it later.
        """

        def plot() -> Plot:
            function = graphs.plottable_function(self.to_tree(polynomial), self.system)
            span = graphs.x_range_around([*self.real_roots(polynomial), *(x for _, x in marks)])
            dots = [(label, (x, function(x))) for label, x in marks]
            return graphs.plot_graphs(
                f"The graph of {self.text(polynomial)}.", [function], span, dots
            )

        self.plot = plot

    def plot_complex_roots(self, roots: Sequence[Scalar]) -> None:
        """Show the roots in an Argand diagram."""
        self.plot = lambda: graphs.plot_complex_roots(
            [(self.text(root), self.approximate(root)) for root in roots]
        )


def matrix_shape(value: ExactValue) -> tuple[int, int] | None:
    """The numbers of rows and columns, or None for a value that is not a matrix."""
    return value.shape if isinstance(value, Matrix) else None


def scalar_or_none(value: ExactNumber) -> Scalar | None:
    """The value as a scalar, unless it is a multivector with some other part."""
    if isinstance(value, Scalar):
        return value
    return value[0] if value.is_scalar else None


def rational_or_none(value: ExactNumber) -> Fraction | None:
    scalar = scalar_or_none(value)
    return None if scalar is None else scalar.rational


def as_rational(value: Scalar) -> Fraction:
    """For a value that the caller knows to be rational."""
    rational = value.rational
    assert rational is not None
    return rational
