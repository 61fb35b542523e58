"""Turns the prover's plans into lines, and lets none through that the checker has not accepted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from geometry_core.kernel.incidence import is_about_incidence
from geometry_core.kernel.rules import CHAPTERS, RULES
from geometry_core.kernel.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.kernel.step import Accepted, Instance
from geometry_core.language.statements import Atom, Fact, Points, points_of
from geometry_core.language.writing import write, write_construction
from geometry_core.methods.deduction.finding import Finder
from geometry_core.methods.deduction.goals import NoSolution, goals_of
from geometry_core.methods.deduction.judging import judge
from geometry_core.methods.deduction.refuting import coordinates
from geometry_core.methods.deduction.state import State
from geometry_core.methods.interface import Proof
from geometry_core.prover.additions import Recipe
from geometry_core.prover.deadline import Deadline, OutOfTime
from geometry_core.prover.explaining import Move
from geometry_core.prover.network import Task
from geometry_core.prover.search import Plan, plans

_RESTATING = (
    GIVEN,
    REFLEXIVE,
    *(r for r in RULES.values() if r.is_definition),
    EARLIER,
    ALGEBRA,
    FIGURE,
)


@dataclass(frozen=True)
class Written:
    """A line that the checker has accepted."""

    text: str
    statements: tuple[Atom, ...]
    point: str = ""  # the one that it constructs
    step: Accepted | None = None


def task_for(state: State, deadline: Deadline) -> Task:
    allowed = state.setting.allowed
    return Task(
        allowed, state.drawn, deadline, for_experts=bool(allowed & set(CHAPTERS["Contest"]))
    )


class Solver:
    def __init__(self, blank: State) -> None:
        self._blank = blank
        self._recipes: list[Recipe] = []
        self._proofs: dict[bool, list[Written]] = {}

    def solve(
        self, state: State | None, deadline: Deadline, auxiliary: bool = True, jobs: int = 1
    ) -> list[Written] | None:
        """The rest of a proof, from a blank page by default. Raises `NoSolution` or `OutOfTime`."""
        state = state or self._blank
        if state is self._blank and auxiliary in self._proofs:
            return self._proofs[auxiliary]
        task, remembered = task_for(state, deadline), self._remembered(state, deadline)
        for plan in plans(state.knowledge, goals_of(state), task, auxiliary, remembered, jobs):
            if lines := _replay(state, plan, deadline):
                if plan.recipe and plan.recipe not in self._recipes:
                    self._recipes.append(plan.recipe)
                if state is self._blank:
                    self._proofs[auxiliary] = lines
                return lines
        return None

    def _remembered(self, state: State, deadline: Deadline) -> Iterator[Recipe]:
        """Points that served before. A figure cluttered by the student is the harder to search."""
        if not self._recipes and state.figure is not self._blank.figure:
            self.solve(self._blank, deadline)
        yield from list(self._recipes)

    def prove(self, statement: str, timeout: float, auxiliary: bool, jobs: int) -> Proof:
        try:
            lines = self.solve(self._blank, Deadline.after(timeout), auxiliary, jobs)
        except NoSolution as refuted:
            return Proof("false", counterexample=coordinates(self._blank.figure, refuted.instance))
        except OutOfTime:
            lines = None
        if lines is None:
            return Proof("unproved")
        body = "".join(f"  {number}. {line.text}\n" for number, line in enumerate(lines, 1))
        return Proof(
            "proved",
            tuple(line.text for line in lines),
            tuple(line.text for line in lines if line.point),
            f"{statement}\nProof:\n{body}",
        )


def _replay(state: State, plan: Plan, deadline: Deadline) -> list[Written] | None:
    """The plan's lines as the checker accepts them, without those that nothing uses."""
    moves = _used(plan.moves, state)
    named = {name for move in moves for name in _points(move)}
    lines = []
    for point, definition in reversed(plan.points):
        named |= set(points_of(*definition)) if point in named else set()
    for point, definition in (pair for pair in plan.points if pair[0] in named):
        text = write_construction(point, definition)
        verdict, state = judge(state, text)
        if verdict.status != "ok":
            return None
        lines.append(Written(text, definition, point))
    numbers: dict[int, int] = {}
    for move in moves:
        deadline.check()
        if not (found := _line_for(state, move, numbers) or _restated(state, move, deadline)):
            return None
        line, state = found
        numbers[move.number] = state.count
        lines.append(line)
        if state.is_complete:
            return lines
    return None


def _points(move: Move) -> Points:
    return points_of(move.statement, *(move.step.premises if move.step else ()))


def _used(moves: Sequence[Move], state: State) -> list[Move]:
    """The moves that the goal rests on. Those that put points in line may rename its angles."""
    needed, kept = {moves[-1].number}, []
    for move in reversed(moves):
        said = move.statement
        renames = isinstance(said, Fact) and said.kind in ("collinear", "between", "coincide")
        is_goal = said in state.unstated or move.step is None
        if move.number in needed or renames or is_goal:
            kept.append(move)
            needed |= (
                {n for item in move.step.used for n in item.lines}
                if move.step
                else {other.number for other in moves}
            )
    return kept[::-1]


def _line_for(state: State, move: Move, numbers: dict[int, int]) -> tuple[Written, State] | None:
    if move.step is None:
        return None
    used = {numbers.get(n, n) for item in move.step.used if not item.is_given for n in item.lines}
    return _tried(state, move.step, [used, used | _naming_lines(state)], move.instance)


def _restated(state: State, move: Move, deadline: Deadline) -> tuple[Written, State] | None:
    finder = Finder(state.knowledge, deadline)
    for rule in (*([move.step.rule] if move.step else []), *_RESTATING):
        step = finder.justify(move.statement, [rule]) if rule in state.setting.allowed else None
        if isinstance(step, Accepted):
            used = {line for item in step.used if not item.is_given for line in item.lines}
            every = used | _naming_lines(state)
            # A fact that has only to be said has usually just got its name from such a line.
            if found := _tried(state, step, [used or set(sorted(every)[-1:]), every]):
                return found
    return None


def _naming_lines(state: State) -> set[int]:
    written = (item for item in state.knowledge.written if not item.is_given)
    return {line for item in written if is_about_incidence(item.atom) for line in item.lines}


def _tried(
    state: State, step: Accepted, citations: list[set[int]], instance: Instance | None = None
) -> tuple[Written, State] | None:
    for cited in citations:
        text = f"{write(step.claim)} by {step.rule.name}{state.citing(cited)}"
        verdict, after = judge(state, text, instance)
        if verdict.status == "ok":
            return Written(text, (step.claim,), step=step), after
    return None
