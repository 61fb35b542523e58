"""An attempt after some of its lines."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from geometry_core.geometry.deduction.setting import Drawn, GeometrySetting, drawn_angles
from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS, Incidence, paths_of
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Statement,
    atoms,
    is_directed,
    letters_of,
    points_of,
)


@dataclass(frozen=True, eq=False)
class ProofState:
    setting: GeometrySetting
    knowledge: Knowledge
    names: Scope
    drawn: Drawn
    count: int = 0  # of lines, rejected ones included
    labels: dict[int, int] = field(default_factory=dict)  # the line that each number cites
    accepted: frozenset[int] = frozenset()
    stated: tuple[Atom, ...] = ()  # by the accepted lines that are not constructions
    position: tuple[Atom, ...] = ()  # what those lines read from the figure

    @classmethod
    def blank(cls, setting: GeometrySetting) -> "ProofState":
        return cls(setting, setting.knowledge, setting.problem.scope, setting.drawn)

    @property
    def figure(self) -> Figure:
        return self.knowledge.figure

    @cached_property
    def scope(self) -> Scope:
        return replace(self.names, angles_at=lambda v: drawn_angles(v, self.drawn, self.knowledge))

    def counting(self, label: int | None) -> "ProofState":
        """One more line, which so far establishes nothing."""
        number = self.count + 1
        labels = {number: number, **self.labels, number if label is None else label: number}
        return replace(self, count=number, labels=labels)

    def citing(self, lines: set[int]) -> str:
        """The end of a line that cites these, by the numbers that the student gave them."""
        ordered = sorted(self.labels.items(), key=lambda pair: pair[0] != pair[1])
        labels = {line: label for label, line in ordered}
        numbers = ", ".join(str(labels.get(line, line)) for line in sorted(lines))
        return f" from {numbers}" if numbers else ""

    def accepting(
        self,
        statements: tuple[Statement, ...],
        position: tuple[Atom, ...] = (),
        figure: Figure | None = None,
    ) -> "ProofState":
        """The last line counted is accepted. With a new figure, it is a construction."""
        said = atoms(statements)
        known = [Known(atom, frozenset({self.count}), figure is not None) for atom in said]
        return replace(
            self,
            knowledge=self.knowledge.extended(known, figure),
            names=self.names.including(statements),
            drawn=self.drawn | drawn_by(statements),
            accepted=self.accepted | {self.count},
            stated=(*self.stated, *said) if figure is None else self.stated,
            position=(*self.position, *position),
        )

    @cached_property
    def unstated(self) -> list[Atom]:
        """The parts of a goal to be proved that no accepted line states yet."""
        missing = []
        for statement in self.setting.goal:
            parts = atoms([statement])
            open_parts = [part for part in parts if not self.states(part)]
            if len(parts) > 1:
                open_parts = _unlinked(parts, open_parts)
            missing += open_parts
        # That a cyclic quadrilateral is a quadrilateral goes without saying.
        if not all(map(is_position, self.setting.goal)):
            return [m for m in missing if not (is_position(m) and self.figure.holds(m))]
        return missing

    @cached_property
    def is_complete(self) -> bool:
        if (sought := self.setting.sought) is None:
            return not self.unstated
        return any(self._gives_value(atom, sought) for atom in self.stated)

    def states(self, goal: Atom) -> bool:
        return any(self.is_same(atom, goal) for atom in self.stated)

    def is_same(self, atom: Atom, goal: Atom) -> bool:
        naming = self.knowledge.naming
        if naming.says_same(atom, goal):
            if isinstance(atom, Equation) and isinstance(goal, Equation) and is_directed(goal):
                # Modulo 180°, twice an equation says less than the equation.
                mine, theirs = (naming.polynomial(equation) for equation in (atom, goal))
                return all(abs(mine[term]) == abs(theirs[term]) for term in theirs)
            return not isinstance(goal, Fact) or self.figure.holds(goal)
        if not all(isinstance(a, Fact) and a.kind in INCIDENCE_KINDS for a in (atom, goal)):
            return False
        alone = Incidence.of(paths_of(atom), self.figure)
        is_trivial = replace(alone, stated=()).covers(goal)
        return not is_trivial and alone.covers(goal) and self.figure.holds(goal)

    def _gives_value(self, atom: Atom, sought: Expression) -> bool:
        if not isinstance(atom, Equation):
            return False
        for side, value in ((atom.left, atom.right), (atom.right, atom.left)):
            letters = self.setting.problem.in_terms_of
            is_value = not points_of(value) and set(letters_of(value)) <= set(letters)
            if is_value and not self.knowledge.naming.polynomial(Equation(side, sought)):
                return True
        return False


def _unlinked(parts: list[Atom], open_parts: list[Atom]) -> list[Atom]:
    """A chain a = b = c is stated once its members are all linked, not every pair of them."""
    groups: dict[Expression, set[Expression]] = {}
    missing: list[Atom] = []
    for part in sorted(parts, key=open_parts.__contains__):
        assert isinstance(part, Equation)
        left, right = (groups.setdefault(side, {side}) for side in (part.left, part.right))
        if left is not right:
            missing += [part] * (part in open_parts)
            left |= right
            groups.update(dict.fromkeys(right, left))
    return missing
