"""Judges the lines of a chain.

A line that continues the chain is compared with the task's own expression, not with the line
before. A whole equation that does not start from the chain is a remark: it must be true, and it
leaves the chain as it was.
"""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from geometry_core.algebra.chain.line_parser import ChainLine, read_chain_line
from geometry_core.algebra.chain.mistakes import ChainMistake, diagnose
from geometry_core.algebra.chain.state import ChainState
from geometry_core.algebra.chain.tasks import ChainTask, PartialFractionsTask, RefutedLine
from geometry_core.algebra.chain.undetermined_coefficients import solve_for_coefficients
from geometry_core.algebra.common import messages
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.milestones import Milestones
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.cas.decisions import equality, sampling
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.decisions.results import Proved
from geometry_core.cas.errors import ENGINE_FAILURES, Undefined
from geometry_core.cas.numbers import balls, calculus
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import ZERO, Add, Mul, Node, Sym, as_rational, variables_of
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed, Verdict

_OPENING_SECONDS = 3
_NO_COEFFICIENTS_FIT = (
    "No values of those constants make this equal. Divide first if the top is not of lower degree "
    "than the bottom. Each power of a repeated factor needs a fraction, and a quadratic needs "
    "Ax + B."
)


class ChainChecker:
    def __init__(self, task: ChainTask, min_lines: int) -> None:
        """`min_lines` of working must come before the answer, unless the author gives a number."""
        setting = task.setting
        self._task = task
        self.goal = task.goal
        self.skill = task.skill
        vocabulary = setting.line_vocabulary(task.variables, task.admits_variable)
        self.start = ChainState(NameScope(setting.assumptions, vocabulary), task.start)
        self.milestones = Milestones(setting, self._read_milestone, min_lines)
        deadline = Deadline.after(_OPENING_SECONDS)
        if not equality.has_value(setting.assumptions, task.start_comparand, deadline):
            raise ReadError(messages.NO_VALUE_ANYWHERE)

    def read(self, state: ChainState, typed: TypedLine) -> Displayed:
        if let := state.names.after_let(typed):
            return let.reading
        return self._read_line(state, typed).displayed

    def judge(
        self, state: ChainState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, ChainState]:
        """Check every member of the line, and then see whether the last finishes the work."""
        if let := state.names.after_let(typed):
            with_definition = replace(state, names=let.scope)
            return verdict("ok", messages.LET_ACCEPTED, let.reading), with_definition
        line = self._read_line(state, typed)
        displayed = line.displayed
        after = self._with_coefficients(state, line, deadline)
        if after is None:
            return verdict("false", _NO_COEFFICIENTS_FIT, displayed, "wrong-template"), state
        is_link = line.continues_chain or self._starts_from_chain(after, line.members[0], deadline)
        if mistake := self._first_mistake(after, line, is_link, deadline):
            return verdict("false", mistake.message, displayed, mistake.slug), state
        if not is_link:
            return verdict("ok", messages.REMARK_ACCEPTED, displayed), after
        last, key = line.members[-1], self._task.forms.structure_key
        self._task.forms.deadline = deadline
        recorded = {
            self.milestones.key_to_record(key(member), key(self._task.without_padding(member)))
            for member in line.members
        }
        seen = (state.seen | recorded) - {key(self._task.start)}
        remaining_work = self._remaining_work(after.names, last)
        if not remaining_work and (missing := self.milestones.missing_working(seen, key(last))):
            return verdict("unjustified", missing, displayed, "no-working"), state
        message = f"{self._task.approval(state.last, last)} {remaining_work}".rstrip()
        is_complete = state.is_complete or not remaining_work
        return verdict("ok", message, displayed), ChainState(after.names, last, seen, is_complete)

    def _read_line(self, state: ChainState, typed: TypedLine) -> ChainLine:
        return read_chain_line(typed, self._task.vocabulary_for(typed, state.names.vocabulary))

    def _read_milestone(self, typed: TypedLine) -> Node:
        milestone = read_chain_line(typed, self.start.names.vocabulary).members[-1]
        if self._refute(self.start, self._task.start, milestone, Deadline.after(_OPENING_SECONDS)):
            raise ReadError("This milestone is not equal to the task's expression.")
        return milestone

    def _with_coefficients(
        self, state: ChainState, line: ChainLine, deadline: Deadline
    ) -> ChainState | None:
        """The state with the line's undetermined coefficients defined, or None if no values fit."""
        names, task = state.names, self._task
        new = [name for name in variables_of(*line.members) if name not in names.vocabulary.letters]
        if not new or not isinstance(task, PartialFractionsTask):
            return state
        task.forms.deadline = deadline
        template = calculus.expand_definitions(line.members[-1], names.assumptions.system)
        evaluate = task.forms.evaluator()
        values = solve_for_coefficients(evaluate, task.start, template, new, task.main_variable)
        if values is None:
            return None
        vocabulary = replace(names.vocabulary, letters=names.vocabulary.letters | set(new))
        assumptions = names.assumptions.with_definitions(definitions=values)
        return replace(state, names=NameScope(assumptions, vocabulary, names.introduced | set(new)))

    def _starts_from_chain(self, state: ChainState, left_side: Node, deadline: Deadline) -> bool:
        """Does a whole equation with this left side carry the chain on, or is it a remark?"""
        task, key = self._task, self._task.forms.structure_key
        if key(left_side) in (key(task.start), key(state.last)):
            return True
        return task.restates_start(left_side, state.names.assumptions, deadline)

    def _first_mistake(
        self, state: ChainState, line: ChainLine, is_link: bool, deadline: Deadline
    ) -> ChainMistake | None:
        """None if all the members are proved right. Only the last may be a rounded value."""
        if is_link:
            reference, members = self._task.start, line.members
        else:
            reference, members = self._remark_reference(state.names, line), line.members[1:]
        for member in members:
            if member is members[-1] and self._is_rounded_value(
                state.names.assumptions, reference, line
            ):
                continue
            if mistake := self._refute(state, reference, member, deadline):
                return mistake
        return None

    def _remark_reference(self, names: NameScope, remark: ChainLine) -> Node:
        """The remark's left side, but with no value where the task or a Let variable has none.

        A remark need hold only where those have values. Adding 0 times each of them gives the left
        side that domain. That is done only among plain numbers, where the sum always makes sense.
        """
        system = names.assumptions.system
        if system.signature or system.matrix_size:
            return remark.members[0]
        let_variables = (
            Sym(name) for name in variables_of(*remark.members) if name in names.introduced
        )
        zeros = (Mul((ZERO, part)) for part in (*let_variables, self._task.domain))
        return Add((remark.members[0], *zeros))

    def _is_rounded_value(self, assumptions: Assumptions, reference: Node, line: ChainLine) -> bool:
        """Does the line end in a number within the exercise's tolerance of the reference?"""
        tolerance, last = self._task.setting.tolerance, line.members[-1]
        is_number = as_rational(last) is not None
        if line.is_rounded and not (tolerance and is_number):
            advice = "Write a decimal after it." if tolerance else "Give the exact value, with “=”."
            raise ReadError(f"≈ is for a rounded number, where an exercise allows one. {advice}")
        if not tolerance:
            return False
        # Arithmetic with rounded decimals is judged by its result.
        is_numerical = is_number or ("." in write(last) and not variables_of(last))
        if not is_numerical or variables_of(
            calculus.expand_definitions(reference, assumptions.system)
        ):
            return False
        return _are_within(tolerance, reference, last, assumptions)

    def _refute(
        self, state: ChainState, reference: Node, member: Node, deadline: Deadline
    ) -> ChainMistake | None:
        """None if the two are proved equal. Raises `Undecided` if there is no proof either way."""
        task, assumptions = self._task, state.names.assumptions
        system = assumptions.system
        expected = task.comparand(reference, member, system).tree
        actual, must_be_defined = task.comparand(member, reference, system)
        result = equality.decide_equality(assumptions, expected, actual, deadline, must_be_defined)
        if isinstance(result, Proved):
            return None
        is_remark = reference is not task.start
        if is_remark and not state.names.are_original(reference):
            message = "That is not so. Check it against the line that brought the letter in."
            return ChainMistake("false", message)
        previous = expected if is_remark else task.comparand(state.last, task.start, system).tree
        slug, advice = diagnose(assumptions, previous, actual, result, deadline)
        by_derivatives = actual is not member
        if by_derivatives and slug == "sign":
            advice = "Check your signs."  # the term at fault is not one that the student wrote
        if task.setting.tolerance and slug == "rounded":
            advice = "It is not within the tolerance."
        refuted = RefutedLine(result, system, advice, is_remark, by_derivatives)
        return ChainMistake(slug, task.rejection(refuted))

    def _remaining_work(self, names: NameScope, last: Node) -> str:
        """Empty only if the line is known to be a finished answer."""
        if not names.are_original(last):
            return messages.USE_ORIGINAL_VARIABLES
        try:
            return self._task.remaining_work(last)
        except (OutOfTime, *ENGINE_FAILURES):
            return "Go on."


def _are_within(tolerance: Fraction, first: Node, second: Node, assumptions: Assumptions) -> bool:
    """For two constants, coordinate by coordinate. False if either has no value."""
    with suppress(Undefined), balls.precision(balls.DEFAULT_BITS):
        for _, evaluate in sampling.sample_points(assumptions, 1):
            differences = evaluate.difference_parts(first, second)
            return not any(abs(each) > balls.ball(tolerance).real for each in differences)
    return False
