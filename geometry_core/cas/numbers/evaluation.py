"""Evaluation of an expression tree in a number system, over any domain of scalars.

Vectors, quaternions and matrices are evaluated by their coordinates. A variable q that stands for
one of them gets a scalar variable for each coordinate, named "q.0", "q.1" and so on.
"""

from fractions import Fraction
from functools import reduce
from itertools import combinations
from operator import add, mul
from typing import Generic

from geometry_core.cas.errors import DIVISION_BY_ZERO, IllFormed, LimitExceeded, Undefined
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.blades import ORIGIN, basis_blades
from geometry_core.cas.numbers.domain import MAX_EXPONENT, ScalarDomain, ScalarT
from geometry_core.cas.numbers.matrices import Matrix, MatrixEntry
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import IDENTITY, SCALAR_KINDS, NumberSystem
from geometry_core.cas.numbers.values import ValueOver, as_scalar, coordinates, unwrap_scalar
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    EULER,
    PI,
    Add,
    Call,
    Derivative,
    Div,
    Grid,
    Integral,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    RootOf,
    Sym,
    as_rational,
)
from geometry_core.expressions.vector_products import INFIX, POSTFIX

_MAX_COMPOUND_EXPONENT = 2_000  # for a power of a matrix or a multivector
_HALF = Fraction(1, 2)
_SPACE_VECTORS = {0b001, 0b010, 0b100}  # the blades e1, e2 and e3
_SPACE_VOLUME = 0b111  # the blade e123


