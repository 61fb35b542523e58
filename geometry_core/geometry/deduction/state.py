"""An attempt at a proof after some of its lines, and whether it has reached the goal.

Lines are numbered from 1 in the order in which they were typed, rejected ones included. A student
may also give a line a label, as in "(3) AB = AC", by which later lines cite it.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from geometry_core.geometry.deduction.assumptions import check_claims
from geometry_core.geometry.deduction.setting import DrawnSegments, GeometrySetting, drawn_angles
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
    declared: Scope  # the points, variables and circles that have been named
    drawn: DrawnSegments
    line_count: int = 0
    labels: dict[int, int] = field(default_factory=dict)  # from what is cited to a line's number
    accepted: frozenset[int] = frozenset()  # the numbers of the accepted lines
    stated: tuple[Atom, ...] = ()  # by the accepted lines that are not definitions
    position_facts: tuple[Atom, ...] = ()  # what those lines read from the figure
    unplaced: tuple[str, ...] = ()  # new points whose place rests on an inequality not shown

    @classmethod
    def blank(cls, setting: GeometrySetting) -> "ProofState":
        return cls(setting, setting.knowledge, setting.problem.scope, setting.drawn)

    @property
    def figure(self) -> Figure:
        return self.knowledge.figure

    @cached_property
    def scope(self) -> Scope:
        """What the names in the next line may mean."""
        return replace(
            self.declared, angles_at=lambda vertex: drawn_angles(vertex, self.drawn, self.knowledge)
        )

    def count_line(self, label: int | None) -> "ProofState":
        """The state with one more line, which so far establishes nothing."""
        number = self.line_count + 1
        # A line can be cited by its number, unless another line has taken that as its label.
        labels = {number: number, **self.labels}
        labels[number if label is None else label] = number
        return replace(self, line_count=number, labels=labels)

    def accept_claim(
        self, statements: tuple[Statement, ...], position_facts: tuple[Atom, ...]
    ) -> "ProofState":
        """The state in which the last line counted has proved these statements.

        Raises `ReadError` if they assume what has not been shown.
        """
        check_claims(atoms(statements), self.knowledge, self.setting, self.unplaced)
        return self._accept(statements, position_facts, new_figure=None)

    def accept_definition(self, statements: tuple[Statement, ...], figure: Figure) -> "ProofState":
        """The state in which the last line counted has added to the figure, by this definition."""
        return self._accept(statements, (), figure)

    def _accept(
        self,
        statements: tuple[Statement, ...],
        position_facts: tuple[Atom, ...],
        new_figure: Figure | None,
    ) -> "ProofState":
        """Add the statements to what is known. With a new figure, they are a definition."""
        is_definition = new_figure is not None
        new_atoms = atoms(statements)
        line = frozenset({self.line_count})
        # Like a given, a definition may be used without being cited.
        known = [Known(atom, line, is_given=is_definition) for atom in new_atoms]
        return replace(
            self,
            knowledge=self.knowledge.extended(known, new_figure),
            declared=self.declared.including(statements),
            drawn=self.drawn | drawn_by(statements),
            accepted=self.accepted | line,
            stated=self.stated if is_definition else (*self.stated, *new_atoms),
            position_facts=(*self.position_facts, *position_facts),
        )

    def citation_suffix(self, numbers: Iterable[int]) -> str:
        """Text such as " from 2, 5" that cites these lines, by the student's labels if any."""
        labels_last = sorted(self.labels.items(), key=lambda pair: pair[0] != pair[1])
        label_of = {number: label for label, number in labels_last}
        cited = ", ".join(str(label_of.get(number, number)) for number in sorted(numbers))
        return f" from {cited}" if cited else ""

    @cached_property
    def open_goals(self) -> list[Atom]:
        """The parts of a goal to be proved that no accepted line states yet."""
        missing = []
        for statement in self.setting.goal:
            parts = atoms([statement])
            unstated = [part for part in parts if not self.has_stated(part)]
            missing += _missing_links(parts, unstated) if len(parts) > 1 else unstated
        if all(map(is_position, self.setting.goal)):
            return missing
        # That a cyclic quadrilateral is a quadrilateral goes without saying.
        return [atom for atom in missing if not (is_position(atom) and self.figure.holds(atom))]

    @cached_property
    def is_complete(self) -> bool:
        sought = self.setting.sought
        if sought is None:
            return not self.open_goals
        return any(self._gives_value(atom, sought) for atom in self.stated)

    def has_stated(self, goal: Atom) -> bool:
        return any(self.is_same(atom, goal) for atom in self.stated)

    def is_open_goal(self, atom: Atom) -> bool:
        return any(self.is_same(atom, goal) for goal in self.open_goals)

    def is_same(self, atom: Atom, goal: Atom) -> bool:
        """Does stating the atom count as stating the goal?"""
        canonicalizer = self.knowledge.canonicalizer
        if not canonicalizer.says_same(atom, goal):
            return self._includes_incidence(atom, goal)
        if isinstance(atom, Equation) and isinstance(goal, Equation) and is_directed(goal):
            # Modulo 180°, twice an equation says less than the equation.
            stated = canonicalizer.polynomial(atom)
            wanted = canonicalizer.polynomial(goal)
            return all(abs(stated[term]) == abs(wanted[term]) for term in wanted)
        return not isinstance(goal, Fact) or self.figure.holds(goal)

    def _includes_incidence(self, atom: Atom, goal: Atom) -> bool:
        """As "A, B, C, D are collinear" includes "A, B, D are collinear"."""
        if not all(isinstance(a, Fact) and a.kind in INCIDENCE_KINDS for a in (atom, goal)):
            return False
        from_atom = Incidence.of(paths_of(atom), self.figure)
        is_trivial = replace(from_atom, stated=()).covers(goal)
        return not is_trivial and from_atom.covers(goal) and self.figure.holds(goal)

    def _gives_value(self, atom: Atom, sought: Expression) -> bool:
        """Does it equate the quantity sought to a number, or to a formula in allowed variables?"""
        if not isinstance(atom, Equation):
            return False
        if is_directed(atom) and not is_directed(sought):
            return False  # A directed angle fixes the ordinary one only up to sign and half-turns.
        allowed_variables = set(self.setting.problem.in_terms_of)
        for side, value in ((atom.left, atom.right), (atom.right, atom.left)):
            is_value = not points_of(value) and set(letters_of(value)) <= allowed_variables
            if is_value and not self.knowledge.canonicalizer.polynomial(Equation(side, sought)):
                return True
        return False


def _missing_links(equations: list[Atom], unstated: list[Atom]) -> list[Atom]:
    """The unstated equations that it takes to link all the members of a chain a = b = c.

    This is Kruskal's algorithm, with the stated equations taken first.
    """
    components: dict[Expression, set[Expression]] = {}
    missing: list[Atom] = []
    for equation in sorted(equations, key=lambda equation: equation in unstated):
        assert isinstance(equation, Equation)
        left = components.setdefault(equation.left, {equation.left})
        right = components.setdefault(equation.right, {equation.right})
        if left is right:
            continue
        if equation in unstated:
            missing.append(equation)
        left |= right
        components.update(dict.fromkeys(right, left))
    return missing
