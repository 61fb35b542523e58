"""Refuses a line that follows by its reason, but only by assuming what has not been shown."""

from collections.abc import Sequence

from geometry_core.expressions.tree import call
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.polynomials import unknowns
from geometry_core.geometry.kernel.signs import Condition, conditions_of
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.terms.statements import Atom, Equation, Inequality, sides_of
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import listed


def check_claims(
    claims: Sequence[Atom], knowledge: Knowledge, setting: GeometrySetting, unplaced: Sequence[str]
) -> None:
    """Raise `ReadError` if a claim may have no value, or may rest on an unplaced point."""
    for claim in claims:
        if unplaced and isinstance(claim, Inequality):
            raise ReadError(
                f"The place of {listed(unplaced)} was read from the figure, which may not decide "
                "which of two lengths is the greater. Prove any inequality before you construct "
                f"{unplaced[0]}.",
                mistake="construction-assumes",
            )
        for condition in conditions_of(*sides_of(claim)):
            if not (
                _is_in_question(condition, setting)
                or _is_shown_by_step(condition, claim, knowledge)
                or knowledge.signs.meets(condition)
            ):
                raise ReadError(ask_for_value(condition), mistake="undefined")


def ask_for_value(condition: Condition) -> str:
    """A message that asks for the condition to be shown."""
    part = write(condition.part)
    if condition.role == "divisor":
        return f"To divide by “{part}”, first show that it cannot be zero."
    return f"To take the root of “{part}”, first show that it cannot be negative."


def _is_in_question(condition: Condition, setting: GeometrySetting) -> bool:
    """The author answers for the formula that is to be proved or found."""
    formulas = [side for goal in setting.goal for side in sides_of(goal)]
    if setting.sought is not None:
        formulas.append(setting.sought)
    return condition in conditions_of(*formulas)


def _is_shown_by_step(condition: Condition, claim: Atom, knowledge: Knowledge) -> bool:
    """`Knowledge.implies` has seen to each root that does not cancel out of an equation.

    It can use the step itself, as it must for "AC = √(AB² − BC²) by Pythagoras".
    """
    if condition.role != "radicand" or not isinstance(claim, Equation):
        return False
    canonicalizer = knowledge.canonicalizer
    root, _ = canonicalizer.quotient(call("sqrt", condition.part))
    return not unknowns(root).isdisjoint(unknowns(canonicalizer.polynomial(claim)))
