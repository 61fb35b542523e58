"""Follows an author's model solution from wherever a student is, under the student's names."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from string import ascii_lowercase

from geometry_core.geometry.deduction.checking.checker import judge
from geometry_core.geometry.deduction.checking.resolved_lines import resolve_line
from geometry_core.geometry.deduction.hints.plan_replay import PlannedLine
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.incidence import is_about_incidence
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.matching.rule_matcher import RuleMatcher
from geometry_core.geometry.prover.auxiliary_points import fresh_name
from geometry_core.geometry.prover.plans import AuxiliaryPoints
from geometry_core.geometry.reading.printer import write_all, write_construction
from geometry_core.geometry.terms.statements import (
    Chain,
    Expression,
    Fact,
    Quantity,
    Statement,
    atoms,
    letters_of,
    points_of,
    rename,
    replace_quantities,
    sides_of,
)
from geometry_core.protocol.deadline import Deadline

# For the points and variables that the author defines, the names that the student has for them.
_Renaming = dict[str, str]


@dataclass(frozen=True)
class _ModelStep:
    """A claim with its rule, or else the definition of one point or variable."""

    number: int  # of the author's line
    statements: tuple[Statement, ...]
    rule: Rule | None = None
    uses: tuple[int, ...] = ()
    defines: str = ""

    @cached_property
    def mentions(self) -> set[str]:
        return {*points_of(*self.statements), *letters_of(*self.statements)}

    @property
    def defines_variable(self) -> bool:
        return self.defines in letters_of(*self.statements)


class ModelSolution:
    """The accepted lines of a finished proof."""

    def __init__(self, steps: list[_ModelStep]) -> None:
        self._steps = steps
        self._definitions = [step for step in steps if step.defines]
        self._defined_names = {step.defines for step in self._definitions}

    @property
    def auxiliary_points(self) -> AuxiliaryPoints:
        return tuple(
            (step.defines, tuple(atoms(step.statements)))
            for step in self._definitions
            if step.defines[0].isupper()
        )

    def remaining_lines(self, state: ProofState, deadline: Deadline) -> list[PlannedLine] | None:
        """Accepted lines that finish the attempt: just those needed if they do, or else all."""
        renaming = self._match_definitions(state)
        needed = self._needed_steps(state, renaming)
        if lines := _write_steps(needed, state, renaming, deadline):
            return lines
        return _write_steps(self._steps, state, renaming, deadline)

    def _match_definitions(self, state: ProofState) -> _Renaming:
        """Find the author's points and variables among those that the student has already."""
        renaming: _Renaming = {}
        for step in self._definitions:
            unmatched = (step.mentions & self._defined_names) - set(renaming)
            if unmatched != {step.defines}:
                continue  # It is defined from something that the student does not have.
            parents = {renaming.get(name, name) for name in step.mentions - {step.defines}}
            candidates = state.scope.letters if step.defines_variable else state.figure.points
            for candidate in candidates:
                if candidate in parents:
                    continue
                trial = {**renaming, step.defines: candidate}
                definition = atoms(_rename_all(step.statements, trial))
                is_true = all(map(state.figure.holds, definition))
                if is_true and state.knowledge.support_all(definition) is not None:
                    renaming = trial
                    break
        return renaming

    def _needed_steps(self, state: ProofState, renaming: _Renaming) -> list[_ModelStep]:
        """The steps that the last one rests on, short of whatever the student has shown."""
        undefined = self._defined_names - set(renaming)
        needed_numbers = {self._steps[-1].number}
        needed_names: set[str] = set()
        needed = []
        for step in reversed(self._steps):
            claims = atoms(_rename_all(step.statements, renaming))
            if step.defines:
                is_needed = step.defines in needed_names
            elif undefined.isdisjoint(step.mentions) and all(map(state.has_stated, claims)):
                is_needed = False
            else:
                # A fact of incidence renames rays and angles without ever being cited.
                is_needed = step.number in needed_numbers or any(
                    is_about_incidence(claim, state.figure.is_solid) for claim in claims
                )
            if is_needed:
                needed.append(step)
                needed_numbers.update(step.uses)
                needed_names |= step.mentions
        return needed[::-1]


