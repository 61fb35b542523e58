"""A rule is data. The checker, the prover, the rule book and the tests all read this one shape."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from geometry_core.geometry.kernel.incidence import flat_part
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.statement_reader import read_statement
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.terms.kinds import is_position, measure_of, pick
from geometry_core.geometry.terms.statements import (
    Atom,
    Fact,
    Points,
    atoms,
    is_directed,
    points_of,
    quantities,
)

Role = Literal["step", "variant", "directed", "means", "unfolds"]


@dataclass(frozen=True, eq=False)
class Rule:
    """Forms are written "premise; premise => conclusion; conclusion", in the students' language.

    Different letters may stand for one point. A premise about position is read from the figure,
    and so is the condition, always implied, that no angle or area named is flat.
    """

    name: str
    sentence: str
    steps: tuple[str, ...] = ()  # the first is pictured in the rule book
    aliases: str = ""  # separated by semicolons
    variants: tuple[str, ...] = ()  # further forms that students write and the prover needs not
    directed: tuple[str, ...] = ()  # steps that the prover takes only in directed angles
    means: tuple[str, ...] = ()  # what a known fact says by definition; the first premise is it
    unfolds: tuple[str, ...] = ()  # a premise that counts as known once its definition is
    corollary_of: tuple[str, ...] = ()
    converse_of: str = ""
    cost: float = 1.0  # the prover prefers elementary rules
    is_definition: bool = False
    in_space: bool = False  # it holds without its points being in one plane

    @cached_property
    def slug(self) -> str:
        return re.sub(r"[^a-z0-9]+", "-", self.name.lower().replace("'", "")).strip("-")

    @cached_property
    def names(self) -> tuple[str, ...]:
        return (self.name, *(alias.strip() for alias in self.aliases.split(";") if alias.strip()))

    @cached_property
    def forms(self) -> tuple["Form", ...]:
        return (*self.for_prover, *self._read("variant", self.variants))

    @cached_property
    def for_prover(self) -> tuple["Form", ...]:
        return (
            *self._read("step", self.steps),
            *self.tacit,
            *self._read("directed", self.directed),
        )

    @cached_property
    def tacit(self) -> tuple["Form", ...]:
        return (*self._read("means", self.means), *self._read("unfolds", self.unfolds))

    def _read(self, role: Role, texts: tuple[str, ...]) -> list["Form"]:
        forms = []
        for text in texts:
            before, after = (_statements(side) for side in text.split("=>"))
            stated = [p for p in before if not is_position(p)]
            for conclusion in after:
                position = [p for p in before if isinstance(p, Fact) and is_position(p)]
                position += _not_flat([*stated, conclusion])
                forms.append(Form(self, role, tuple(stated), tuple(position), conclusion))
        return forms


@dataclass(frozen=True, eq=False)
class Form:
    rule: Rule
    role: Role
    premises: tuple[Atom, ...]
    position: tuple[Fact, ...]
    conclusion: Atom

    @cached_property
    def variables(self) -> Points:
        return points_of(*self.premises, *self.position, self.conclusion)

    @cached_property
    def flat(self) -> tuple[Fact, ...]:
        """In space it needs these too. The figure never shows that points are in one plane."""
        needs = (
            map(flat_part, self.position)
            if self.rule.in_space
            else [Fact("coplanar", self.variables)]
        )
        return tuple(dict.fromkeys(fact for fact in needs if fact and len(set(fact.points)) > 3))

    @cached_property
    def is_spelling(self) -> bool:
        """Does it only relate two ways of writing one quantity, as an angle and its reflex are?"""
        named = quantities(self.conclusion)
        return len(named) > len(set(named)) == 1

    @cached_property
    def is_directed(self) -> bool:
        return any(map(is_directed, (*self.premises, self.conclusion)))


def _statements(text: str) -> list[Atom]:
    return [atom for part in text.split(";") if part.strip() for atom in _statement(part.strip())]


@cache
def _statement(text: str) -> list[Atom]:
    return atoms(read_statement(tokenize(text), Scope(stating_givens=True)))


def _not_flat(statements: list[Atom]) -> list[Fact]:
    straight = [set(s.points) for s in statements if isinstance(s, Fact) and s.kind == "between"]
    quantities_of = [quantity for statement in statements for quantity in quantities(statement)]
    corners: dict[frozenset[str], Points] = {
        frozenset(quantity.points): quantity.points
        for quantity in quantities_of
        if quantity.kind in ("angle", "area")
        and len(quantity.points) == 3
        and set(quantity.points) not in straight
    }
    for kind, points in quantities_of:
        if spec := measure_of(kind, len(points)):
            planes = pick(points, "012 123" if kind == "dihedral" else spec.planes)
            corners |= {frozenset(plane): plane for plane in planes}
    return [Fact("noncollinear", points) for points in corners.values()]
