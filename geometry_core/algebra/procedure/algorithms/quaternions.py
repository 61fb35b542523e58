"""What the procedures on quaternions share. It holds no procedure of its own.

A quaternion is a multivector whose parts 0 to 3 are those of 1, i, j and k. The parts may hold
variables, so the same type serves for a polynomial in a real x with quaternion coefficients.
"""

from collections.abc import Callable, Sequence

from geometry_core.algebra.procedure.worksheet import UnsuitableGivens, Worksheet
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.values import ExactMultivector

Quaternion = ExactMultivector

# The names of the four real parts of an unknown quaternion x.
PART_NAMES = ("x0", "x1", "x2", "x3")
# The hint for every entry that is the value of a polynomial at a quaternion.
EVALUATION_HINT = (
    "Expand first. Then put each power of the quaternion to the right of its coefficient."
)


def given_quaternion(sheet: Worksheet, name: str) -> Quaternion:
    """A given that is free of the main variable."""
    return sheet.multivector(sheet.given_constant(name))


def given_function(sheet: Worksheet, name: str) -> Callable[[Quaternion], Quaternion]:
    """A given formula as a function of a quaternion, which takes the place of the real x."""
    tree = sheet.given_tree(name)
    variables = sheet.evaluate.variables

    def evaluate_at(x: Quaternion) -> Quaternion:
        variables[sheet.variable] = x
        value = sheet.evaluate(tree)
        del variables[sheet.variable]
        if isinstance(value, Matrix):
            raise UnsuitableGivens(f"{name} must be a quaternion")
        return sheet.multivector(value)

    return evaluate_at


def parts_of_quaternion(q: Quaternion) -> list[Scalar]:
    return [q[blade] for blade in range(4)]


def quaternion_from_parts(sheet: Worksheet, parts: Sequence[Scalar | int]) -> Quaternion:
    return sheet.multivector(0).with_parts(enumerate(sheet.exact(part) for part in parts))


def is_real(q: Quaternion) -> bool:
    return not q.vector().parts


def are_similar(p: Quaternion, q: Quaternion) -> bool:
    """Is q = hph⁻¹ for some h? That is so just when their real parts and norms agree."""
    return p[0] == q[0] and p.squared_norm() == q.squared_norm()


def value_at(sheet: Worksheet, polynomial: Quaternion, q: Quaternion) -> Quaternion:
    """The polynomial's value, with each power of q to the right of its coefficient."""
    return sheet.multivector(sheet.ring.evaluate(polynomial, q))
