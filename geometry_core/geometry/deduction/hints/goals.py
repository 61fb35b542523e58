"""What the prover is to aim at. The answer to a `Find:` is guessed from the figure, then proved."""

from fractions import Fraction

import numpy as np

from geometry_core.geometry.deduction.coordinates import coordinates_of
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.polynomials import Polynomial, combine, constant, variable
from geometry_core.geometry.matching.constant_recognition import expression_of, recognise
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import ANGULAR
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Quantity,
    is_directed,
    quantities,
)
from geometry_core.protocol.hints import Unsolvable

_MAX_COEFFICIENT_DENOMINATOR = 720


class UnsettledGoal(Exception):
    """The goal is false, or the quantity sought has no one value, as this instance shows."""

    def __init__(self, instance: int = 0) -> None:
        self.instance = instance


def goals_of(state: ProofState) -> list[Atom]:
    """The statements that would finish the attempt. May raise `UnsettledGoal`.

    For a `Find:` this is one equation, or none if the value has no exact form that is recognised.
    """
    figure, sought = state.figure, state.setting.sought
    if sought is None:
        for goal in state.open_goals:
            if (instance := figure.refutation(goal)) is not None:
                raise UnsettledGoal(instance)
        return state.open_goals
    value = _guess_value(sought, state.setting.problem.in_terms_of, figure)
    if value is None:
        return []
    is_ratio_of_angles = "/∠" in write(sought)
    in_degrees = all(q.kind in ANGULAR for q in quantities(sought)) and not is_ratio_of_angles
    goal = Equation(sought, expression_of(value, in_degrees))
    return [goal] if figure.holds(goal) else []


def goals_if_settled(state: ProofState) -> list[Atom]:
    """Like `goals_of`, but empty for a goal that the givens do not settle."""
    try:
        return goals_of(state)
    except UnsettledGoal:
        return []


def as_unsolvable(figure: Figure, error: UnsettledGoal) -> Unsolvable:
    """The error that a hinter raises for this, with the counterexample in coordinates."""
    message = "The givens do not settle this goal, so it has no proof."
    return Unsolvable(message, coordinates_of(figure, error.instance))


def _guess_value(
    sought: Expression, variable_names: tuple[str, ...], figure: Figure
) -> Polynomial | None:
    if variable_names:
        return _fit_linear_formula(sought, variable_names, figure)
    if is_directed(sought):
        return recognise(figure.value(sought) % 180)
    if figure.is_fixed(sought):
        return recognise(figure.value(sought))
    raise UnsettledGoal


def _fit_linear_formula(
    sought: Expression, variable_names: tuple[str, ...], figure: Figure
) -> Polynomial:
    """Fit a·x + b·y + … + c to the figure's instances by least squares, in small fractions."""
    unknowns = [Quantity("letter", (name,)) for name in variable_names]
    instances = range(len(figure.coordinates))
    matrix = [[*(figure.value(unknown, i) for unknown in unknowns), 1] for i in instances]
    values = [figure.value(sought, i) for i in instances]
    coefficients = np.linalg.lstsq(matrix, values, rcond=None)[0]
    terms = [*map(variable, unknowns), constant(1)]
    return combine(
        (Fraction(coefficient).limit_denominator(_MAX_COEFFICIENT_DENOMINATOR), term)
        for coefficient, term in zip(coefficients, terms, strict=True)
    )
