"""Conversion of numerical values to short trees, to show a pupil a counterexample."""

from fractions import Fraction
from typing import NamedTuple

from flint import arb

from geometry_core.cas.numbers.blades import ORIGIN, basis_blades
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scale_tree
from geometry_core.cas.numbers.values import BallValue
from geometry_core.expressions.tree import ONE, Grid, Node, Sym, decimal, to_node, total

UNPRINTABLE = Sym("…")  # stands for a product of points, which has no short form

_DIGITS_READ = 45
_DIGITS_MATCHED = 35  # A fraction that agrees to this many digits is taken to be the value.
_MAX_DENOMINATOR = 1_000
_MAX_EXACT = 10**30
_MIN_PLAIN_DECIMAL = Fraction(1, 10**9)
_MAX_PLAIN_DECIMAL = 10**12
_DECIMAL_PLACES = 3
_E1, _E2 = 0b01, 0b10


class PrintedValue(NamedTuple):
    tree: Node
    is_exact: bool  # as opposed to rounded


def ball_to_tree(value: BallValue, system: NumberSystem) -> PrintedValue:
    """Write each coordinate as a simple fraction if it seems to be one, and otherwise round it."""
    if isinstance(value, Matrix):
        rows = [[ball_to_tree(cell, system) for cell in row] for row in value.rows]
        grid = Grid(tuple(tuple(cell.tree for cell in row) for row in rows), len(rows) == 1)
        return PrintedValue(grid, all(cell.is_exact for row in rows for cell in row))
    if isinstance(value, Multivector) and value.has_points:
        if set(value.parts) <= {_E1, _E2, ORIGIN} and value[ORIGIN] == 1:
            return ball_to_tree(Matrix(value.scalars, [[value[_E1], value[_E2]]]), system)
        return PrintedValue(UNPRINTABLE, is_exact=True)
    if isinstance(value, Multivector):
        units = {0: ONE, **system.units}
        parts = [(ball_to_tree(value[b], system), units[b]) for b in basis_blades(value.signature)]
    else:
        parts = [
            (_real_to_tree(value.real), ONE),
            (_real_to_tree(value.imag), system.imaginary_unit),
        ]
    tree = total(scale_tree(part.tree, unit) for part, unit in parts)
    return PrintedValue(tree, all(part.is_exact for part, _ in parts))


def _real_to_tree(x: arb) -> PrintedValue:
    middle = Fraction(0) if x.contains(0) else Fraction(x.mid().str(_DIGITS_READ, radius=False))
    guess = middle.limit_denominator(_MAX_DENOMINATOR)
    if abs(guess - middle) <= abs(middle) / 10**_DIGITS_MATCHED and abs(guess) < _MAX_EXACT:
        return PrintedValue(to_node(guess), is_exact=True)
    if _MIN_PLAIN_DECIMAL <= abs(middle) < _MAX_PLAIN_DECIMAL:
        leading_zeros = len(str(int(1 / abs(middle)))) - 1
        return PrintedValue(decimal(middle, _DECIMAL_PLACES + leading_zeros), is_exact=False)
    digits, _, exponent = abs(x).mid().str(_DECIMAL_PLACES + 1, radius=False).partition("e")
    mantissa = Fraction(digits) if middle > 0 else -Fraction(digits)
    scientific = decimal(mantissa, _DECIMAL_PLACES) * to_node(10) ** int(exponent or 0)
    return PrintedValue(scientific, is_exact=False)
