"""What the prover returns: the auxiliary points and the steps of a proof, before any wording."""

from dataclasses import dataclass

from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.step import Accepted, RuleInstance
from geometry_core.geometry.terms.statements import Atom, Points, points_of

AuxiliaryPoint = tuple[str, tuple[Atom, ...]]  # a name, and the statements that define the point
# Later points may be defined by earlier ones. Until the points are added to a figure, their names
# are only placeholders.
AuxiliaryPoints = tuple[AuxiliaryPoint, ...]


@dataclass(frozen=True)
class PlanStep:
    """One line of a proof."""

    number: int  # by which later steps refer to it
    statement: Atom
    step: Accepted | None  # None for a fact that is known already, and has only to be stated
    instance: RuleInstance | None = None  # of the rule, unless the step is by algebra

    @property
    def points(self) -> Points:
        """The points of the statement and of its premises."""
        premises = self.step.premises if self.step else ()
        return points_of(self.statement, *premises)

    @property
    def rests_on(self) -> set[int]:
        """The numbers of the lines that it uses."""
        if self.step is None:
            return set()
        return {number for known in self.step.used for number in known.lines}

    def as_known(self) -> Known:
        return Known(self.statement, frozenset({self.number}), is_given=False)


@dataclass(frozen=True)
class Plan:
    """A proof. Its length is its number of lines."""

    points: AuxiliaryPoints  # to be defined first
    steps: tuple[PlanStep, ...]
    points_to_retry: AuxiliaryPoints = ()  # worth trying first in a later search on this problem

    def __len__(self) -> int:
        return len(self.points) + len(self.steps)


def next_line_number(knowledge: Knowledge) -> int:
    return 1 + max((number for known in knowledge.written for number in known.lines), default=0)
