"""Judges a line of a procedure: each entry in it must be due, right, and fully worked out."""

from collections.abc import Iterator
from dataclasses import replace

from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.procedure import answers, entry_parser
from geometry_core.algebra.procedure.algorithm import Ask
from geometry_core.algebra.procedure.answers import Diagnosis, WrittenAnswer
from geometry_core.algebra.procedure.entry_parser import TypedEntry, entry_label
from geometry_core.algebra.procedure.execution import AlgorithmRun
from geometry_core.algebra.procedure.runner import ProcedureRunner, ProcedureState
from geometry_core.cas.errors import Undefined
from geometry_core.cas.normal_forms.forms import complexity
from geometry_core.expressions.condition_parser import expand_plus_minus, read_condition
from geometry_core.expressions.tree import (
    ZERO,
    Call,
    Condition,
    Derivative,
    Grid,
    Node,
    Relation,
    as_rational,
    relations,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import quote
from geometry_core.protocol.verdicts import Displayed, Status, Verdict

_READING_SECONDS = 2.0
_ALREADY_ENDED = "The procedure has ended before this entry."
# An answer that still calls one of these has left the work to the machine. The capitals are
# Hamilton's scalar part, vector part, conjugate, tensor and versor.
_OPERATIONS = ("det", "tr", "transpose", "conj", "norm", "inv", "rev", "Re", "Im", *"SVKTU")
# How much more complex than its normal form an answer may be, and still count as worked out.
_MAX_COMPLEXITY_RATIO = 1.5
_MAX_EXTRA_COMPLEXITY = 3


class ProcedureChecker:
    """Implements `TaskChecker` for the algorithm that a runner runs."""

    def __init__(self, runner: ProcedureRunner) -> None:
        self._runner = runner
        self.start = runner.start
        self.goal = Displayed(f"{runner.algorithm.name}. {runner.algorithm.goal}")
        self.skill = runner.algorithm.name

    def read(self, state: ProcedureState, typed: TypedLine) -> Displayed:
        run = self._runner.run_at(state.entries, Deadline.after(_READING_SECONDS))
        if condition := _read_condition_if_due(self._runner, run, typed):
            return display(entry_label(run.pending[0].name), ":  ", condition)
        vocabulary = self._runner.vocabulary(run)
        pieces: list[WrittenAnswer] = []
        for entry in entry_parser.split_entries(typed):
            if entry.name:
                pieces += [entry_label(entry.name), "="]
            ask = _pending_ask(run, entry.name)
            for span in entry.value_spans:
                *working, answer = entry_parser.read_answer(typed.text, span, ask, vocabulary)
                for formula in working:
                    pieces += [formula, "="]
                pieces += [answer, ", "]
        return display(*pieces[:-1])

    def judge(
        self, state: ProcedureState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, ProcedureState]:
        """Accept the line if all its entries are right, and otherwise none of them."""
        run = self._runner.take_run(state.entries, deadline)
        generator_count = len(run.sheet.field.generators)
        assumed_signs = dict(run.sheet.numbers.assumed_signs)
        line = _LineCheck(self._runner, typed, deadline)
        try:
            line.enter_all(run)
        except _EntryRejected as rejected:
            if len(run.entries) == len(state.entries):
                # The algorithm has not moved, so the run can be used again once it has forgotten
                # the constants and signs that the wrong answer brought in.
                run.sheet.field.forget_since(generator_count)
                run.sheet.numbers.assumed_signs = assumed_signs
                self._runner.keep_run(run)
            rejection = verdict(rejected.status, rejected.message, line.reading, rejected.mistake)
            return replace(rejection, span=rejected.span), state
        self._runner.keep_run(run)
        if run.pending:
            message = f"Yes. Next is {run.pending[0].name}."
        else:
            message = "Yes, that is the last entry."
        after = ProcedureState(state.names, tuple(run.entries.items()), not run.pending)
        return replace(verdict("ok", message, line.reading), note=run.conclusion), after


class _EntryRejected(Exception):
    """An entry could be read, but is not accepted."""

    def __init__(self, status: Status, message: str, mistake: str, span: Span) -> None:
        self.status = status
        self.message = message
        self.mistake = mistake
        self.span = span


class _LineCheck:
    """The check of one line, which raises `_EntryRejected` or `ReadError` at the first fault."""

    def __init__(self, runner: ProcedureRunner, typed: TypedLine, deadline: Deadline) -> None:
        self._runner = runner
        self._typed = typed
        self._deadline = deadline
        self._reading: list[WrittenAnswer] = []

    @property
    def reading(self) -> Displayed:
        """How the line has been read, as far as the check has gone."""
        return display(*self._reading)

    def enter_all(self, run: AlgorithmRun) -> None:
        """Check each entry of the line in turn, and enter it into the run."""
        if condition := _read_condition_if_due(self._runner, run, self._typed):
            self._enter_condition(run, condition)
            return
        for entry in entry_parser.split_entries(self._typed):
            self._enter(run, entry)

    def _enter_condition(self, run: AlgorithmRun, condition: Condition) -> None:
        ask = run.pending[0]
        self._add_to_reading(ask, ":  ", [condition])
        if ask.objection and (objection := ask.objection(expand_plus_minus(condition))):
            raise _EntryRejected("false", objection, "false", self._typed.span)
        run.enter(ask, condition)

    def _enter(self, run: AlgorithmRun, entry: TypedEntry) -> None:
        """The first value answers the ask that is named, and any others the asks after it."""
        if not run.pending:
            raise ReadError(_ALREADY_ENDED, entry.span)
        named_ask = _pending_ask(run, entry.name)
        if named_ask is None:
            raise self._out_of_turn(run, entry)
        for index, sides in enumerate(self._read_answers(run, entry, named_ask)):
            if not run.pending:
                raise ReadError(_ALREADY_ENDED, entry.span)
            ask = named_ask if index == 0 else run.pending[0]
            self._add_to_reading(ask, "=", sides)
            self._check(run, ask, sides, entry.span)
            run.enter(ask, sides[-1])

    def _read_answers(
        self, run: AlgorithmRun, entry: TypedEntry, first_ask: Ask
    ) -> Iterator[list[WrittenAnswer]]:
        """Each answer in the entry, with any working before it.

        Several values are one answer where a row is wanted, and otherwise one answer each. A value
        with ± is two answers. Each is read only once the one before has been entered, since that
        decides what is asked next and which names are known.
        """
        text = self._typed.text
        has_brackets = text[slice(*entry.value_spans[0])].strip().startswith("(")
        is_bare_list = len(entry.value_spans) > 1 and not has_brackets
        if is_bare_list and isinstance(run.model_answer(first_ask), Grid):
            yield [entry_parser.read_row(text, entry, self._runner.vocabulary(run))]
            return
        for index, span in enumerate(entry.value_spans):
            ask = first_ask if index == 0 else next(iter(run.pending), None)
            sides = entry_parser.read_answer(text, span, ask, self._runner.vocabulary(run))
            alternatives = _expand_plus_or_minus(sides[-1])
            if len(alternatives) > 1 and len(sides) == 1:
                for alternative in alternatives:
                    yield [alternative]
            else:
                yield sides

    def _check(self, run: AlgorithmRun, ask: Ask, sides: list[WrittenAnswer], span: Span) -> None:
        """The last side must be right and worked out, and the working must be equal to it."""
        sheet = run.sheet
        sign_count = len(sheet.numbers.assumed_signs)

        def has_assumed_a_sign() -> bool:
            # A value that depends on a sign, as |x| does, is not the entry for every x.
            return len(sheet.numbers.assumed_signs) > sign_count

        try:
            *working, answer = [answers.evaluate_answer(sheet, ask, side) for side in sides]
        except Undefined as cause:
            message = f"That has no value: {cause}."
            raise _EntryRejected("false", message, "undefined", span) from None
        if has_assumed_a_sign() or not answers.is_accepted(sheet, ask, answer):
            diagnosis = (
                Diagnosis() if has_assumed_a_sign() else answers.diagnose(sheet, ask, answer)
            )
            message = f"That is not {ask.description}. {diagnosis.advice}".rstrip()
            raise _EntryRejected("false", message, diagnosis.mistake, span)
        if not all(answers.agree(sheet, value, answer) for value in working):
            message = "The last value is right, but the working before it is not equal to it."
            raise _EntryRejected("false", message, "false", span)
        if isinstance(sides[-1], Node) and not self._is_worked_out(run, ask, sides[-1]):
            message = "That is right, but work it out before you go on."
            raise _EntryRejected("unjustified", message, "no-working", span)

    def _is_worked_out(self, run: AlgorithmRun, ask: Ask, answer: Node) -> bool:
        """Does it name no given, entry or operation, and is it about as simple as it can be?"""
        if set(variables_of(answer)) - self._runner.variables:
            return False
        for part in walk(answer):
            if isinstance(part, Derivative):
                return False
            if isinstance(part, Call):
                function = part.name.rstrip("'")
                if function in _OPERATIONS or function in run.sheet.system.functions:
                    return False
        normal_form = run.sheet.to_tree(run.sheet.evaluate(answer))
        if as_rational(normal_form) is not None:
            return as_rational(answer) is not None
        simple_forms = (normal_form, run.model_answer(ask))
        usual_complexity = max(complexity(form) for form in simple_forms if isinstance(form, Node))
        return (
            complexity(answer) <= _MAX_COMPLEXITY_RATIO * usual_complexity + _MAX_EXTRA_COMPLEXITY
        )

    def _out_of_turn(self, run: AlgorithmRun, entry: TypedEntry) -> ReadError | _EntryRejected:
        """The error for an entry that is not due. A later entry is checked before it is put off."""
        reminder = f"Next is {run.pending[0].name}: {run.pending[0].description}."
        if entry.name in run.entries:
            message = f"You have {entry.name} already. {reminder}"
            return ReadError(message, entry.span, "reused-name")
        later = self._runner.run_ahead(tuple(run.entries.items()), self._deadline, until=entry.name)
        ask = next((ask for ask in later.pending if ask.name == entry.name), None)
        if ask is None:
            message = f"{quote(entry.name)} is not an entry of this procedure. {reminder}"
            return ReadError(message, entry.span)
        sides = next(self._read_answers(later, entry, ask))
        self._add_to_reading(ask, "=", [sides[-1]])
        self._check(later, ask, sides, entry.span)
        message = f"That is right, but it comes later. {reminder}"
        return _EntryRejected("unjustified", message, "no-working", entry.span)

    def _add_to_reading(self, ask: Ask, sign: str, sides: list[WrittenAnswer]) -> None:
        if self._reading:
            self._reading.append(", ")
        self._reading.append(entry_label(ask.name))
        for side in sides:
            self._reading += [sign, side]


def _read_condition_if_due(
    runner: ProcedureRunner, run: AlgorithmRun, typed: TypedLine
) -> Condition | None:
    """The whole line as a condition, if one is due. Its "and" does not separate entries."""
    if not run.pending or run.pending[0].objection is None:
        return None
    start = entry_parser.start_of_condition(typed, run.pending[0].name)
    return read_condition(typed.text, runner.vocabulary(run), start)


def _pending_ask(run: AlgorithmRun, name: str) -> Ask | None:
    """The pending ask with this name. "x" will do for x2, and no name for the first of them."""
    for ask in run.pending:
        if ask.name == name:
            return ask
    for ask in run.pending:
        if name in ("", ask.name.rstrip("0123456789")):
            return ask
    return None


def _expand_plus_or_minus(answer: WrittenAnswer) -> list[WrittenAnswer]:
    if not isinstance(answer, Node):
        return [answer]
    return [
        relation.right for relation in relations(expand_plus_minus(Relation(ZERO, "=", answer)))
    ]
