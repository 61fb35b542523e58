"""Follows an author's model solution from wherever a student is, under the student's names."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from geometry_core.geometry.deduction.checker import judge, read_offer
from geometry_core.geometry.deduction.plan_replay import Written
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.incidence import is_about_incidence
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.prover.auxiliary_points import AuxiliaryPoints, fresh_name
from geometry_core.geometry.prover.search import Plan
from geometry_core.geometry.prover.traceback import PlanStep
from geometry_core.geometry.reading.printer import write_all, write_construction
from geometry_core.geometry.terms.statements import (
    Atom,
    Chain,
    Equation,
    Expression,
    Fact,
    Quantity,
    Statement,
    atoms,
    children,
    letters_of,
    points_of,
    rename,
    rewrite,
)
from geometry_core.protocol.deadline import Deadline

Names = dict[str, str]  # the student's for the author's points and letters


@dataclass(frozen=True)
class _Entry:
    """A claim with its rule, or else the definition of one point or letter."""

    number: int
    statements: tuple[Statement, ...]
    rule: Rule | None = None
    uses: tuple[int, ...] = ()
    defines: str = ""


class Model:
    def __init__(self, entries: list[_Entry]) -> None:
        self._entries = entries

    @classmethod
    def of(cls, state: ProofState, lines: Sequence[str]) -> "Model | None":
        """None unless the lines finish the exercise."""
        entries = []
        for line in lines:
            verdict, after = judge(state, line)
            if verdict.status == "ok":
                said = read_offer(state, line).line
                if said.builds:
                    entries += _definitions(state, after)
                else:
                    rule = next(r for r in state.setting.rules if r.slug == verdict.rule)
                    entries.append(_Entry(after.count, said.statements, rule, verdict.uses))
            if after.is_complete:
                return cls(entries)
            state = after
        return None

    @property
    def recipe(self) -> AuxiliaryPoints:
        made = (entry for entry in self._entries if entry.defines[:1].isupper())
        return tuple((entry.defines, tuple(atoms(entry.statements))) for entry in made)

    def rest(self, state: ProofState, deadline: Deadline) -> tuple[list[Written], Plan] | None:
        """The lines still wanted, each of them accepted, and the same as a plan."""
        names = self._made_already(state)
        for entries in (self._wanted(state, names), self._entries):
            if lines := _written(entries, state, dict(names), deadline):
                numbered = list(enumerate(lines, state.count + 1))
                points = tuple((line.point, line.statements) for line in lines if line.point)
                moves = (
                    PlanStep(n, line.step.claim, line.step) for n, line in numbered if line.step
                )
                return lines, Plan(points, tuple(moves))
        return None

    def _made_already(self, state: ProofState) -> Names:
        names: Names = {}
        own = {entry.defines for entry in self._entries}
        for entry in (entry for entry in self._entries if entry.defines):
            named = {*points_of(*entry.statements), *letters_of(*entry.statements)}
            if (named & own) - set(names) != {entry.defines}:
                continue
            is_letter = entry.defines in letters_of(*entry.statements)
            parents = {names.get(name, name) for name in named - {entry.defines}}
            choices = state.scope.letters if is_letter else state.figure.points
            for old in (name for name in choices if name not in parents):
                meant = atoms(_renamed(entry.statements, {**names, entry.defines: old}))
                if all(map(state.figure.holds, meant)) and (
                    state.knowledge.support_all(meant) is not None
                ):
                    names[entry.defines] = old
                    break
        return names

    def _wanted(self, state: ProofState, names: Names) -> list[_Entry]:
        """What the last line rests on, short of whatever the student has shown."""
        unmade = {entry.defines for entry in self._entries} - set(names)
        numbers, named, kept = {self._entries[-1].number}, set[str](), []
        for entry in reversed(self._entries):
            mentions = {*points_of(*entry.statements), *letters_of(*entry.statements)}
            said = atoms(_renamed(entry.statements, names))
            if entry.defines:
                is_wanted = entry.defines in named
            elif not mentions & unmade and all(map(state.states, said)):
                is_wanted = False
            else:
                is_wanted = entry.number in numbers or any(
                    is_about_incidence(atom, state.figure.is_solid) for atom in said
                )
            if is_wanted:
                kept.append(entry)
                numbers.update(entry.uses)
                named |= mentions
        return kept[::-1]


def _definitions(before: ProofState, after: ProofState) -> list[_Entry]:
    found, figure = [], after.figure
    while figure is not before.figure and figure.parent:
        name = next(n for n in figure.system.names if n not in figure.parent.system.names)
        found.append(_Entry(after.count, figure.definition, defines=name.removeprefix("=")))
        figure = figure.parent
    return found[::-1]


def _renamed(statements: Sequence[Statement], names: Names) -> list[Statement]:
    def quantity(old: Quantity) -> Expression:
        return Quantity(old.kind, tuple(names.get(name, name) for name in old.points))

    def statement(old: Statement) -> Statement:
        if isinstance(old, Fact):
            return rename(old, names)
        parts = [rewrite(part, quantity) for part in children(old)]
        return Chain(tuple(parts)) if isinstance(old, Chain) else type(old)(*parts)

    return list(map(statement, statements))


def _written(
    entries: list[_Entry], state: ProofState, names: Names, deadline: Deadline
) -> list[Written] | None:
    lines = []
    for entry in entries:
        deadline.check()
        if entry.defines in names:
            continue
        if entry.defines:
            names[entry.defines] = _free_name(entry, state)
        statements = _renamed(entry.statements, names)
        said = tuple(atoms(statements))
        if entry.rule and all(map(state.states, said)):
            continue
        if entry.rule:
            line = _claim(statements, entry.rule, state, deadline)
        elif isinstance(said[0], Equation) and names[entry.defines] in letters_of(said[0]):
            line = Written(f"Let {write_all(said)}", said)
        else:
            point = names[entry.defines]
            line = Written(write_construction(point, said), said, point)
        verdict, state = judge(state, line.text)
        if verdict.status != "ok":
            return None
        lines.append(line)
        if state.is_complete:
            return lines
    return None


def _free_name(entry: _Entry, state: ProofState) -> str:
    name, letters = entry.defines, state.scope.letters
    if name in letters_of(*entry.statements):
        return next(c for c in (name, *ascii_lowercase[::-1]) if c not in letters)
    taken = state.figure.points
    return fresh_name(taken, name, atoms(entry.statements)) if name in taken else name


def _claim(
    statements: list[Statement], rule: Rule, state: ProofState, deadline: Deadline
) -> Written:
    said: list[Atom] = atoms(statements)
    text = f"{write_all(statements)} by {rule.name}"
    everything = state.citing(set(state.accepted))
    used = state.citing(set(judge(state, text + everything)[0].uses))
    text += used if judge(state, text + used)[0].status == "ok" else everything
    step = RuleMatcher(state.knowledge, deadline).justify(said[0], [rule])
    return Written(
        text, tuple(said), step=step if isinstance(step, Accepted) else Accepted(said[0], rule)
    )
