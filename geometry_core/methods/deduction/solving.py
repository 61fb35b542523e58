"""Turns the prover's plans into lines, and lets none through that the checker has not accepted."""

from collections.abc import Iterator
from dataclasses import dataclass

from geometry_core.algebra.recognition import expression_of, recognise
from geometry_core.kernel.incidence import is_about_incidence
from geometry_core.kernel.rule import Rule
from geometry_core.kernel.rules import RULES
from geometry_core.kernel.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.kernel.step import Accepted
from geometry_core.language.statements import Atom, Equation, Fact, points_of, quantities
from geometry_core.language.writing import write, write_construction
from geometry_core.methods.deduction.finding import Finder
from geometry_core.methods.deduction.judging import judge
from geometry_core.methods.deduction.state import State
from geometry_core.methods.interface import Proof
from geometry_core.prover.deadline import Deadline, OutOfTime
from geometry_core.prover.explaining import Move
from geometry_core.prover.network import Task
from geometry_core.prover.search import Definition, Plan, plans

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


class NoSolution(Exception):
    """The goal is false, or the quantity sought has no one value."""


class Solver:
    def __init__(self, blank: State) -> None:
        self._blank = blank
        self._recipes: list[tuple[Definition, ...]] = []
        self._proofs: dict[bool, list[Written]] = {}

    def solve(
        self, state: State, deadline: Deadline, auxiliary: bool = True
    ) -> list[Written] | None:
        """The rest of a proof. Raises `NoSolution` or `OutOfTime`."""
        if state is self._blank and auxiliary in self._proofs:
            return self._proofs[auxiliary]
        task = Task(state.setting.allowed, state.drawn, deadline)
        for plan in plans(
            state.knowledge, _goals(state), task, auxiliary, self._remembered(state, deadline)
        ):
            if lines := _replay(state, plan, deadline):
                if plan.recipe and plan.recipe not in self._recipes:
                    self._recipes.append(plan.recipe)
                if state is self._blank:
                    self._proofs[auxiliary] = lines
                return lines
        return None

    def _remembered(self, state: State, deadline: Deadline) -> Iterator[tuple[Definition, ...]]:
        """Points that served before. A figure cluttered by the student is the harder to search."""
        if not self._recipes and state.figure is not self._blank.figure:
            self.solve(self._blank, deadline)
        yield from list(self._recipes)

    def prove(self, statement: str, timeout: float, auxiliary: bool) -> Proof:
        try:
            lines = self.solve(self._blank, Deadline.after(timeout), auxiliary)
        except NoSolution:
            return Proof("false")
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


def _goals(state: State) -> list[Atom]:
    figure, sought = state.figure, state.setting.sought
    if sought is None:
        if not all(map(figure.holds, state.unstated)):
            raise NoSolution
        return state.unstated
    kinds = {quantity.kind for quantity in quantities(sought)}
    value = figure.value(sought) % 180 if "directed" in kinds else figure.value(sought)
    if "directed" not in kinds and not figure.is_fixed(sought):
        raise NoSolution
    if (exact := recognise(value)) is None:
        return []
    is_angle = kinds <= {"angle", "directed"} and "/∠" not in write(sought)
    return [Equation(sought, expression_of(exact, is_angle))]


def _replay(state: State, plan: Plan, deadline: Deadline) -> list[Written] | None:
    """The plan's lines as the checker accepts them, without those that nothing uses."""
    lines = _accepted(state, plan, deadline)
    while lines and len(fewer := _used(lines, state.count)) < len(lines):
        moves = tuple(Move(line.statements[0], line.step.rule) for line in fewer if line.step)
        points = tuple(
            point for point in plan.points if any(point[0] == line.point for line in fewer)
        )
        if not (shorter := _accepted(state, Plan(points, moves), deadline)):
            break
        lines = shorter
    return lines


def _accepted(state: State, plan: Plan, deadline: Deadline) -> list[Written] | None:
    lines = []
    for point, definition in plan.points:
        text = write_construction(point, definition)
        verdict, state = judge(state, text)
        if verdict.status != "ok":
            return None
        lines.append(Written(text, definition, point))
    for move in plan.moves:
        deadline.check()
        if state.is_complete:
            break
        if state.states(move.statement):
            continue
        if not (found := _line_for(state, move, deadline)):
            return None
        line, state = found
        lines.append(line)
    return lines if state.is_complete else None


def _line_for(state: State, move: Move, deadline: Deadline) -> tuple[Written, State] | None:
    rules: list[Rule] = [*([move.rule] if move.rule else []), *_RESTATING]
    finder = Finder(state.knowledge, deadline)
    for rule in (rule for rule in rules if rule in state.setting.allowed):
        if isinstance(step := finder.justify(move.statement, [rule]), Accepted):
            used = {line for item in step.used if not item.is_given for line in item.lines}
            naming = (
                k for k in state.knowledge.written if not k.is_given and is_about_incidence(k.atom)
            )
            every = used | {line for item in naming for line in item.lines}
            # A fact that has only to be said has usually just got its name from such a line.
            for cited in (used, every) if move.rule or used else (set(sorted(every)[-1:]), every):
                text = f"{write(move.statement)} by {rule.name}{_citing(state, cited)}"
                verdict, after = judge(state, text)
                if verdict.status == "ok":
                    return Written(text, (move.statement,), step=step), after
    return None


def _citing(state: State, lines: set[int]) -> str:
    """Lines are cited by the numbers that the student gave them."""
    labels = {
        line: label for label, line in sorted(state.labels.items(), key=lambda p: p[0] != p[1])
    }
    numbers = ", ".join(str(labels.get(line, line)) for line in sorted(lines))
    return f" from {numbers}" if numbers else ""


def _used(lines: list[Written], before: int) -> list[Written]:
    """The lines that the last one rests on. Those that put points in line may rename angles."""
    needed, names = {before + len(lines)}, set[str]()
    kept = []
    for number, line in reversed(list(enumerate(lines, before + 1))):
        first = line.statements[0]
        renames = isinstance(first, Fact) and first.kind in ("collinear", "between", "coincide")
        if number in needed or line.point in names or (renames and not line.point):
            kept.append(line)
            names |= set(points_of(*line.statements, *(line.step.premises if line.step else ())))
            needed |= {n for item in (line.step.used if line.step else ()) for n in item.lines}
    return kept[::-1]
