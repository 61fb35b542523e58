"""The base class for checking one kind of link, and the check of "=", which every kind allows."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from geometry_core.algebra.chain.mistakes import diagnose
from geometry_core.algebra.common.counterexamples import describe_counterexample
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.results import Proved
from geometry_core.cas.normal_forms.forms import NormalForms
from geometry_core.expressions.tree import Relation
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.verdicts import Status


class LinkRejection(NamedTuple):
    message: str
    mistake: str = "false"
    status: Status = "false"


@dataclass(frozen=True)
class LinkContext:
    """What a link is checked against."""

    assumptions: Assumptions  # the givens, and what Let lines have defined
    deadline: Deadline
    earlier: tuple[Relation, ...] = ()  # the links of the lines accepted so far


class LinkChecker(ABC):
    """Making one raises `ReadError` if its kind of link has no meaning in the number system."""

    signs: str  # those that a line may use
    skill: str

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        self.setting = setting
        self.goal = goal
        self.forms = NormalForms(setting.assumptions)

    @abstractmethod
    def refute(self, link: Relation, context: LinkContext) -> LinkRejection | None:
        """Why the link is false, or None if it is proved. Raises `Undecided` if it is neither."""

    def check_line(
        self, links: Sequence[Relation], reason: str, context: LinkContext
    ) -> LinkRejection | None:
        """None if the line is accepted. The reason that it gives is not looked at here."""
        for link in links:
            if rejection := self.refute(link, context):
                return rejection
        return None


def refute_equation(link: Relation, context: LinkContext) -> LinkRejection | None:
    assumptions, deadline = context.assumptions, context.deadline
    result = equality.decide_equality(assumptions, link.left, link.right, deadline)
    if isinstance(result, Proved):
        return None
    slug, advice = diagnose(assumptions, link.left, link.right, result, deadline)
    system = assumptions.system
    evidence = describe_counterexample(result, system, "your line", "what it follows")
    return LinkRejection(f"{evidence} {advice}".strip(), slug)
