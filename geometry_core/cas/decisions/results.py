"""Answers that several decision procedures share. Test for them with `isinstance`."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Proved:
    """The claim holds at every point that the assumptions allow."""


@dataclass(frozen=True)
class Unsatisfiable:
    """It is proved that no point meets the constraints."""


@dataclass(frozen=True)
class Unknown:
    """No point was found that meets the constraints, and it is not proved that there is none."""


@dataclass(frozen=True)
class CandidatePoint:
    """Values of the variables that may meet the constraints. They have still to be checked."""

    values: dict[str, Fraction]
