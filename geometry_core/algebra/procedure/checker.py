"""The check of a line in a procedure, and its hints."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.setting import AlgebraSetting, shown
from geometry_core.algebra.procedure import catalogue, entries, presenter, variants
from geometry_core.algebra.procedure.algorithm import Algorithm, Ask
from geometry_core.algebra.procedure.execution import Run, Written
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.normal_forms.forms import weight
from geometry_core.cas.numbers.scalars import Undefined
from geometry_core.expressions.condition_parser import read_condition, spelt_out
from geometry_core.expressions.parser import Vocabulary
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    UNIT,
    ZERO,
    Call,
    Condition,
    Derivative,
    Grid,
    Node,
    Relation,
    rational,
    relations,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import quote
from geometry_core.protocol.verdicts import Displayed, Status, Verdict

Found = tuple[tuple[str, Written], ...]
_OPENING_SECONDS = 4.0
_MOST_PLACES = 10
_OPERATIONS = ("det", "tr", "transpose", "conj", "norm", "inv", "rev", "Re", "Im", *"SVKTU")


@dataclass(frozen=True)
class ProcedureState:
    names: Names
    found: Found = ()
    is_complete: bool = False


class Refusal(Exception):
    def __init__(self, status: Status, message: str, mistake: str, span: Span) -> None:
        self.status, self.message, self.mistake, self.span = status, message, mistake, span


class Procedure:
    def __init__(self, setting: AlgebraSetting, own: Algorithm | None = None) -> None:
        """A recipe of the caller's `own` may not end, so it is not tried out first."""
        self._setting, self._recipe = setting, own or catalogue.recipe_named(setting.entry.text)
        recipe, system, words = self._recipe, setting.world.system, setting.vocabulary
        self.goal, self.skill = Displayed(f"{recipe.name}. {recipe.goal}"), recipe.name
        has_conditions = bool(setting.conditions)
        if (has_conditions and not system.infinitesimal) or "milestones" in setting.document:
            raise ReadError(f"A procedure takes definitions only, as in “{recipe.givens}”.")
        if setting.tolerance and setting.tolerance * 10**_MOST_PLACES < 1:
            raise ReadError("A procedure works to ten decimal places at most.")
        if not catalogue.suits(recipe, system):
            raise ReadError(f"{recipe.name} is not for this number system. Leave out Over:.")
        free = sorted(words.letters - set(system.definitions))
        self._letter = min(free or ["x"], key=lambda name: ("xtyzu" + name).index(name))
        self._letter = self._letter if self._letter in "xtyzu" else "x"
        for entry in setting.document.get("for", ()):
            if entry.text not in free:
                raise ReadError(
                    f"For: names one letter of the givens, and {quote(entry.text)} is none."
                )
            self._letter = entry.text
        self._free = {*free, self._letter, *recipe.letters.split()}
        self._system = replace(system, kinds=dict.fromkeys(self._free, "real"))
        constants = {"i": UNIT, **words.constants}
        words = replace(
            words, letters=words.letters | self._free, constants=constants, admits=lambda _: False
        )
        self.start = ProcedureState(Names(setting.world, words))
        self._live: Run | None = None
        if own:
            return
        try:
            model = self._ahead((), Deadline.after(_OPENING_SECONDS))
        except Undefined as cause:
            raise ReadError(f"With these givens the procedure breaks down: {cause}.") from None
        self.length = sum(len(_text(written)) for written in model.found.values())

    def _run(self, found: Found, deadline: Deadline) -> Run:
        """A generator cannot go back, so any but the latest state is reached from the start."""
        run, self._live = self._live, None
        if run is None or tuple(run.found.items()) != found[: len(run.found)]:
            sheet = Worksheet(
                self._recipe, self._system, self._letter, float(self._setting.tolerance or 0)
            )
            sheet.field.deadline, sheet.conditions = deadline, self._setting.world.conditions
            run = Run(self._recipe, sheet, self._setting.places)
        run.sheet.field.deadline = deadline
        for name, written in found[len(run.found) :]:
            run.enter(next(ask for ask in run.open if ask.name == name), written)
        return run

    def _ahead(self, found: Found, deadline: Deadline, until: str = "") -> Run:
        """As the hints would go on, to the end or until that entry is next."""
        run = self._run(found, deadline)
        while run.open and all(ask.name != until for ask in run.open):
            deadline.check()
            run.enter(run.open[0], run.written(run.open[0]))
        return run

    def _words(self, run: Run) -> Vocabulary:
        words = self.start.names.vocabulary
        own = {name for name in run.found if name in run.sheet.evaluate.letters} - words.operators
        return replace(words, letters=words.letters | (own - words.names))

    def read(self, state: ProcedureState, typed: TypedLine) -> Displayed:
        run = self._live = self._run(state.found, Deadline.after(2))
        if condition := self._condition(run, typed):
            return shown(entries.label(run.open[0].name), ":  ", condition)
        pieces: list[Written] = []
        for entry in entries.entries_of(typed):
            pieces += [entries.label(entry.name), "="] if entry.name else []
            for span in entry.pieces:
                ask = _named(run, entry.name)
                members = entries.members_of(typed.text, span, ask, self._words(run))
                pieces += [*chain(*((member, "=") for member in members[:-1])), members[-1], ", "]
        return shown(*pieces[:-1])

    def judge(
        self, state: ProcedureState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, ProcedureState]:
        run, said = self._run(state.found, deadline), list[Written]()
        generators, cell = len(run.sheet.field.generators), dict(run.sheet.numbers.cell)
        try:
            if condition := self._condition(run, typed):
                self._take_condition(run, condition, said, typed.span)
            for entry in () if condition else entries.entries_of(typed):
                self._take(run, typed.text, entry, said, deadline)
        except Refusal as refusal:
            if len(run.found) == len(state.found):
                run.sheet.field.forget_since(generators)
                run.sheet.numbers.cell, self._live = cell, run
            found = verdict(refusal.status, refusal.message, shown(*said[1:]), refusal.mistake)
            return replace(found, span=refusal.span), state
        self._live = run
        message = (
            f"Yes. Next is {run.open[0].name}." if run.open else "Yes, that is the last entry."
        )
        after = ProcedureState(state.names, tuple(run.found.items()), not run.open)
        return replace(verdict("ok", message, shown(*said[1:])), note=run.conclusion), after

    def _condition(self, run: Run, typed: TypedLine) -> Condition | None:
        """The whole line, where a condition is next."""
        if not (run.open and run.open[0].objection):
            return None
        start = entries.after_name(typed, run.open[0].name)
        return read_condition(typed.text, self._words(run), start)

    def _take_condition(
        self, run: Run, condition: Condition, said: list[Written], span: Span
    ) -> None:
        ask = run.open[0]
        said += [", ", entries.label(ask.name), ":  ", condition]
        if ask.objection and (objection := ask.objection(spelt_out(condition))):
            raise Refusal("false", objection, "false", span)
        run.enter(ask, condition)

    def _take(
        self,
        run: Run,
        text: str,
        entry: entries.TypedEntry,
        said: list[Written],
        deadline: Deadline,
    ) -> None:
        if not run.open:
            raise ReadError("The procedure has ended before this entry.", entry.span)
        if (ask := _named(run, entry.name)) is None:
            self._refuse_out_of_turn(run, text, entry, said, deadline)
            return
        for members in self._values(run, text, entry, ask):
            if (ask := ask or next(iter(run.open), None)) is None:
                raise ReadError("The procedure has ended before this entry.", entry.span)
            said += [", ", entries.label(ask.name), *chain(*(("=", member) for member in members))]
            self._check(run, ask, members, entry.span)
            run.enter(ask, members[-1])
            ask = None

    def _values(
        self, run: Run, text: str, entry: entries.TypedEntry, ask: Ask
    ) -> Iterator[list[Written]]:
        """A list is one row where a row is wanted, and otherwise entry after entry. So is ±."""
        if (
            len(entry.pieces) > 1
            and isinstance(run.written(ask), Grid)
            and "(" not in text[slice(*entry.pieces[0])].strip()[:1]
        ):
            yield [entries.row_of(text, entry, self._words(run))]
            return
        for number, span in enumerate(entry.pieces):
            due = next(iter(run.open), None) if number else ask
            *working, last = entries.members_of(text, span, due, self._words(run))
            both = (
                [r.right for r in relations(spelt_out(Relation(ZERO, "=", last)))]
                if isinstance(last, Node)
                else []
            )
            if both[1:] and not working:
                yield from (list[Written]([each]) for each in both)
            else:
                yield [*working, last]

    def _check(self, run: Run, ask: Ask, members: list[Written], span: Span) -> None:
        signs = len(run.sheet.numbers.cell)
        try:
            values = [run.value_of(ask, member) for member in members]
        except Undefined as cause:
            raise Refusal("false", f"That has no value: {cause}.", "undefined", span) from None
        # What needed a new sign to be assumed, as |x| does, is not the same everywhere.
        if len(run.sheet.numbers.cell) > signs or not run.accepts(ask, values[-1]):
            slip = run.slip(ask, values[-1]) if len(run.sheet.numbers.cell) == signs else None
            advice = f" {slip.advice}" if slip and slip.advice else ""
            raise Refusal(
                "false", f"That is not {ask.what}.{advice}", slip.mistake if slip else "false", span
            )
        if not all(run.agree(ask, value, values[-1]) for value in values[:-1]):
            raise Refusal(
                "false",
                "The last value is right, but the working before it is not equal to it.",
                "false",
                span,
            )
        if isinstance(members[-1], Node) and not self._is_worked_out(run, ask, members[-1]):
            raise Refusal(
                "unjustified",
                "That is right, but work it out before you go on.",
                "no-working",
                span,
            )

    def _is_worked_out(self, run: Run, ask: Ask, tree: Node) -> bool:
        named = (part.name.rstrip("'") for part in walk(tree) if isinstance(part, Call))
        if set(variables_of(tree)) - self._free or any(
            isinstance(part, Derivative) for part in walk(tree)
        ):
            return False
        if any(name in _OPERATIONS or name in self._system.functions for name in named):
            return False
        usual = run.sheet.spelt(run.sheet.evaluate(tree))
        is_number = rational(usual) is not None
        heaviest = max(weight(each) for each in (usual, run.written(ask)) if isinstance(each, Node))
        return rational(tree) is not None if is_number else weight(tree) <= 1.5 * heaviest + 3

    def _refuse_out_of_turn(
        self,
        run: Run,
        text: str,
        entry: entries.TypedEntry,
        said: list[Written],
        deadline: Deadline,
    ) -> None:
        due = f"Next is {run.open[0].name}: {run.open[0].what}."
        if entry.name in run.found:
            raise ReadError(f"You have {entry.name} already. {due}", entry.span, "reused-name")
        later = self._ahead(tuple(run.found.items()), deadline, entry.name)
        if (ask := next((ask for ask in later.open if ask.name == entry.name), None)) is None:
            raise ReadError(
                f"{quote(entry.name)} is not an entry of this procedure. {due}", entry.span
            )
        members = next(self._values(later, text, entry, ask))
        said += [", ", entries.label(ask.name), "=", members[-1]]
        self._check(later, ask, members, entry.span)
        raise Refusal(
            "unjustified", f"That is right, but it comes later. {due}", "no-working", entry.span
        )

    def steps(self, state: ProcedureState, deadline: Deadline) -> Iterator[Suggestion]:
        run = self._live = self._run(state.found, deadline)
        lines = [
            (f"{ask.name}{':' if ask.objection else ' ='} {_text(run.written(ask))}", ask)
            for ask in run.open
        ]
        yield from (
            Suggestion(line, f"Next is {ask.name}: {ask.what}.", ask.how) for line, ask in lines
        )

    def draw(self, state: ProcedureState) -> Drawing:
        run = self._live = self._run(state.found, Deadline.after(3))
        return presenter.drawing(run)

    def outlook(self, state: ProcedureState) -> str:
        return self._recipe.goal

    def another(self, seed: int) -> str | None:
        return variants.another(
            self._setting, self._recipe, seed, lambda other: Procedure(other).length, self.length
        )


def _named(run: Run, name: str) -> Ask | None:
    """Among the next entries. "x" will do for x₂, and no name for the first of them."""
    exact = (ask for ask in run.open if ask.name == name)
    loose = (ask for ask in run.open if name in ("", ask.name.rstrip("0123456789")))
    return next(chain(exact, loose), None)


def _text(written: Written) -> str:
    return written if isinstance(written, str) else write(written)
