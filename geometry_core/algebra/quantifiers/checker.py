"""The check of a line under Eliminate, and its hints."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from geometry_core.algebra.common import region_plots
from geometry_core.algebra.common.interfaces import verdict
from geometry_core.algebra.common.lines import Names, TypedLine
from geometry_core.algebra.common.milestones import counted
from geometry_core.algebra.common.setting import AlgebraSetting, shown
from geometry_core.cas.numbers import calculus
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.expressions.condition_parser import spelt_out
from geometry_core.expressions.quantifiers import Quantified, read_quantified
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ALWAYS,
    NEVER,
    Condition,
    Sym,
    decimal,
    each_side,
    node,
    relations,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.hints import Suggestion
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Displayed, Verdict


@dataclass(frozen=True)
class QuantifierState:
    names: Names
    last: Quantified  # without ± and abbreviations
    seen: frozenset[object] = frozenset()
    is_complete: bool = False


class Eliminate:
    skill = "eliminating quantifiers"

    def __init__(self, setting: AlgebraSetting) -> None:
        system = setting.world.system
        if system.is_complex or system.signature or system.matrix_size or system.infinitesimal:
            raise ReadError("Eliminate: is for real numbers.")
        written = read_quantified(setting.entry.text, setting.vocabulary)
        known = setting.vocabulary.letters | set(written.free)
        names = Names(
            setting.world, replace(setting.vocabulary, letters=known, admits=lambda _: False)
        )
        self._problem = self._plain(written, names)
        self._givens = [self._plain(Quantified((), given), names) for given in setting.conditions]
        self.start, self.goal = QuantifierState(names, self._problem), shown(*written.pieces)
        self._milestones = counted(setting)
        with suppress(Undecided, OutOfTime):  # which leaves what is senseless
            self._witness(Quantified((), NEVER), self._problem, Deadline.after(1))

    @staticmethod
    def _plain(formula: Quantified, names: Names) -> Quantified:
        def plain(condition: Condition) -> Condition:
            if any(relation.sign == "≈" for relation in relations(condition)):
                raise ReadError("Here nothing is rounded. Use “=”.")
            return each_side(
                spelt_out(condition), lambda s: calculus.unfolded(s, names.world.system)
            )

        return Quantified(formula.prefix, plain(formula.claim), plain(formula.premise))

    def read(self, state: QuantifierState, typed: TypedLine) -> Displayed:
        if let := state.names.after_let(typed):
            return let[1]
        return shown(*read_quantified(typed.text, state.names.vocabulary, typed.start).pieces)

    def _witness(self, holding: Quantified, failing: Quantified, deadline: Deadline) -> str | None:
        from geometry_core.cas.decisions import (
            quantifiers,
            semialgebraic,  # z3 is slow to load
        )

        if holding.prefix and holding.prefix == failing.prefix:
            bare = replace(holding, prefix=()), replace(failing, prefix=())
            if quantifiers.differing([*self._givens, bare[0]], bare[1], deadline.part(0.3)) is None:
                return None
        if (model := quantifiers.differing([*self._givens, holding], failing, deadline)) is None:
            return None
        said = []
        for name in sorted({*self._problem.free, *variables_of(*(g.claim for g in self._givens))}):
            value, is_exact = semialgebraic.value_in(model, quantifiers.value_of(model, name))
            shown_value = node(value) if is_exact else decimal(value, 4)
            said.append(f"{write(Sym(name))} {'=' if is_exact else '≈'} {write(shown_value)}")
        return f"With {listed(said)}, the" if said else "The"

    def judge(
        self, state: QuantifierState, typed: TypedLine, deadline: Deadline
    ) -> tuple[Verdict, QuantifierState]:
        if let := state.names.after_let(typed):
            found = verdict("ok", "That letter now has that meaning.", let[1])
            return found, replace(state, names=let[0])
        written = read_quantified(typed.text, state.names.vocabulary, typed.start)
        said, line, doubt = shown(*written.pieces), self._plain(written, state.names), None
        for pair, wording, mistake in (
            ((state.last, line), "condition holds, but your line does not.", "lost-root"),
            ((line, state.last), "condition fails, but your line holds.", "gained-root"),
        ):
            try:
                if place := self._witness(
                    *pair, deadline.part(0.6 if mistake == "lost-root" else 1)
                ):
                    return verdict("false", f"{place} {wording}", said, mistake), state
            except (Undecided, OutOfTime) as error:
                doubt = error
        if doubt:
            raise doubt
        lack = self._lack(state, written, line, deadline)
        if not lack and (complaint := self._milestones.complaint(state.seen)):
            return verdict("unjustified", complaint, said, "no-working"), state
        seen = state.seen | ({said.text} - {self.goal.text})
        message = f"Yes, that holds for just the same values. {lack}".strip()
        return verdict("ok", message, said), QuantifierState(
            state.names, line, seen, state.is_complete or not lack
        )

    def _lack(
        self, state: QuantifierState, written: Quantified, line: Quantified, deadline: Deadline
    ) -> str:
        if line.prefix:
            return "A quantifier is still left."
        if not state.names.are_original(written.claim, written.premise):
            return "Write it in the problem's own letters to finish."
        if line.claim in (ALWAYS, NEVER) and line.premise == ALWAYS:
            return ""
        is_always = not self._witness(Quantified((), ALWAYS), line, deadline)
        is_never = not self._witness(line, Quantified((), NEVER), deadline)
        return "It can be said much more simply." * (is_always or is_never)

    def steps(self, state: QuantifierState, deadline: Deadline) -> Iterator[Suggestion]:
        from geometry_core.solvers import quantifier_projection

        for removal in quantifier_projection.removals(state.last, self._givens, deadline):
            yield Suggestion(shown(*removal.result.pieces).text, removal.look, removal.how)
        yield Suggestion(
            shown(*state.last.pieces).text,
            "Your last line has letters of your own in it.",
            "Put back what they stand for.",
        )

    def draw(self, state: QuantifierState) -> Drawing:
        names = sorted(self._problem.free)
        if (
            not state.is_complete
            or state.last.prefix
            or state.last.premise != ALWAYS
            or len(names) != 2
        ):
            return Drawing()
        return Drawing(plots=(region_plots.of_condition(state.last.claim, names),))

    def outlook(self, state: QuantifierState) -> str:
        return "The work is finished when a line says the same with no quantifier in it."
