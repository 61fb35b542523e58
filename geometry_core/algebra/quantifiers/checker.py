"""Judges the lines under Eliminate: z3 must find each equivalent to the one before."""

from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.common import messages
from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.milestones import Milestones
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.common.typed_line import TypedLine
from geometry_core.algebra.quantifiers.state import QuantifierState
from geometry_core.cas.decisions.results import Proved
from geometry_core.cas.errors import Undecided
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.condition_parser import expand_plus_minus
from geometry_core.expressions.quantifiers import Quantified, read_quantified
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ALWAYS,
    NEVER,
    Condition,
    Sym,
    decimal,
    map_sides,
    relations,
    to_node,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed, Verdict

_TRUE = Quantified((), ALWAYS)
_FALSE = Quantified((), NEVER)
_OPENING_SECONDS = 1
_DECIMAL_PLACES = 4
# The shares of the time left that go to a first try, so that the second has some too.
_FIRST_DIRECTION_SHARE = 0.6
_WITHOUT_QUANTIFIERS_SHARE = 0.3


@dataclass(frozen=True)
class _Countermodel:
    """Values of the free variables, if there are any, at which an implication fails."""

    assignments: list[str]  # such as "a = 2"

    def describe(self, what_happens: str) -> str:
        opening = f"With {listed(self.assignments)}, the" if self.assignments else "The"
        return f"{opening} {what_happens}."


class QuantifierChecker:
    skill = "eliminating quantifiers"

    def __init__(self, setting: AlgebraSetting) -> None:
        if not setting.is_over_reals:
            raise ReadError("Eliminate: is for real numbers.")
        written = read_quantified(setting.entry.text, setting.vocabulary)
        self.problem = _expand(written, setting.system)
        self.givens = [_expand(Quantified((), g), setting.system) for g in setting.conditions]
        names = NameScope(setting.assumptions, setting.line_vocabulary(written.free))
        self.start = QuantifierState(names, self.problem)
        self.goal = display(*written.pieces)
        self._milestones = Milestones(setting)
        # This is only to have the task encoded for z3, which raises if it makes no sense.
        with suppress(Undecided, OutOfTime):
            self._refute_implication(_FALSE, self.problem, Deadline.after(_OPENING_SECONDS))

    def read(self, state: QuantifierState, typed: TypedLine) -> Displayed:
        if let := state.names.after_let(typed):
            return let.reading
        return display(*read_quantified(typed.text, state.names.vocabulary, typed.start).pieces)

    def judge(
        self, state: QuantifierState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, QuantifierState]:
        """Check that the line is equivalent to the last, and then whether it is an answer."""
        if let := state.names.after_let(typed):
            with_definition = replace(state, names=let.scope)
            return verdict("ok", messages.LET_ACCEPTED, let.reading), with_definition
        written = read_quantified(typed.text, state.names.vocabulary, typed.start)
        displayed = display(*written.pieces)
        line = _expand(written, state.names.assumptions.system)
        if rejection := self._refute_equivalence(state.last, line, displayed, deadline):
            return rejection, state
        remaining_work = self._remaining_work(state.names, written, line, deadline)
        if not remaining_work and (missing := self._milestones.missing_working(state.seen)):
            return verdict("unjustified", missing, displayed, "no-working"), state
        seen = state.seen | ({displayed.text} - {self.goal.text})
        after = QuantifierState(state.names, line, seen, state.is_complete or not remaining_work)
        message = f"Yes, that holds for just the same values. {remaining_work}".strip()
        return verdict("ok", message, displayed), after

    def _refute_equivalence(
        self, last: Quantified, line: Quantified, displayed: Displayed, deadline: Deadline
    ) -> Verdict | None:
        """None if both directions are proved. One may be refuted though the other is undecided."""
        failure = None
        try:
            if lost := self._refute_implication(last, line, deadline.part(_FIRST_DIRECTION_SHARE)):
                message = lost.describe("condition holds, but your line does not")
                return verdict("false", message, displayed, "lost-root")
        except (Undecided, OutOfTime) as error:
            failure = error
        if gained := self._refute_implication(line, last, deadline):
            message = gained.describe("condition fails, but your line holds")
            return verdict("false", message, displayed, "gained-root")
        if failure:
            raise failure
        return None

    def _refute_implication(
        self, premise: Quantified, conclusion: Quantified, deadline: Deadline
    ) -> _Countermodel | None:
        """None if the givens and the premise imply the conclusion. May raise `Undecided`."""
        from geometry_core.cas.decisions import quantifiers, semialgebraic  # z3 is slow to load

        if premise.prefix and premise.prefix == conclusion.prefix:
            # An implication between the bodies is enough, and is much easier to decide.
            premises = [*self.givens, replace(premise, prefix=())]
            short_deadline = deadline.part(_WITHOUT_QUANTIFIERS_SHARE)
            body = replace(conclusion, prefix=())
            if isinstance(quantifiers.decide_implication(premises, body, short_deadline), Proved):
                return None
        model = quantifiers.decide_implication([*self.givens, premise], conclusion, deadline)
        if isinstance(model, Proved):
            return None
        assignments = []
        for name in sorted({*self.problem.free, *variables_of(*(g.claim for g in self.givens))}):
            value, is_exact = semialgebraic.value_in(model, quantifiers.value_of(model, name))
            if is_exact:
                assignments.append(f"{write(Sym(name))} = {write(to_node(value))}")
            else:
                assignments.append(f"{write(Sym(name))} ≈ {write(decimal(value, _DECIMAL_PLACES))}")
        return _Countermodel(assignments)

    def _remaining_work(
        self, names: NameScope, written: Quantified, line: Quantified, deadline: Deadline
    ) -> str:
        """What keeps a right line from being the answer, or "" if nothing does."""
        if line.prefix:
            return "A quantifier is still left."
        if not names.are_original(written.claim, written.premise):
            return messages.USE_ORIGINAL_VARIABLES
        if line in (_TRUE, _FALSE):
            return ""
        is_always_true = self._refute_implication(_TRUE, line, deadline) is None
        is_always_false = self._refute_implication(line, _FALSE, deadline) is None
        return "It can be said much more simply." if is_always_true or is_always_false else ""


def _expand(formula: Quantified, system: NumberSystem) -> Quantified:
    """Write out each ± as two cases, and each defined name as what it stands for."""

    def expand_condition(condition: Condition) -> Condition:
        if any(relation.sign == "≈" for relation in relations(condition)):
            raise ReadError("Here nothing is rounded. Use “=”.")
        return map_sides(
            expand_plus_minus(condition), lambda side: calculus.expand_definitions(side, system)
        )

    claim = expand_condition(formula.claim)
    return Quantified(formula.prefix, claim, expand_condition(formula.premise))