class Evaluator(Generic[ScalarT]):
    """Call it on a tree to get a scalar, a multivector or a matrix.

    It raises `Undefined` where the formula has no value, `IllFormed` if it can have none anywhere,
    and `Undecided` if the domain cannot represent the value.
    """

    def __init__(self, system: NumberSystem, numbers: ScalarDomain[ScalarT]) -> None:
        self.system = system
        self.numbers = numbers
        # The value of each variable met so far. A caller may put values here beforehand.
        self.variables: dict[str, ValueOver[ScalarT]] = {}
        # Whether a generic unit is v/|v|, which keeps exact degrees low but brings in a root.
        self.divides_by_length = False

    def __call__(self, tree: Node) -> ValueOver[ScalarT]:
        match tree:
            case Num(value):
                return self.numbers.number(value)
            case Sym(name):
                if name not in self.variables:
                    self.variables[name] = self._new_variable(name)
                return self.variables[name]
            case Add(terms):
                return reduce(_add, map(self, terms))
            case Neg(inner):
                return -self(inner)
            case Mul(factors):
                return reduce(mul, map(self, factors))
            case Div():
                return self._quotient(tree)
            case Pow(base, exponent):
                return self._power(base, exponent)
            case Call(_, arguments):
                return self._call(tree) if arguments else self._named_constant(tree)
            case Grid(rows):
                return self._matrix([list(map(self, row)) for row in rows])
            case Derivative():
                return self(calculus.expand_definitions(tree, self.system))
            case RootOf(coefficients):
                return self.numbers.root_of(tree, list(map(self.scalar, coefficients)))
            case Integral():
                raise IllFormed("An integral can stand only in the working of an Integrate task.")
        raise IllFormed("± stands for two values, and here there must be one.")

    def scalar(self, tree: Node) -> ScalarT:
        """Evaluate a tree that should be a scalar. Raises `Undecided` if it is not."""
        return as_scalar(self(tree))

    def difference(self, first: Node, second: Node) -> ValueOver[ScalarT]:
        """A value that is zero exactly when the two are equal.

        As in textbooks, 0 may stand for a zero matrix, and a matrix of one entry for that entry.
        """
        left = _unwrap_single_entry(self(first))
        right = _unwrap_single_entry(self(second))
        for side, other in ((left, right), (right, left)):
            if isinstance(side, Matrix) and not isinstance(other, Matrix):
                if not all(map(self.numbers.is_zero, coordinates(other))):
                    raise IllFormed("One side of this is a matrix, and the other is a number.")
                return side
        return _add(left, -right)

    def difference_parts(self, first: Node, second: Node) -> list[ScalarT]:
        """The coordinates of `difference`. The two are equal exactly when all of these are zero."""
        return coordinates(self.difference(first, second))

    def multivector(self, value: ValueOver[ScalarT]) -> Multivector[ScalarT]:
        """The value as an element of the system's Clifford algebra."""
        if isinstance(value, Matrix):
            raise IllFormed("That cannot be done to a matrix.")
        return self._from_blades({}).coerce(value)

    def _from_blades(self, parts: dict[int, ScalarT]) -> Multivector[ScalarT]:
        return Multivector(self.numbers, self.system.signature, parts, self.system.geometry)

    def _matrix(self, rows: list[list[ValueOver[ScalarT]]]) -> Matrix[ScalarT]:
        return Matrix(self.numbers, [[_as_entry(cell) for cell in row] for row in rows])

    # Variables and constants

    def _new_variable(self, name: str) -> ValueOver[ScalarT]:
        """The value that a variable is defined to have, or else a generic one of its kind."""
        system = self.system
        if name in system.definitions:
            return self(system.definitions[name])
        kind = system.kind(name)
        if kind in SCALAR_KINDS:
            return self.numbers.variable(name, kind)
        if kind == "matrix":
            indices = range(system.matrix_size)
            return self._matrix([[self(Sym(f"{name}.{r}{c}")) for c in indices] for r in indices])
        if kind.endswith(("vector", "point")):
            blades = system.vector_blades
        else:
            blades = basis_blades(system.signature)
        if kind.startswith("unit"):
            parts = self._unit_coordinates(name, len(blades))
        else:
            parts = self._free_coordinates(name, len(blades))
        value = self._from_blades(dict(zip(blades, parts, strict=True)))
        return self._point(value) if kind == "point" else value

    def _free_coordinates(self, name: str, count: int) -> list[ScalarT]:
        return [self.scalar(Sym(f"{name}.{n}")) for n in range(count)]

    def _unit_coordinates(self, name: str, count: int) -> list[ScalarT]:
        """Generic coordinates whose squares add up to 1."""
        numbers = self.numbers
        if self.divides_by_length:
            free = self._free_coordinates(name, count)
            length = numbers.root(reduce(add, map(mul, free, free)), 2, is_norm=True)
            return [part * numbers.inverse(length) for part in free]
        # Inverse stereographic projection is rational, and misses only one point of the sphere.
        free = self._free_coordinates(name, count - 1)
        one = numbers.number(1)
        square = reduce(add, map(mul, free, free))
        scale = numbers.inverse(square + one)
        return [*((part + part) * scale for part in free), (square - one) * scale]

    def _point(self, position: Multivector[ScalarT]) -> Multivector[ScalarT]:
        """The point with position vector a: a + a²f/2 + f₀ if conformal, and O + a in the ring."""
        system = self.system
        one = self.numbers.number(1)
        if not set(position.parts) <= set(system.vector_blades):
            raise IllFormed("point(a) is the point at the end of an ordinary vector a.")
        if system.geometry == "conformal":
            half_square = position.inner(position)[0] * self.numbers.number(_HALF)
            infinity, origin = 1 << system.dimension, 2 << system.dimension
            return position + self._from_blades({infinity: half_square, origin: one})
        if system.geometry == "ring":
            return position + self._from_blades({ORIGIN: one})
        return position

    def _named_constant(self, tree: Call) -> ValueOver[ScalarT]:
        """A name without arguments: a basis blade, I, e, π, i or a defined function."""
        system, numbers = self.system, self.numbers
        if tree.name.rstrip("'") in system.functions:
            return self._call(tree)
        for blade, unit in system.units.items():
            if unit == tree:
                return self._from_blades({blade: numbers.number(1)})
        if tree == IDENTITY:
            return Matrix.identity(numbers, system.matrix_size)
        if tree == EULER:
            return numbers.function("exp", numbers.number(1))
        return numbers.constant("pi" if tree == PI else "i")

    # Quotients and powers

    def _quotient(self, tree: Div) -> ValueOver[ScalarT]:
        numerator = unwrap_scalar(self(tree.numerator))
        denominator = unwrap_scalar(self(tree.denominator))
        if not isinstance(denominator, Matrix | Multivector):
            return numerator * self.numbers.inverse(denominator)
        if (
            isinstance(numerator, Matrix | Multivector)
            and not self.system.divides_on_the_right
            and tree.numerator != tree.denominator
        ):
            p, q = f"({write(tree.numerator)})", f"({write(tree.denominator)})"
            raise IllFormed(
                f"The order of factors matters here, so this division could mean {p}{q}⁻¹ "
                f"or {q}⁻¹{p}. Write the one that you mean."
            )
        return numerator * denominator.inverse()

    def _power(self, base_tree: Node, exponent_tree: Node) -> ValueOver[ScalarT]:
        if base_tree == EULER:
            return self._scalar_function("exp", unwrap_scalar(self(exponent_tree)))
        base = unwrap_scalar(self(base_tree))
        exponent = as_rational(exponent_tree)
        if exponent is None:
            value = unwrap_scalar(self(exponent_tree))
            if isinstance(value, Matrix | Multivector):
                raise IllFormed("An exponent must be a number.")
            exponent = self.numbers.rational(value)
            if exponent is None:
                return self._real_power(base, value)
        if isinstance(base, Matrix | Multivector):
            return self._compound_power(base, exponent)
        return self._scalar_power(base, exponent)

    def _scalar_power(self, base: ScalarT, exponent: Fraction) -> ScalarT:
        numbers = self.numbers
        _check_exponent(exponent, MAX_EXPONENT)
        if exponent <= 0 and numbers.is_zero(base):
            raise Undefined(DIVISION_BY_ZERO if exponent else "it raises 0 to the power 0")
        if exponent.denominator > 1:
            base = numbers.root(base, exponent.denominator)
        if exponent < 0:
            base = numbers.inverse(base)
        return numbers.power(base, abs(exponent.numerator))

    def _compound_power(
        self, base: Matrix[ScalarT] | Multivector[ScalarT], exponent: Fraction
    ) -> ValueOver[ScalarT]:
        _check_exponent(exponent, _MAX_COMPOUND_EXPONENT)
        if exponent.denominator == 1:
            return base ** int(exponent)
        if exponent.denominator == 2 and self.system.has_ijk and isinstance(base, Multivector):
            # The square root of a quaternion q is (q + |q|) / √(2 S(q + |q|)).
            bisector = base + self._length(base)
            root = bisector * self.numbers.inverse(self._root_of_norm(bisector[0] + bisector[0]))
            return root**exponent.numerator
        return self._real_power(base, self.numbers.number(exponent))

    def _real_power(self, base: ValueOver[ScalarT], exponent: ScalarT) -> ValueOver[ScalarT]:
        """A scalar's power as its domain has it, and a quaternion's by de Moivre's formula."""
        numbers = self.numbers
        if not isinstance(base, Matrix | Multivector):
            return numbers.general_power(base, exponent)
        if not self.system.has_ijk or isinstance(base, Matrix):
            raise IllFormed("Only whole powers of this can be taken.")
        vector_length = self._length(base.vector())
        complement = numbers.function("arctan", base[0] * numbers.inverse(vector_length))
        angle = (numbers.constant("pi") * numbers.number(_HALF) - complement) * exponent
        vector = base.vector() * (numbers.function("sin", angle) * numbers.inverse(vector_length))
        magnitude = self._real_power(self._length(base), exponent)
        return (vector + numbers.function("cos", angle)) * magnitude

    def _root_of_norm(self, norm: ScalarT) -> ScalarT:
        system = self.system
        # In the other algebras a vector may have a negative square.
        is_definite = system.has_ijk or system.is_complex or system.geometry in ("vectors", "ring")
        return self.numbers.root(norm, 2, is_norm=is_definite)

    def _length(self, value: MatrixEntry[ScalarT]) -> ScalarT:
        if isinstance(value, Multivector):
            return self._root_of_norm(value.squared_norm())
        return self.numbers.function("abs", value)

    # Functions

    def _call(self, tree: Call) -> ValueOver[ScalarT]:
        """The value of a function: a defined one, a product of vectors, or one of one argument."""
        name = tree.name
        if name.rstrip("'") in self.system.functions:
            return self(calculus.expand_call(tree, self.system))
        if name in calculus.DERIVED_FUNCTIONS:
            return self(calculus.DERIVED_FUNCTIONS[name](*tree.arguments))
        if name in (*INFIX, *POSTFIX, "point", "minors"):
            operands = [self.multivector(self(argument)) for argument in tree.arguments]
            return self._vector_operation(name, operands)
        value = unwrap_scalar(self(tree.arguments[0]))
        if isinstance(value, Matrix):
            return self._matrix_function(name, value)
        # In Hamilton's notation T is the length, U the unit, S and V the parts and K the conjugate.
        if name in ("abs", "T"):
            return self._length(value)
        if name == "U":
            return value * self.numbers.inverse(self._length(value))
        if name in ("det", "tr", "transpose"):
            return value
        if name in ("S", "V", "K", "Re", "Im", "conj", "rev", "norm"):
            return self._part_or_conjugate(name, value)
        return self._scalar_function(name, value)

    def _scalar_function(self, name: str, value: ValueOver[ScalarT]) -> ScalarT:
        if isinstance(value, Matrix | Multivector):
            raise IllFormed(f"Here {name} can be taken of numbers only.")
        return self.numbers.function(name, value)

    def _vector_operation(
        self, name: str, operands: list[Multivector[ScalarT]]
    ) -> ValueOver[ScalarT]:
        """One of point, reverse, minors, dot, wedge, cross and dual."""
        first = operands[0]
        match name:
            case "point":
                return self._point(first)
            case "reverse":
                return first.reverse()
            case "minors":
                return self._minors(first, operands[1])
            case "dot":
                return reduce(Multivector.inner, operands)
            case "wedge":
                return reduce(Multivector.outer, operands)
            case "cross":
                are_vectors = all(set(operand.parts) <= _SPACE_VECTORS for operand in operands)
                if self.system.dimension != 3 or not are_vectors:
                    raise IllFormed("× is for two vectors in space.")
                return self._dual(first.outer(operands[1]), _SPACE_VOLUME)
        return self._dual(first, (1 << len(self.system.signature)) - 1)

    def _dual(self, value: Multivector[ScalarT], pseudoscalar: int) -> Multivector[ScalarT]:
        return value * self._from_blades({pseudoscalar: self.numbers.number(1)}).reverse()

    def _minors(self, p: Multivector[ScalarT], q: Multivector[ScalarT]) -> Matrix[ScalarT]:
        """The row of 2 by 2 minors of their coordinates. It is zero if they are proportional."""
        pairs = combinations({*p.parts, *q.parts}, 2)
        row: list[MatrixEntry[ScalarT]] = [p[a] * q[b] - p[b] * q[a] for a, b in pairs]
        return Matrix(self.numbers, [row or [self.numbers.number(0)]])

    def _part_or_conjugate(self, name: str, value: MatrixEntry[ScalarT]) -> MatrixEntry[ScalarT]:
        """One of S, V, K, Re, Im, conj, rev and norm, of a complex number or a multivector."""
        if not self.system.signature:
            return self._complex_part(name, as_scalar(value))
        multivector = self.multivector(value)
        match name:
            case "S" | "Re":
                return multivector[0]
            case "V" | "Im":
                return multivector.vector()
            case "norm":
                return multivector.squared_norm()
            case "rev":
                return multivector.reverse()
        return multivector.conjugate()

    def _complex_part(self, name: str, z: ScalarT) -> ScalarT:
        numbers = self.numbers
        conjugate = numbers.conjugate(z)
        match name:
            case "rev":
                return z
            case "Re" | "S":
                return (z + conjugate) * numbers.number(_HALF)
            case "Im":
                return (conjugate - z) * numbers.number(_HALF) * numbers.constant("i")
            case "V":
                return (z - conjugate) * numbers.number(_HALF)
            case "norm":
                return z * conjugate
        return conjugate

    def _matrix_function(self, name: str, matrix: Matrix[ScalarT]) -> ValueOver[ScalarT]:
        match name:
            case "det" | "abs":
                return matrix.determinant()
            case "tr":
                return matrix.trace()
            case "transpose":
                return matrix.transpose()
            case "conj" | "K":
                return matrix.map_cells(lambda cell: self._part_or_conjugate("conj", cell))
            case "norm":
                return reduce(add, (self._part_or_conjugate("norm", c) for c in matrix.cells))
        raise IllFormed(f"{name} cannot be taken of a matrix.")


def _check_exponent(exponent: Fraction, limit: int) -> None:
    if max(abs(exponent.numerator), exponent.denominator) > limit:
        raise LimitExceeded(f"An exponent may be {limit:,} at most.")


def _as_entry(value: ValueOver[ScalarT]) -> MatrixEntry[ScalarT]:
    if isinstance(value, Matrix):
        raise IllFormed("An entry of a matrix cannot be a matrix itself.")
    return value


def _unwrap_single_entry(value: ValueOver[ScalarT]) -> ValueOver[ScalarT]:
    if isinstance(value, Matrix) and value.shape == (1, 1):
        return value.rows[0][0]
    return value


def _add(first: ValueOver[ScalarT], second: ValueOver[ScalarT]) -> ValueOver[ScalarT]:
    """Add with the compound value on the left, since a scalar need not know how to add one."""
    if isinstance(second, Matrix | Multivector) and not isinstance(first, Matrix):
        return second + first
    return first + second
