"""Scalars as terms of z3, so that the evaluator can translate a formula for the solver.

A complex number is a pair of real terms, and a quotient keeps its denominator apart, so all terms
are polynomial. A root or another function becomes an auxiliary variable with constraints.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import z3

from geometry_core.cas.errors import DIVISION_BY_ZERO, Undecided, Undefined
from geometry_core.cas.numbers.domain import power_by_logarithm, power_by_squaring
from geometry_core.expressions.tree import RootOf

# Numbers stay out of z3 as long as possible, so that exponents and zeros can be recognised.
RealTerm: TypeAlias = Fraction | z3.ArithRef

_MAX_EXPONENT = 60
_BELOW_PI = "3.14159265358979323846"
_ABOVE_PI = "3.141592653589793238469"


def to_z3(term: RealTerm) -> z3.ArithRef:
    return z3.RealVal(str(term)) if isinstance(term, Fraction) else term


def _is_number(term: RealTerm, number: int) -> bool:
    return isinstance(term, Fraction) and term == number


def _multiply(a: RealTerm, b: RealTerm) -> RealTerm:
    if _is_number(a, 0) or _is_number(b, 1):
        return a
    if _is_number(b, 0) or _is_number(a, 1):
        return b
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        return a * b
    return to_z3(a) * to_z3(b)


def _add(a: RealTerm, b: RealTerm) -> RealTerm:
    if _is_number(a, 0):
        return b
    if _is_number(b, 0):
        return a
    if isinstance(a, Fraction) and isinstance(b, Fraction):
        return a + b
    return to_z3(a) + to_z3(b)


@dataclass(frozen=True, eq=False)
class Z3Scalar:
    """The number (real + i·imaginary) / denominator."""

    real: RealTerm
    imaginary: RealTerm = Fraction(0)
    denominator: RealTerm = Fraction(1)

    def __add__(self, other: "Z3Scalar") -> "Z3Scalar":
        if not isinstance(other, Z3Scalar):
            return NotImplemented

        def numerator(a: RealTerm, b: RealTerm) -> RealTerm:
            return _add(_multiply(a, other.denominator), _multiply(b, self.denominator))

        return Z3Scalar(
            numerator(self.real, other.real),
            numerator(self.imaginary, other.imaginary),
            _multiply(self.denominator, other.denominator),
        )

    def __mul__(self, other: "Z3Scalar") -> "Z3Scalar":
        if not isinstance(other, Z3Scalar):
            return NotImplemented
        return Z3Scalar(
            _add(_multiply(self.real, other.real), -_multiply(self.imaginary, other.imaginary)),
            _add(_multiply(self.real, other.imaginary), _multiply(self.imaginary, other.real)),
            _multiply(self.denominator, other.denominator),
        )

    def __neg__(self) -> "Z3Scalar":
        return Z3Scalar(-self.real, -self.imaginary, self.denominator)

    def __sub__(self, other: "Z3Scalar") -> "Z3Scalar":
        return self + -other

    @property
    def is_real(self) -> bool:
        """True only if the imaginary part is the number 0."""
        return _is_number(self.imaginary, 0)

    @property
    def sign_term(self) -> z3.ArithRef:
        """A polynomial with the same sign as the real part."""
        return to_z3(_multiply(self.real, self.denominator))

    @property
    def vanishes(self) -> z3.BoolRef:
        return z3.And(to_z3(self.real) == 0, to_z3(self.imaginary) == 0)

    @property
    def has_denominator(self) -> z3.BoolRef:
        """The constraint that the denominator is not zero."""
        return to_z3(self.denominator) != 0

    @property
    def absolute_numerator(self) -> z3.ArithRef:
        """The numerator of the absolute value of the real part, over the same denominator."""
        return z3.If(self.sign_term >= 0, to_z3(self.real), -to_z3(self.real))


class _Auxiliary(NamedTuple):
    variable: z3.ArithRef
    is_new: bool  # Its defining constraints have yet to be stated.


class Z3Domain:
    """Implements `ScalarDomain`, and collects the constraints that its scalars rely on."""

    def __init__(self, is_complex: bool) -> None:
        self.is_complex = is_complex
        # These define the auxiliary variables. They can be met whatever the other variables are.
        self.definitions: list[z3.BoolRef] = []
        # These say where the formulas evaluated so far have a value. The caller resets the list.
        self.domain_conditions: list[z3.BoolRef] = []
        self.variables: dict[str, Z3Scalar] = {}
        # Whether the constraints allow more than the mathematics does, so a model may be spurious.
        self.is_relaxed = False
        self.has_signed_powers = False  # Some base may be negative, so its power's sign is open.
        self._exponential_points = [(self.number(0), self.number(1))]  # pairs (x, eˣ)
        self._auxiliaries: dict[tuple[str, ...], z3.ArithRef] = {}

    def _auxiliary(self, function: str, x: Z3Scalar) -> _Auxiliary:
        """The variable for a function of x. Arguments that expand alike share one."""
        expanded = (
            z3.simplify(to_z3(part), som=True, sort_sums=True)
            for part in (x.real, x.imaginary, x.denominator)
        )
        key = function, *(part.sexpr() for part in expanded)
        is_new = key not in self._auxiliaries
        if is_new:
            self._auxiliaries[key] = z3.Real(f"!{len(self._auxiliaries)}")
        return _Auxiliary(self._auxiliaries[key], is_new)

    def number(self, value: Fraction | int) -> Z3Scalar:
        return Z3Scalar(Fraction(value))

    def variable(self, name: str, kind: str) -> Z3Scalar:
        if kind == "integer":
            self.is_relaxed = True  # It is treated as real.
        imaginary = z3.Real(f"{name}'") if kind == "complex" else Fraction(0)
        return self.variables.setdefault(name, Z3Scalar(z3.Real(name), imaginary))

    def constant(self, name: str) -> Z3Scalar:
        if name == "i":
            return Z3Scalar(Fraction(0), Fraction(1))
        pi = z3.Real("!pi")
        self.definitions += [pi > z3.RealVal(_BELOW_PI), pi < z3.RealVal(_ABOVE_PI)]
        return Z3Scalar(pi)

    def rational(self, x: Z3Scalar) -> Fraction | None:
        if isinstance(x.real, Fraction) and isinstance(x.denominator, Fraction) and x.is_real:
            return x.real / x.denominator
        return None

    def is_zero(self, x: Z3Scalar) -> bool:
        return _is_number(x.real, 0) and x.is_real

    def inverse(self, x: Z3Scalar) -> Z3Scalar:
        if self.is_zero(x):
            raise Undefined(DIVISION_BY_ZERO)
        if value := self.rational(x):
            return Z3Scalar(1 / value)
        self.domain_conditions.append(z3.Not(x.vanishes))
        if x.is_real:
            return Z3Scalar(x.denominator, denominator=x.real)
        norm = _add(_multiply(x.real, x.real), _multiply(x.imaginary, x.imaginary))
        return Z3Scalar(
            _multiply(x.real, x.denominator), -_multiply(x.imaginary, x.denominator), norm
        )

    def power(self, x: Z3Scalar, exponent: int) -> Z3Scalar:
        if exponent > _MAX_EXPONENT:
            raise Undecided
        return power_by_squaring(x, exponent, self.number(1))

    def general_power(self, x: Z3Scalar, exponent: Z3Scalar) -> Z3Scalar:
        """|x|ᵘ, times (−1)ᵘ if x is negative. That is left open: 1, −1, or 0 for no value."""
        base = self.rational(x)
        if self.is_complex or (base is not None and base > 0):
            return power_by_logarithm(self, x, exponent)
        self.has_signed_powers = True
        condition_count = len(self.domain_conditions)
        magnitude = power_by_logarithm(self, self._absolute_value(x), exponent)
        del self.domain_conditions[condition_count:]  # The logarithm's condition excludes x = 0.
        parity, is_new = self._auxiliary("parity", exponent)
        if is_new:
            self.definitions.append(z3.Or(parity == 1, parity == -1, parity == 0))
        self.domain_conditions += [
            z3.Implies(x.sign_term < 0, parity != 0),
            z3.Implies(x.sign_term == 0, exponent.sign_term > 0),
        ]
        return magnitude * Z3Scalar(z3.If(x.sign_term > 0, 1, z3.If(x.sign_term < 0, parity, 0)))

    def root(self, x: Z3Scalar, index: int, is_norm: bool = False) -> Z3Scalar:
        """An auxiliary r with r^index = x. Among complex numbers, √x is ir for a negative x."""
        is_even = index % 2 == 0
        may_be_imaginary = self.is_complex and not is_norm and is_even
        if not (is_norm or x.is_real) or (may_be_imaginary and index > 2):
            return self._complex_root(x, index)
        root, is_new = self._auxiliary(f"root {index}", x)
        radicand = x.absolute_numerator if may_be_imaginary else to_z3(x.real)
        equation = root**index * to_z3(x.denominator) == radicand
        if not is_even:
            if is_new:
                self.definitions.append(z3.Implies(x.has_denominator, equation))
            return Z3Scalar(root)
        is_defined = z3.And(x.has_denominator, may_be_imaginary or x.sign_term >= 0)
        if is_new:
            self.definitions += [root >= 0, z3.Implies(is_defined, equation)]
        self.domain_conditions.append(is_defined)
        if may_be_imaginary:
            return Z3Scalar(z3.If(x.sign_term >= 0, root, 0), z3.If(x.sign_term >= 0, 0, root))
        return Z3Scalar(root)

    def _complex_root(self, x: Z3Scalar, index: int) -> Z3Scalar:
        """The principal square root. Higher roots raise `Undecided`."""
        if index > 2:
            raise Undecided
        real, is_new = self._auxiliary("re", x)
        imaginary = self._auxiliary("im", x).variable
        root = Z3Scalar(real, imaginary)
        if is_new:
            is_principal = z3.Or(real > 0, z3.And(real == 0, imaginary >= 0))
            is_root = z3.Implies(x.has_denominator, (root * root - x).vanishes)
            self.definitions += [is_principal, is_root]
        return root

    def conjugate(self, x: Z3Scalar) -> Z3Scalar:
        return Z3Scalar(x.real, -x.imaginary, x.denominator)

    def function(self, name: str, x: Z3Scalar) -> Z3Scalar:
        """|x| is encoded exactly. Of any other function, only a few true facts are stated."""
        if name == "abs":
            return self._absolute_value(x)
        if self.is_complex or name == "factorial":
            raise Undecided
        value, is_new = self._auxiliary(name, x)
        self.is_relaxed = True
        match name:
            case "exp":
                if is_new:
                    self._add_exponential_point(x, Z3Scalar(value))
                self.definitions.append(value > 0)
            case "ln":
                if is_new:
                    self._add_exponential_point(Z3Scalar(value), x)
                self.domain_conditions.append(x.sign_term > 0)
            case "sin" | "cos":
                self.definitions.append(value**2 <= 1)
            case "arcsin":
                self.domain_conditions.append((self.number(1) - x * x).sign_term >= 0)
        return Z3Scalar(value)

    def _absolute_value(self, x: Z3Scalar) -> Z3Scalar:
        if x.is_real:
            return Z3Scalar(x.absolute_numerator, denominator=x.denominator)
        square = x * self.conjugate(x)
        return self.root(Z3Scalar(square.real, denominator=square.denominator), 2, is_norm=True)

    def _add_exponential_point(self, x: Z3Scalar, y: Z3Scalar) -> None:
        """Record that y = eˣ, by stating that the curve rises between this and each other point."""
        for other_x, other_y in self._exponential_points:
            are_defined = z3.And(
                y.sign_term > 0, other_y.sign_term > 0, x.has_denominator, other_x.has_denominator
            )
            run = (x - other_x).sign_term
            rise = (y - other_y).sign_term
            is_rising = z3.And((run > 0) == (rise > 0), (run < 0) == (rise < 0))
            self.definitions.append(z3.Implies(are_defined, is_rising))
        self._exponential_points.append((x, y))

    def root_of(self, tree: RootOf, coefficients: list[Z3Scalar]) -> Z3Scalar:
        raise Undecided
