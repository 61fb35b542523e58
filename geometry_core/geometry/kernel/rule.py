"""A rule of inference as data, in the one shape that the checker, prover and rule book all read."""

import re
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal

from geometry_core.geometry.kernel.incidence import implied_coplanarity
from geometry_core.geometry.terms.statements import (
    Atom,
    Fact,
    Points,
    is_directed,
    points_of,
    quantities,
)

# How a form is used:
#   "step"      as a line of a proof, by students and by the prover;
#   "variant"   as a line of a proof, by students only;
#   "directed"  as a line of a proof, by the prover only when it works in directed angles;
#   "means"     without a line: its conclusion is known as soon as its first premise is;
#   "unfolds"   without a line: its conclusion may serve as a premise once its premises are known.
Role = Literal["step", "variant", "directed", "means", "unfolds"]


@dataclass(frozen=True, eq=False)
class Rule:
    """A reason that a line may cite, with the inferences that it allows: its `forms`.

    A plain `Rule` has no forms. It names a reason that the kernel checks by itself, such as
    "given", or one that proves nothing, such as SSA. `rules.written_rule.WrittenRule` and
    `theorem.ProvedRule` supply forms.
    """

    name: str
    sentence: str  # the rule as it is put to students
    _: KW_ONLY
    aliases: str = ""  # other names, separated by semicolons
    corollary_of: tuple[str, ...] = ()  # barring a rule named here bars this one too
    converse_of: str = ""
    cost: float = 1.0  # the prover prefers cheap rules, which are the elementary ones
    is_definition: bool = False
    in_space: bool = False  # it holds without its points being in one plane

    @cached_property
    def slug(self) -> str:
        """The identifier under which the rule is stored and addressed."""
        return re.sub(r"[^a-z0-9]+", "-", self.name.lower().replace("'", "")).strip("-")

    @cached_property
    def names(self) -> tuple[str, ...]:
        return (self.name, *(alias.strip() for alias in self.aliases.split(";") if alias.strip()))

    @cached_property
    def forms(self) -> tuple["Form", ...]:
        """All its forms."""
        return ()

    @cached_property
    def for_prover(self) -> tuple["Form", ...]:
        """The forms that the prover applies."""
        return ()

    @cached_property
    def tacit(self) -> tuple["Form", ...]:
        """The forms that apply without a line of their own."""
        return ()


@dataclass(frozen=True, eq=False)
class Form:
    """One inference. Its points are variables, and two of them may stand for the same point."""

    rule: Rule
    role: Role
    premises: tuple[Atom, ...]  # these must be known
    position: tuple[Fact, ...]  # these are read from the figure
    conclusion: Atom
    corollary_of: tuple[str, ...] = ()  # barring a rule named here bars this form alone

    @cached_property
    def variables(self) -> Points:
        return points_of(*self.premises, *self.position, self.conclusion)

    @cached_property
    def coplanarity(self) -> tuple[Fact, ...]:
        """Its further premises in a solid, whose figure cannot show that points are coplanar."""
        if self.rule.in_space:
            needed = [implied_coplanarity(fact) for fact in self.position]
        else:
            needed = [Fact("coplanar", self.variables)]
        return tuple(dict.fromkeys(fact for fact in needed if fact and len(set(fact.points)) > 3))

    @cached_property
    def repeats_one_quantity(self) -> bool:
        """Does the conclusion name only one quantity, twice, as an angle and its reflex do?"""
        named = quantities(self.conclusion)
        return len(named) > 1 and len(set(named)) == 1

    @cached_property
    def is_directed(self) -> bool:
        return any(map(is_directed, (*self.premises, self.conclusion)))


@dataclass(frozen=True)
class Bars:
    """The rules that an exercise withholds, which no step may use under another rule's name.

    `rules.bars` says when a step does so.
    """

    barred: frozenset[Rule] = frozenset()  # by `Without:`, with their corollaries
    unlisted: frozenset[Rule] = frozenset()  # left out of `Using:`

    @cached_property
    def withheld(self) -> frozenset[Rule]:
        return self.barred | self.unlisted


NO_BARS = Bars()
