"""Formulas in floating point, with quaternions as complex matrices: a check that shares only the
parser with the engines."""

import cmath
from functools import reduce

import numpy as np

import geometry_core as core
from geometry_core.expressions import tree
from geometry_core.expressions.parser import read_formula
from geometry_core.expressions.vocabulary import Vocabulary
from tests.geometry_core.helpers import follow_hints

ONE = np.eye(2, dtype=complex)
UNITS = {"i": np.diag([1j, -1j]), "j": np.array([[0, 1], [-1, 0]], complex)}
UNITS["k"] = UNITS["i"] @ UNITS["j"]
FUNCTIONS = {
    **{name: getattr(cmath, name) for name in ("sin", "cos", "tan", "sqrt", "exp")},
    **{"ln": cmath.log, "arctan": cmath.atan, "arcsin": cmath.asin, "abs": abs},
    "cbrt": lambda z: np.cbrt(z.real),
}


def number(text, **letters):
    return _value(read_formula(text, Vocabulary(frozenset(letters))), {"i": 1j, **letters}, 1 + 0j)


def quaternion(text, **letters):
    """Or, for a matrix of quaternions, the matrix of their blocks."""
    lifted = {name: v if np.ndim(v) else v * ONE for name, v in letters.items()}
    words = Vocabulary(frozenset(letters), operators=frozenset("SVT"))
    return _value(read_formula(text, words), UNITS | lifted, ONE)


def _value(node, letters, one):
    is_matrix = bool(np.ndim(one))
    parts = [_value(child, letters, one) for child in tree.children(node)]
    match node:
        case tree.Num(value):
            return float(value) * one
        case tree.Sym(name):
            return letters[name]
        case tree.Add():
            return sum(parts)
        case tree.Neg():
            return -parts[0]
        case tree.Mul():
            return reduce(np.dot, parts)
        case tree.Div():
            return parts[0] @ np.linalg.inv(parts[1]) if is_matrix else parts[0] / parts[1]
        case tree.Pow(_, exponent) if is_matrix:
            return np.linalg.matrix_power(parts[0], int(tree.as_rational(exponent)))
        case tree.Pow():
            return parts[0] ** parts[1]
        case tree.Grid(rows):
            cells = [parts[n : n + len(rows[0])] for n in range(0, len(parts), len(rows[0]))]
            return np.block(cells) if is_matrix else np.squeeze(cells)
        case tree.Call(name, ()):
            return {"pi": np.pi, "e": np.e}[name] * one
        case tree.Call("S" | "V" as name):
            scalar = np.trace(parts[0]) / 2 * one
            return scalar if name == "S" else parts[0] - scalar
        case tree.Call("T"):
            return np.sqrt(np.linalg.det(parts[0])) * one
        case tree.Call("root"):
            return parts[0] ** (1 / parts[1])
    return FUNCTIONS[node.name](complex(np.ravel(parts[0])[0])) * one


def entries(procedure, givens, extra=""):
    """What the hints write, by name."""
    lines = "".join(f"  {given}\n" for given in givens.split("; "))
    problem = core.read_problem(f"Procedure: {procedure}\nGiven:\n{lines}{extra}")
    return dict(line.split(" = ") for line in follow_hints(problem))


def named(found, stem):
    return [text for name, text in found.items() if name.rstrip("0123456789") == stem != name]


def polynomial(row):
    return " + ".join(
        f"({size})x^{power}" if power else f"({size})"
        for power, size in reversed(list(enumerate(row[::-1])))
    )


def same_set(first, second):
    def within(own, other):
        return all(min((abs(a - b) for b in other), default=1) < 1e-4 for a in own)

    return within(first, second) and within(second, first)
