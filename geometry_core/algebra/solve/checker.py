"""The check of a line under Solve, and its hints."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from geometry_core.algebra.common import graphs
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.milestones import Milestones, outline
from geometry_core.algebra.common.setting import AlgebraSetting, shown
from geometry_core.algebra.solve import messages
from geometry_core.algebra.solve.witness_search import Oracle, has_waves
from geometry_core.cas.decisions import equality, extraneous_roots
from geometry_core.cas.decisions.sign_cases import measure
from geometry_core.cas.decisions.truth import UNORDERED, Query, is_order
from geometry_core.cas.normal_forms.forms import Forms
from geometry_core.cas.numbers import balls, calculus
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES, Undecided, Undefined
from geometry_core.expressions.condition_parser import read_condition, spelt_out
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    REVERSED,
    Condition,
    Num,
    Relation,
    Sym,
    each_relation,
    each_side,
    joined,
    parts_of,
    relations,
    sides,
    substituted,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.verdicts import Displayed, Verdict
from geometry_core.solvers.algebraic.simplification import is_simple
from geometry_core.solvers.equations import solution_sets
from geometry_core.solvers.equations.systems import Stepper, is_solved, isolated

_FOR = re.compile(r",?\s+for\s+([^\W\d_]\d*(?:\s*(?:,|and)\s*[^\W\d_]\d*)*)$")
_COUNTING = re.compile(
    r"(?i)[,;]?\s*\(?(?:where |for (?:any |some |all )?)?"
    r"(?:[nkm] ?(?:∈|in) ?[ℤZ]|[nkm] (?:is )?(?:an |any )?integer|integers? [nkm])\)?$"
)


@dataclass(frozen=True)
class SolveState:
    names: Names
    last: Condition  # without ± and abbreviations
    written: Condition
    seen: frozenset[object] = frozenset()
    repeats: bool = True
    is_complete: bool = False


class Solve:
    skill = "solving"

    def __init__(self, setting: AlgebraSetting) -> None:
        self._setting, system, text = setting, setting.world.system, setting.entry.text
        named = " ".join(entry.text for entry in setting.document.get("for", ()))
        if match := _FOR.search(text):
            text, named = text[: match.start()], match[1]
        written = read_condition(text, setting.vocabulary)
        self._problem = self._plain(written, system)
        self._givens = [self._plain(given, system) for given in setting.conditions]
        free = variables_of(self._problem, *self._givens)
        self._unknowns = _unknowns(named, self._problem, free)
        self._oracle = Oracle(system, sorted(free), self._problem, self._givens)
        self._counts = has_waves(self._problem) and len(free) == 1
        words = replace(
            setting.vocabulary,
            letters=setting.vocabulary.letters | set(variables_of(written)),
            admits=lambda name: (self._counts and name in "nkm") or self._stem(name) != name,
        )
        self.start = SolveState(Names(setting.world, words), self._problem, written)
        self._check_sense(self._problem, Deadline.after(3))
        asked = [] if len(self._unknowns) == len(free) else [f"  for {', '.join(self._unknowns)}"]
        self.goal = shown(written, *asked)
        self._milestones = Milestones(setting, partial(self._condition, self.start))
        self.skill = "inequalities" if any(map(is_order, relations(written))) else "equations"

    def _stem(self, name: str) -> str:
        """x₁ and x₂ are values of x."""
        stem = name.rstrip("0123456789")
        return stem if self._unknowns == [stem] else name

    @staticmethod
    def _plain(condition: Condition, system: NumberSystem) -> Condition:
        return each_side(spelt_out(condition), lambda side: calculus.unfolded(side, system))

    def _check_sense(self, condition: Condition, deadline: Deadline) -> None:
        """Raises `Senseless` for a matrix beside a number, or a huge power."""
        world, system = self._setting.world, self._setting.world.system
        for relation in relations(condition):
            is_real = all(
                system.kind(name) in ("real", "integer") for name in variables_of(relation)
            )
            has_parts = any(
                getattr(p, "name", "") in ("abs", "Re", "Im", "S", "T", "norm")
                for p in walk(relation)
            )
            if is_order(relation) and not is_real and not has_parts:
                raise ReadError(UNORDERED)
            equality.sampled(
                replace(world, conditions=()),
                (relation.left, relation.right),
                1,
                balls.USUAL_BITS,
                deadline,
            )

    def _condition(self, state: SolveState, typed: TypedLine) -> Condition:
        text = _COUNTING.sub("", typed.text) if self._counts else typed.text
        if typed.body.startswith("="):
            raise ReadError(
                "Write a whole equation or inequality, with both its sides.", typed.span
            )
        written = read_condition(text, state.names.vocabulary, typed.start)
        known = state.names.vocabulary.letters
        numbered = {
            n: Sym(self._stem(n))
            for n in variables_of(written)
            if n not in known and self._stem(n) != n
        }
        if numbered:
            return joined(
                "or", relations(each_side(written, lambda side: substituted(side, numbered)))
            )
        return written

    def read(self, state: SolveState, typed: TypedLine) -> Displayed:
        let = state.names.after_let(typed)
        return let[1] if let else shown(self._condition(state, typed))

    def judge(
        self, state: SolveState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, SolveState]:
        if let := state.names.after_let(typed):
            return verdict("ok", "That letter now has that meaning.", let[1]), replace(
                state, names=let[0]
            )
        written = self._condition(state, typed)
        said, line, repeats = shown(written), self._plain(written, state.names.world.system), True
        self._check_sense(line, deadline)
        line = each_relation(line, partial(self._unrounded, deadline=deadline))
        if self._counts:
            line, repeats = self._oracle.counted_out(line, deadline)
        find = partial(self._witness, deadline=deadline, repeats=repeats and state.repeats)
        doubt, gained = None, None
        try:
            lost = find([self._problem], [line])
        except Undecided as error:
            lost, doubt = None, error
        if lost or (gained := find([line], [state.last])):
            relaxed = extraneous_roots.with_signs_changed(state.last)
            stray = None if lost else find([line, extraneous_roots.defined(state.last)], [relaxed])
            if lost or stray:
                kind, message = messages.fault(
                    state.last, line, find, self._problem, self._unknowns, bool(lost)
                )
                if re.search(r"\d,\d", typed.body):
                    message += " A comma parts two values. For a decimal, use a point."
                return verdict("false", message, said, kind), state
        if doubt:
            raise doubt
        return self._accepted(
            state,
            replace(state, last=line, written=written, repeats=repeats),
            bool(gained),
            deadline,
        )

    def _witness(
        self,
        holding: list[Condition],
        failing: list[Condition],
        deadline: Deadline,
        repeats: bool = True,
    ) -> str:
        found = self._oracle.witness(
            Query((*holding, *self._givens), tuple(failing)), deadline, repeats
        )
        return found.text if found else ""

    def _accepted(
        self, state: SolveState, after: SolveState, has_gained: bool, deadline: Deadline
    ) -> tuple[Verdict, SolveState]:
        written, said = after.written, shown(after.written)
        seen = (state.seen | {outline(written)}) - {outline(self.start.written)}
        message = messages.GAINED if has_gained else "Yes, no solution is lost or gained."
        is_finished = False
        cases = parts_of(spelt_out(written), "or")
        if cause := self._without_value(after.last):
            message = f"No solution is lost, but part of this has no value: {cause}. Leave it out."
        elif after.names.are_original(written) and all(
            is_solved(case, self._unknowns) for case in cases
        ):
            about_others = [
                g for g in self._givens if not set(variables_of(g)) & set(self._unknowns)
            ]
            # With r > 0 given, r = √(A/π) is the answer although A might be 0.
            has_parameters = not set(variables_of(self._problem)) <= set(self._unknowns)
            givens = [each_relation(g, _closed) if has_parameters else g for g in self._givens]
            query = Query((after.last, *about_others), (joined("and", [self._problem, *givens]),))
            is_finished = self._oracle.witness(query, deadline, after.repeats) is None
            is_finished = is_finished and not self._oracle.is_out_of_bounds(after.last, deadline)
            message = message if is_finished else messages.STRAY
        if is_finished and (
            complaint := self._milestones.complaint(
                seen if self._milestones.lines else seen - {outline(written)}
            )
        ):
            forms = Forms(after.names.world)
            forms.deadline = deadline
            if all(is_simple(forms, side) for side in sides(spelt_out(written))):
                return verdict("unjustified", complaint, said, "no-working"), state
            is_finished, message = False, "Yes. Now work it out."
        message = "Yes, those are exactly the solutions." if is_finished else message
        return verdict("ok", message, said), replace(
            after, seen=seen, is_complete=state.is_complete or is_finished
        )

    def _without_value(self, line: Condition) -> str:
        """Why some constant in it has none."""
        system = self._setting.world.system
        try:
            with suppress(Undecided), balls.precision(balls.USUAL_BITS):
                for side in (side for side in sides(line) if not variables_of(side)):
                    Evaluator(system, balls.Balls(system.is_complex))(side)
        except Undefined as cause:
            return str(cause)
        for relation in (r for r in relations(line) if r.sign == "=" and len(variables_of(r)) == 1):
            if (name := isolated(relation, self._unknowns)) and system.kind(name) == "integer":
                value = relation.right if relation.left == Sym(name) else relation.left
                with suppress(Undecided), balls.precision(balls.USUAL_BITS):
                    if not measure(False, value).contains_integer():
                        return f"{write(value)} is not a whole number"
        return ""

    def _unrounded(self, relation: Relation, deadline: Deadline) -> Relation:
        """A decimal within the tolerance of a solution stands for that solution."""
        tolerance, name = self._setting.tolerance, isolated(relation, self._unknowns)
        if relation.sign == "≈" and not (tolerance and name and len(variables_of(relation)) == 1):
            raise ReadError(
                "≈ is for a rounded solution, where an exercise allows one. Give the exact value, "
                "with “=”."
            )
        if not (
            tolerance
            and name
            and len(variables_of(relation)) == 1
            and self._oracle.is_plain(self._problem)
        ):
            return relation
        if relation.left != Sym(name):
            relation = Relation(relation.right, REVERSED[relation.sign], relation.left)
        sign, value = relation.sign.replace("≈", "="), relation.right
        if relation.sign == "≈" or any(
            isinstance(part, Num) and part.places for part in walk(value)
        ):
            points = [p for p, _ in self._oracle.solutions(self._problem, deadline) if not p.is_gap]
            with suppress(Undefined), balls.precision(balls.USUAL_BITS):
                own = measure(self._setting.world.system.is_complex, value)
                near = [p for p in points if not abs(p.value - own) > balls.ball(tolerance).real]
                value = (
                    min(near, key=lambda p: abs(balls.midpoint(p.value - own))).tree
                    if near
                    else value
                )
        return Relation(relation.left, sign, value)

    def steps(self, state: SolveState, deadline: Deadline) -> Iterator[Suggestion]:
        system = self._setting.world.system
        last = self._plain(state.written, state.names.world.system)
        if not state.names.are_original(state.written) or variables_of(last) != variables_of(
            state.written
        ):
            yield Suggestion(
                write(last),
                "Some letters here stand for something else.",
                "Put in what they stand for.",
            )
        yield from self._milestones.steps(state.seen)
        if len(state.seen) < 30:
            for move in Stepper(system, self._unknowns, deadline).moves(last):
                is_exact = not self._setting.tolerance or not all(
                    is_solved(c, self._unknowns) for c in parts_of(move.result, "or")
                )
                if is_exact and outline(move.result) != outline(last):
                    yield Suggestion(write(move.result), move.look, move.how)
        is_found = all(is_solved(case, self._unknowns) for case in parts_of(last, "or"))
        with suppress(*ENGINE_FAILURES):
            yield messages.ending(
                write(self._answer(last, deadline)), last, is_found, bool(self._setting.tolerance)
            )

    def _answer(self, last: Condition, deadline: Deadline) -> Condition:
        wanted, oracle = joined("and", [self._problem, *self._givens]), self._oracle
        if not oracle.is_plain(wanted):
            return joined(
                "or",
                (c for c in parts_of(last, "or") if oracle.witness(Query((c, wanted)), deadline)),
            )
        x, places = Sym(self._unknowns[0]), oracle.solutions(wanted, deadline)
        if oracle.period:
            with balls.precision(balls.USUAL_BITS):
                size = balls.midpoint(measure(False, oracle.period)).real
            firsts = (
                p
                for p, holds in places
                if holds and -1e-9 < balls.midpoint(p.value).real < size - 1e-9
            )
            return joined(
                "or", (Relation(x, "=", p.tree + oracle.period * Sym("n")) for p in firsts)
            )
        return solution_sets.answer(
            x, places, self._setting.world.system.is_complex, self._setting.places, deadline
        )

    def draw(self, state: SolveState) -> Drawing:
        """The solutions are marked once they have been found."""
        system, problem = self._setting.world.system, self._problem
        if not isinstance(problem, Relation) or not self._oracle.is_plain(problem):
            return Drawing()
        places = []
        with suppress(Undecided, OutOfTime):
            places = self._oracle.solutions(
                joined("and", [problem, *self._givens]), Deadline.after(1)
            )
        points = [(p, holds) for p, holds in places if not p.is_gap]
        found = [
            (write(p.tree), balls.midpoint(p.value))
            for p, holds in points
            if holds and state.is_complete
        ]
        if system.is_complex:
            return Drawing(plots=(graphs.argand(found),) * state.is_complete)
        left, right = (graphs.function_of(side, system) for side in sides(problem))
        span = graphs.around([balls.midpoint(p.value).real for p, _ in points])
        dots = [(label if len(label) < 16 else "", (z.real, right(z.real))) for label, z in found]
        caption = "The left side as a solid curve, and the right side dashed."
        return Drawing(
            plots=(
                graphs.graph(caption, [left, right], span, [d for d in dots if d[1][1] == d[1][1]]),
            )
        )

    def outlook(self, state: SolveState) -> str:
        names = " and ".join(self._unknowns)
        return (
            f"The work is finished when a line gives exactly the solutions, with {names} alone on "
            "one side."
        )


def _closed(relation: Relation) -> Relation:
    return replace(relation, sign={"<": "≤", ">": "≥"}.get(relation.sign, relation.sign))


def _unknowns(named: str, problem: Condition, free: list[str]) -> list[str]:
    if named:
        found = [name for name in re.split(r"\s*(?:,|\band\b)\s*", named.strip()) if name]
        if strays := [name for name in found if name not in free]:
            raise ReadError(
                f"{strays[0]} is not a letter of the problem, so it cannot be solved for."
            )
        return found
    if not (own := variables_of(problem)):
        raise ReadError("There is no unknown to solve for.")
    usual = [name for name in own if name[0] in "xyzXYZ"]
    return sorted(own if len(own) <= len(relations(problem)) else usual or own)
