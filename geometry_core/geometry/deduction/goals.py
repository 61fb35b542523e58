"""What the prover is to aim at. The answer to a `Find` is guessed from the figure, then proved."""

from fractions import Fraction

import numpy as np

from geometry_core.geometry.deduction.counterexamples import coordinates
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
    Points,
    Quantity,
    quantities,
)
from geometry_core.protocol.hints import Unsolvable


class NoSolution(Exception):
    """The goal is false, or the quantity sought has no one value, as this instance shows."""

    def __init__(self, instance: int = 0) -> None:
        self.instance = instance


def goals_of(state: ProofState) -> list[Atom]:
    figure, sought = state.figure, state.setting.sought
    if sought is None:
        for goal in state.unstated:
            if (instance := figure.refutation(goal)) is not None:
                raise NoSolution(instance)
        return state.unstated
    kinds = {quantity.kind for quantity in quantities(sought)}
    value: Polynomial | None
    if letters := state.setting.problem.in_terms_of:
        value = _linear_in(letters, sought, figure)
    elif "directed" in kinds:
        value = recognise(figure.value(sought) % 180)
    elif figure.is_fixed(sought):
        value = recognise(figure.value(sought))
    else:
        raise NoSolution
    is_angle = kinds <= ANGULAR and "/∠" not in write(sought)
    goals = [] if value is None else [Equation(sought, expression_of(value, is_angle))]
    return [goal for goal in goals if figure.holds(goal)]


def unsolvable(figure: Figure, refutation: NoSolution) -> Unsolvable:
    message = "The givens do not settle this goal, so it has no proof."
    return Unsolvable(message, coordinates(figure, refutation.instance))


def _linear_in(letters: Points, sought: Expression, figure: Figure) -> Polynomial:
    unknowns = [Quantity("letter", (letter,)) for letter in letters]
    instances = range(len(figure.coordinates))
    known = [[*(figure.value(unknown, i) for unknown in unknowns), 1] for i in instances]
    weights = np.linalg.lstsq(known, [figure.value(sought, i) for i in instances], rcond=None)[0]
    terms = zip(weights, [*map(variable, unknowns), constant(1)], strict=True)
    return combine((Fraction(weight).limit_denominator(720), term) for weight, term in terms)
