"""Evaluates formulas in floating point, as a check that shares only the parser with the engines.

A quaternion is represented by a complex 2 by 2 matrix, so that NumPy does its arithmetic.
"""

import cmath
from functools import reduce

import numpy as np

from geometry_core.expressions import tree
from geometry_core.expressions.parser import read_formula
from geometry_core.expressions.vocabulary import Vocabulary

ONE = np.eye(2, dtype=complex)
UNITS = {"i": np.diag([1j, -1j]), "j": np.array([[0, 1], [-1, 0]], complex)}
UNITS["k"] = UNITS["i"] @ UNITS["j"]

_CONSTANTS = {"pi": np.pi, "e": np.e}
_FUNCTIONS = {
    "sin": cmath.sin,
    "cos": cmath.cos,
    "tan": cmath.tan,
    "arcsin": cmath.asin,
    "arctan": cmath.atan,
    "exp": cmath.exp,
    "ln": cmath.log,
    "sqrt": cmath.sqrt,
    "cbrt": lambda z: np.cbrt(z.real),
    "abs": abs,
}
_SET_TOLERANCE = 1e-4


def complex_value(text, **variables):
    """The formula's value for these values of its variables. A list gives an array."""
    formula = read_formula(text, Vocabulary(frozenset(variables)))
    return _evaluate(formula, {"i": 1j, **variables}, one=1 + 0j)


def quaternion_value(text, **variables):
    """The formula's value as a 2 by 2 matrix. A matrix of quaternions gives a matrix of blocks.

    A variable may be given a number or a 2 by 2 matrix.
    """
    matrices = {name: value if np.ndim(value) else value * ONE for name, value in variables.items()}
    formula = read_formula(text, Vocabulary(frozenset(variables), operators=frozenset("SVT")))
    return _evaluate(formula, UNITS | matrices, one=ONE)


def _evaluate(node, variables, one):
    """`one` is the number 1 or the identity matrix, and decides which kind of value results."""
    is_quaternion = np.ndim(one) > 0
    operands = [_evaluate(child, variables, one) for child in tree.children(node)]
    match node:
        case tree.Num(value):
            return float(value) * one
        case tree.Sym(name):
            return variables[name]
        case tree.Add():
            return sum(operands)
        case tree.Neg():
            return -operands[0]
        case tree.Mul():
            return reduce(np.dot, operands)
        case tree.Div() if is_quaternion:
            return operands[0] @ np.linalg.inv(operands[1])
        case tree.Div():
            return operands[0] / operands[1]
        case tree.Pow(_, exponent) if is_quaternion:
            return np.linalg.matrix_power(operands[0], int(tree.as_rational(exponent)))
        case tree.Pow():
            return operands[0] ** operands[1]
        case tree.Grid(rows):
            width = len(rows[0])
            cells = [operands[start : start + width] for start in range(0, len(operands), width)]
            return np.block(cells) if is_quaternion else np.squeeze(cells)
        case tree.Call(name, ()):
            return _CONSTANTS[name] * one
        # These are Hamilton's scalar part, vector part and tensor, which is the length.
        case tree.Call("S"):
            return np.trace(operands[0]) / 2 * one
        case tree.Call("V"):
            return operands[0] - np.trace(operands[0]) / 2 * one
        case tree.Call("T"):
            return np.sqrt(np.linalg.det(operands[0])) * one
        case tree.Call("root"):
            return operands[0] ** (1 / operands[1])
    # Any other function takes a scalar, which for a quaternion is its matrix's first cell.
    argument = complex(np.ravel(operands[0])[0])
    return _FUNCTIONS[node.name](argument) * one


def polynomial_text(coefficients):
    """The polynomial in x with these coefficients, the leading one first."""
    powers = range(len(coefficients) - 1, -1, -1)
    return " + ".join(
        f"({coefficient})x^{power}" if power else f"({coefficient})"
        for coefficient, power in zip(coefficients, powers, strict=True)
    )


def same_set(first, second):
    """Is every number of each collection close to one of the other?"""

    def is_covered(numbers, others):
        return all(any(abs(a - b) < _SET_TOLERANCE for b in others) for a in numbers)

    return is_covered(first, second) and is_covered(second, first)
