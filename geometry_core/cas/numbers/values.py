"""The types that the value of a formula can have, and functions that narrow them."""

from typing import TypeAlias

from flint import acb

from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers.domain import ScalarT
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix
from geometry_core.cas.numbers.multivectors import Multivector

# What `Evaluator[ScalarT]` returns.
ValueOver: TypeAlias = ScalarT | Multivector[ScalarT] | Matrix[ScalarT]

BallValue: TypeAlias = ValueOver[acb]
ExactValue: TypeAlias = ValueOver[Scalar]
ExactMultivector: TypeAlias = Multivector[Scalar]
ExactMatrix: TypeAlias = Matrix[Scalar]
ExactNumber: TypeAlias = Scalar | Multivector[Scalar]  # any exact value but a matrix


def coordinates(value: ValueOver[ScalarT]) -> list[ScalarT]:
    """The scalars that a value is made of. It is zero exactly when they all are."""
    if isinstance(value, Matrix):
        parts: list[ScalarT] = []
        for cell in value.cells:
            parts += cell.parts.values() if isinstance(cell, Multivector) else [cell]
        return parts
    if isinstance(value, Multivector):
        return list(value.parts.values())
    return [value]


def unwrap_scalar(value: ValueOver[ScalarT]) -> ValueOver[ScalarT]:
    """Turn a multivector that has only a scalar part into that scalar, and leave all else."""
    if isinstance(value, Multivector) and value.is_scalar:
        return value[0]
    return value


def as_scalar(value: ValueOver[ScalarT]) -> ScalarT:
    """Narrow a value for an algorithm that works on scalars alone. Raises `Undecided` otherwise."""
    value = unwrap_scalar(value)
    if isinstance(value, Matrix | Multivector):
        raise Undecided
    return value
