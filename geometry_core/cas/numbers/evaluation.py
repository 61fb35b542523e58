"""The value of a tree in a number system, over whichever scalars are given."""

from fractions import Fraction
from functools import reduce
from itertools import combinations
from operator import add, mul

from geometry_core.cas.numbers import calculus, scalars
from geometry_core.cas.numbers.hypercomplex import ORIGIN, Multivector, blades
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.number_system import IDENTITY, SCALAR_KINDS, NumberSystem
from geometry_core.cas.numbers.scalars import PastLimit, Scalars, Senseless, Undefined, Value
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
    rational,
)
from geometry_core.expressions.vector_products import INFIX, POSTFIX

_MOST_REPEATS = 2_000  # for the power of a matrix or a multivector


def coordinates(value: Value) -> list[Value]:
    """The scalars that must all vanish for the value to."""
    if isinstance(value, Matrix):
        return [part for cell in value.cells for part in coordinates(cell)]
    return list(value.parts.values()) if isinstance(value, Multivector) else [value]


class Evaluator:
    def __init__(self, system: NumberSystem, numbers: Scalars) -> None:
        self.system, self.numbers = system, numbers
        self.letters: dict[str, Value] = {}
        self.divides_by_length = False  # to make a unit, which keeps exact degrees low

    def __call__(self, tree: Node) -> Value:
        match tree:
            case Num(value):
                return self.numbers.number(value)
            case Sym(name):
                if name not in self.letters:
                    self.letters[name] = self._letter(name)
                return self.letters[name]
            case Add(terms):
                return reduce(_sum, map(self, terms))
            case Neg(inner):
                return -self(inner)
            case Mul(factors):
                return reduce(mul, map(self, factors))
            case Div():
                return self._quotient(tree)
            case Pow(base, exponent):
                return self._power(base, exponent)
            case Call(_, arguments):
                return self._call(tree) if arguments else self._bare(tree)
            case Grid(rows):
                return self._matrix([list(map(self, row)) for row in rows])
            case Derivative():
                return self(calculus.unfolded(tree, self.system))
            case RootOf(coefficients):
                return self.numbers.root_of(tree, list(map(self, coefficients)))
            case Integral():
                raise Senseless("An integral can stand only in the working of an Integrate task.")
        raise Senseless("± stands for two values, and here there must be one.")

    def difference(self, first: Node, second: Node) -> Value:
        """0 serves for a zero matrix, and a matrix of one entry for a number."""
        left, right = (_unwrapped(self(side)) for side in (first, second))
        for own, other in ((left, right), (right, left)):
            if isinstance(own, Matrix) and not isinstance(other, Matrix):
                if not all(map(self.numbers.is_zero, coordinates(other))):
                    raise Senseless("One side of this is a matrix, and the other is a number.")
                return own
        return _sum(left, -right)

    def multivector(self, value: Value) -> Multivector:
        if (found := self._made({}).like(value)) is None:
            raise Senseless("That cannot be done to a matrix.")
        return found

    def _made(self, parts: dict[int, Value]) -> Multivector:
        return Multivector(self.numbers, self.system.signature, parts, self.system.geometry)

    def _matrix(self, rows: list[list[Value]]) -> Matrix:
        if any(isinstance(cell, Matrix) for row in rows for cell in row):
            raise Senseless("An entry of a matrix cannot be a matrix itself.")
        return Matrix(self.numbers, rows)

    def _letter(self, name: str) -> Value:
        system, kind = self.system, self.system.kind(name)
        if name in system.definitions:
            return self(system.definitions[name])
        if kind in SCALAR_KINDS:
            return self.numbers.letter(name, kind)
        if kind == "matrix":
            side = range(system.matrix_size)
            return self._matrix([[self(Sym(f"{name}.{r}{c}")) for c in side] for r in side])
        places = (
            system.vector_blades if kind.endswith(("vector", "point")) else blades(system.signature)
        )
        is_projected = kind.startswith("unit") and not self.divides_by_length
        parts = [self(Sym(f"{name}.{n}")) for n in range(len(places) - is_projected)]
        if kind.startswith("unit") and self.divides_by_length:
            length = self.numbers.root(reduce(add, map(mul, parts, parts)), 2, is_norm=True)
            parts = [part * self.numbers.inverse(length) for part in parts]
        elif is_projected:
            # Stereographic projection reaches every point of the sphere but one.
            one, square = self.numbers.number(1), reduce(add, map(mul, parts, parts))
            scale = self.numbers.inverse(square + one)
            parts = [(part + part) * scale for part in parts] + [(square - one) * scale]
        found = self._made(dict(zip(places, parts, strict=True)))
        return self._point(found) if kind == "point" else found

    def _point(self, place: Multivector) -> Multivector:
        system, one = self.system, self.numbers.number(1)
        if not set(place.parts) <= set(system.vector_blades):
            raise Senseless("point(a) is the point at the end of an ordinary vector a.")
        if system.geometry == "conformal":
            far = place.inner(place)[0] * self.numbers.number(Fraction(1, 2))
            return place + self._made({1 << system.dimension: far, 2 << system.dimension: one})
        return place + self._made({ORIGIN: one}) if system.geometry == "ring" else place

    def _of_vectors(self, name: str, parts: list[Multivector]) -> Value:
        first, *others = parts
        if name in ("point", "reverse"):
            return self._point(first) if name == "point" else first.reverse()
        if name == "minors":
            pairs = combinations({*first.parts, *others[0].parts}, 2)
            row = [first[a] * others[0][b] - first[b] * others[0][a] for a, b in pairs]
            return Matrix(self.numbers, [row or [self.numbers.number(0)]])
        if name in ("dot", "wedge"):
            return reduce(Multivector.inner if name == "dot" else Multivector.outer, parts)
        whole = (1 << len(self.system.signature)) - 1
        if name == "cross":
            if self.system.dimension != 3 or any(set(part.parts) - {1, 2, 4} for part in parts):
                raise Senseless("× is for two vectors in space.")
            first, whole = first.outer(others[0]), 7
        return first * self._made({whole: self.numbers.number(1)}).reverse()

    def _bare(self, tree: Call) -> Value:
        system, numbers = self.system, self.numbers
        if tree.name.rstrip("'") in system.functions:
            return self._call(tree)
        for blade, unit in system.units.items():
            if unit == tree:
                return self._made({blade: numbers.number(1)})
        if tree == IDENTITY:
            return Matrix.identity(numbers, system.matrix_size)
        if tree == EULER:
            return numbers.function("exp", numbers.number(1))
        return numbers.constant("pi" if tree == PI else "i")

    def _inverse(self, value: Value) -> Value:
        is_scalar = not isinstance(value, Matrix | Multivector)
        return self.numbers.inverse(value) if is_scalar else value.inverse()

    def _quotient(self, tree: Div) -> Value:
        top, bottom = (_plain(self(part)) for part in (tree.numerator, tree.denominator))
        is_two_sided = all(isinstance(part, Matrix | Multivector) for part in (top, bottom))
        if (
            is_two_sided
            and not self.system.divides_on_the_right
            and tree.numerator != tree.denominator
        ):
            over, under = (f"({write(part)})" for part in (tree.numerator, tree.denominator))
            raise Senseless(
                f"The order of factors matters here, so this division could mean {over}{under}⁻¹ "
                f"or {under}⁻¹{over}. Write the one that you mean."
            )
        return top * self._inverse(bottom)

    def _power(self, base: Node, exponent: Node) -> Value:
        numbers, share = self.numbers, rational(exponent)
        if base == EULER:
            return self._function("exp", _plain(self(exponent)))
        value = _plain(self(base))
        if share is None:
            growth = _plain(self(exponent))
            if isinstance(growth, Matrix | Multivector):
                raise Senseless("An exponent must be a number.")
            if (share := numbers.rational(growth)) is None:
                return self._real_power(value, growth)
        is_scalar = not isinstance(value, Matrix | Multivector)
        most = scalars.MOST_EXPONENT if is_scalar else _MOST_REPEATS
        if max(abs(share.numerator), share.denominator) > most:
            raise PastLimit(f"An exponent may be {most:,} at most.")
        if not is_scalar:
            return self._power_of_many(value, share)
        if share <= 0 and numbers.is_zero(value):
            raise Undefined(scalars.DIVISION if share else "it raises 0 to the power 0")
        value = numbers.root(value, share.denominator) if share.denominator > 1 else value
        return numbers.power(numbers.inverse(value) if share < 0 else value, abs(share.numerator))

    def _power_of_many(self, value: Matrix | Multivector, share: Fraction) -> Value:
        if share.denominator == 1:
            return value ** int(share)
        if share.denominator == 2 and self.system.has_ijk and isinstance(value, Multivector):
            length = self._length(value)
            bisector = value + length
            root = bisector * self.numbers.inverse(self._root(bisector[0] + bisector[0]))
            return root**share.numerator
        return self._real_power(value, self.numbers.number(share))

    def _real_power(self, value: Value, exponent: Value) -> Value:
        numbers = self.numbers
        if not isinstance(value, Matrix | Multivector):
            return numbers.function("exp", exponent * numbers.function("ln", value))
        if not self.system.has_ijk or isinstance(value, Matrix):
            raise Senseless("Only whole powers of this can be taken.")
        axis = self._length(value.vector())
        slope = numbers.function("arctan", value[0] * numbers.inverse(axis))
        angle = (numbers.constant("pi") * numbers.number(Fraction(1, 2)) - slope) * exponent
        turn = value.vector() * (numbers.function("sin", angle) * numbers.inverse(axis))
        size = self._real_power(self._length(value), exponent)
        return (turn + numbers.function("cos", angle)) * size

    def _root(self, square: Value) -> Value:
        system = self.system
        is_norm = system.has_ijk or system.is_complex or system.geometry in ("vectors", "ring")
        return self.numbers.root(square, 2, is_norm=is_norm)

    def _length(self, value: Value) -> Value:
        if isinstance(value, Multivector):
            return self._root(value.norm())
        return self._function("abs", value)

    def _function(self, name: str, value: Value) -> Value:
        if isinstance(value, Matrix | Multivector):
            raise Senseless(f"Here {name} can be taken of numbers only.")
        return self.numbers.function(name, value)

    def _call(self, tree: Call) -> Value:
        name = tree.name
        if name.rstrip("'") in self.system.functions:
            return self(calculus.applied(tree, self.system))
        if name in calculus.REWRITTEN:
            return self(calculus.REWRITTEN[name](*tree.arguments))
        if name in (*INFIX, *POSTFIX, "point", "minors"):
            return self._of_vectors(name, [self.multivector(self(p)) for p in tree.arguments])
        value = _plain(self(tree.arguments[0]))
        if isinstance(value, Matrix):
            return self._of_matrix(name, value)
        if name in ("abs", "T"):
            return self._length(value)
        if name == "U":
            return value * self.numbers.inverse(self._length(value))
        if name in ("det", "tr", "transpose"):
            return value
        if name in ("S", "V", "K", "Re", "Im", "conj", "rev", "norm"):
            return self._part(name, value)
        return self._function(name, value)

    def _part(self, name: str, value: Value) -> Value:
        numbers = self.numbers
        if self.system.signature:
            whole = self.multivector(value)
            if name in ("S", "Re", "norm"):
                return whole.norm() if name == "norm" else whole[0]
            changes = {"V": whole.vector, "Im": whole.vector, "rev": whole.reverse}
            return changes.get(name, whole.conjugate)()
        other, half = numbers.conjugate(value), numbers.number(Fraction(1, 2))
        if name == "Im":
            return (other - value) * half * numbers.constant("i")
        return {"Re": (value + other) * half, "norm": value * other}.get(name, other)

    def _of_matrix(self, name: str, value: Matrix) -> Value:
        if name in ("det", "abs"):
            return value.determinant()
        if name in ("tr", "transpose"):
            return value.trace() if name == "tr" else value.transpose()
        if name in ("conj", "K"):
            return value.mapped(lambda cell: self._part("conj", cell))
        if name == "norm":
            return reduce(add, (self._part("norm", cell) for cell in value.cells))
        raise Senseless(f"{name} cannot be taken of a matrix.")


def _plain(value: Value) -> Value:
    """A multivector that has only a scalar part, as that scalar."""
    return value[0] if isinstance(value, Multivector) and set(value.parts) <= {0} else value


def _unwrapped(value: Value) -> Value:
    return value.rows[0][0] if isinstance(value, Matrix) and value.size == (1, 1) else value


def _sum(first: Value, second: Value) -> Value:
    is_richer = isinstance(second, Matrix | Multivector) and not isinstance(first, Matrix)
    return second + first if is_richer else first + second