def read_model_solution(blank: ProofState, lines: Sequence[str]) -> ModelSolution | None:
    """Check the author's lines. The result is None unless they finish the exercise."""
    steps = []
    state = blank
    for text in lines:
        verdict, after = judge(state, text)
        if verdict.status == "ok":
            line = resolve_line(state, text).line
            if line.builds:
                steps += _definitions_between(state, after)
            else:
                rule = next(rule for rule in state.setting.rules if rule.slug == verdict.rule)
                steps.append(_ModelStep(after.line_count, line.statements, rule, verdict.uses))
        if after.is_complete:
            return ModelSolution(steps)
        state = after
    return None


def _definitions_between(before: ProofState, after: ProofState) -> list[_ModelStep]:
    """One step for each point or variable that a line added, read from the figure's ancestry."""
    steps = []
    figure = after.figure
    while figure is not before.figure and figure.parent:
        key = next(name for name in figure.system.names if name not in figure.parent.system.names)
        # The figure keeps the variable x under the key "=x".
        steps.append(_ModelStep(after.line_count, figure.definition, defines=key.removeprefix("=")))
        figure = figure.parent
    return steps[::-1]


def _rename_all(statements: Sequence[Statement], renaming: _Renaming) -> list[Statement]:
    """Unlike `rename`, this renames variables too, and takes chains."""

    def rename_quantity(quantity: Quantity) -> Expression:
        return Quantity(quantity.kind, tuple(renaming.get(name, name) for name in quantity.points))

    def rename_statement(statement: Statement) -> Statement:
        if isinstance(statement, Fact):
            return rename(statement, renaming)
        sides = [replace_quantities(side, rename_quantity) for side in sides_of(statement)]
        return Chain(tuple(sides)) if isinstance(statement, Chain) else type(statement)(*sides)

    return list(map(rename_statement, statements))


def _write_steps(
    steps: list[_ModelStep], state: ProofState, matched: _Renaming, deadline: Deadline
) -> list[PlannedLine] | None:
    """Lines for the steps that the student lacks, or None unless they finish the proof."""
    renaming = dict(matched)
    lines = []
    for step in steps:
        deadline.check()
        if step.rule:
            statements = _rename_all(step.statements, renaming)
            if all(map(state.has_stated, atoms(statements))):
                continue
            line = _write_claim(statements, step.rule, state, deadline)
        elif step.defines in renaming:
            continue
        else:
            renaming[step.defines] = _unused_name(step, state)
            line = _write_definition(step, renaming)
        verdict, state = judge(state, line.text)
        if verdict.status != "ok":
            return None
        lines.append(line)
        if state.is_complete:
            return lines
    return None


def _unused_name(step: _ModelStep, state: ProofState) -> str:
    """The author's name for what the step defines, or another if the student has used that one."""
    name = step.defines
    if step.defines_variable:
        candidates = (name, *reversed(ascii_lowercase))
        return next(each for each in candidates if each not in state.scope.letters)
    taken = state.figure.points
    return fresh_name(taken, name, atoms(step.statements)) if name in taken else name


def _write_definition(step: _ModelStep, renaming: _Renaming) -> PlannedLine:
    definition = tuple(atoms(_rename_all(step.statements, renaming)))
    if step.defines_variable:
        return PlannedLine(f"Let {write_all(definition)}", definition)
    point = renaming[step.defines]
    return PlannedLine(write_construction(point, definition), definition, point)


def _write_claim(
    statements: list[Statement], rule: Rule, state: ProofState, deadline: Deadline
) -> PlannedLine:
    """The claim with its citations: just the lines that it uses if they suffice, or else all."""
    uncited = f"{write_all(statements)} by {rule.name}"
    citing_all = uncited + state.citation_suffix(state.accepted)
    verdict, _ = judge(state, citing_all)
    citing_used = uncited + state.citation_suffix(verdict.uses)
    verdict, _ = judge(state, citing_used)
    text = citing_used if verdict.status == "ok" else citing_all

    # The step only supplies the words of the hint.
    claims = atoms(statements)
    outcome = RuleMatcher(state.knowledge, state.setting.bars, deadline).justify(claims[0], [rule])
    step = outcome if isinstance(outcome, Accepted) else Accepted(claims[0], rule)
    return PlannedLine(text, tuple(claims), step=step)
