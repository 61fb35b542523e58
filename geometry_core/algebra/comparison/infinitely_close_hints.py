"""Proposes the lines of a chain with ≈: simplify exactly, and then take the standard part."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from math import inf

from geometry_core.algebra.common.milestones import LineKeys
from geometry_core.algebra.comparison.definition_hints import unfold_one_level
from geometry_core.algebra.comparison.infinitely_close import InfinitelyCloseLinks
from geometry_core.cas.decisions import equality
from geometry_core.cas.decisions.orders_of_magnitude import leading_term
from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.forms import complexity
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    ZERO,
    Div,
    Node,
    structure_key,
    substitute_variables,
    variables_of,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion


@dataclass(frozen=True)
class InfinitelyCloseHints:
    links: InfinitelyCloseLinks
    outlook = "Work from the left side to the right. After ≈ you may drop what is infinitesimal."

    def steps(self, last: Node, seen: LineKeys, deadline: Deadline) -> Iterator[Suggestion]:
        self.links.opaque_forms.deadline = deadline
        yield from self._simplify(last)
        if self.links.infinitesimal.name in variables_of(self.links.forms.expand_definitions(last)):
            yield from self._take_standard_part(last, deadline)
        yield from self._compare_with_right_side(last)

    def _simplify(self, last: Node) -> Iterator[Suggestion]:
        """Unfold the definitions that the right side does not use, and cancel."""
        system, forms = self.links.setting.system, self.links.opaque_forms
        to_remove = set(variables_of(last)) - set(variables_of(self.links.goal.right))
        if defined := [name for name in system.definitions if name in to_remove]:
            unfolded_line, how = unfold_one_level(system, last, defined)
            line = min((unfolded_line, *forms.of(unfolded_line)), key=complexity)
            look = "Some quantities here are made of others."
            yield Suggestion(f"= {write(line)}", look, f"{how} Then cancel.")
        shortest = min(forms.of(last), key=complexity, default=last)
        if complexity(shortest) < complexity(last) and structure_key(shortest) != structure_key(
            last
        ):
            look = "Tidy your last line first."
            yield Suggestion(f"= {write(shortest)}", look, "Cancel what you can.")

    def _take_standard_part(self, last: Node, deadline: Deadline) -> Iterator[Suggestion]:
        """The real number to which a finite value is infinitely close."""
        assumptions, infinitesimal = self.links.setting.assumptions, self.links.infinitesimal
        leading = leading_term(assumptions, last, deadline)
        if leading.order < 0:
            return
        h = write(infinitesimal)
        at_zero = substitute_variables(
            self.links.forms.expand_definitions(last), {infinitesimal.name: ZERO}
        )
        if equality.has_value(assumptions, at_zero, deadline):
            how = f"No denominator is infinitesimal, so put 0 for {h}."
        else:
            how = (
                f"Divide above and below by their first terms. Use sin {h} = {h} − {h}³/6 + …, "
                f"and cos {h} = 1 − {h}²/2 + …."
            )
            if isinstance(last, Div):
                yield self._divide_leading_terms(last, deadline)
        standard_part = leading.coefficient if leading.order == 0 and leading.coefficient else ZERO
        look = f"What is left when {h} is infinitely small?"
        yield Suggestion(f"≈ {write(standard_part)}", look, how)

    def _divide_leading_terms(self, fraction: Div, deadline: Deadline) -> Suggestion:
        numerator, denominator = (
            self.links.term_to_tree(
                leading_term(self.links.setting.assumptions, side, deadline, inf)
            )
            for side in (fraction.numerator, fraction.denominator)
        )
        return Suggestion(
            f"≈ {write(Div(numerator, denominator))}",
            "Find the first terms above and below.",
            "Each is its first term times something infinitely close to 1, and their quotient is "
            "finite.",
        )

    def _compare_with_right_side(self, last: Node) -> Iterator[Suggestion]:
        end = self.links.goal.right
        for sign, magnitude in (("=", "0"), ("≈", "infinitesimal")):
            how = f"Work the right side out. Their difference is {magnitude}."
            yield Suggestion(f"{sign} {write(end)}", "Compare your line with the right side.", how)
        with suppress(*ENGINE_FAILURES):
            normal_forms = self.links.opaque_forms.of(
                self.links.forms.expand_definitions(last - end)
            )
            difference = min(normal_forms, key=complexity, default=last - end)
            look = "Set the difference of the two sides apart."
            yield Suggestion(f"= {write(end + difference)}", look, "Then its size can be seen.")
