"""The verdict on a line that adds to the figure: a new point, a segment or a variable.

A point may be defined by no more conditions than it takes to fix it. Anything more would be an
assumption. The kernel decides that, and the figure shows whether the point exists.

A definition must also be conservative: it may prove nothing new about the old points. So it may
not assume that a divisor is non-zero, that a length is positive, or that three lines concur.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from geometry_core.expressions.tree import ZERO
from geometry_core.geometry.deduction.assumptions import ask_for_value
from geometry_core.geometry.deduction.coordinates import coordinates_of
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.construction import (
    freedoms_taken_in_space,
    is_definition,
    is_definition_in_space,
    paths_taken,
)
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.kernel.laid_off import is_placed, laid_off_lengths
from geometry_core.geometry.kernel.signs import conditions_of
from geometry_core.geometry.layout.extension import add_point
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.reading.printer import write, write_all, write_construction
from geometry_core.geometry.reading.proof_lines import ProofLine
from geometry_core.geometry.rules.basics import GIVEN
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_preference, readings
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Inequality,
    atoms,
    points_of,
)
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_POINTS
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

_NO_POINT_MESSAGES = {
    "apart": "There is no such point {}: in this figure nothing fits that description.",
    "alike": "This does not fix {}: both conditions put it on the very same line or circle.",
    "misplaced": "There is no such point {}: nothing lies in the place that you describe.",
}
# Three lines pass through each of these centres, and only two can by definition. The circumcentre
# is not among them, since OA = OB and OB = OC say all that its name does.
_CONCURRENCY_OF_CENTRE = {
    "orthocentre": ("concurrency of altitudes", "altitudes"),
    "incentre": ("concurrency of angle bisectors", "angle bisectors"),
    "excentre": ("concurrency of angle bisectors", "angle bisectors"),
    "centroid": ("concurrency of medians", "medians"),
}
_SAME_POINT_TOLERANCE = 1e-6  # relative to the size of the figure
_EQUATIONS_OF_TWO_LINES_IN_SPACE = 4


class NewPointConditions(NamedTuple):
    by_point: dict[str, tuple[Atom, ...]]
    unrelated: list[Atom]  # the statements that name no new point


def conditions_by_point(line: ProofLine) -> NewPointConditions:
    """Share out a line's statements. Each is a condition on the last new point that it names."""
    by_point: dict[str, tuple[Atom, ...]] = dict.fromkeys(line.new_points, ())
    unrelated = []
    for atom in atoms(line.statements):
        if named := [point for point in line.new_points if point in points_of(atom)]:
            by_point[named[-1]] += (atom,)
        else:
            unrelated.append(atom)
    return NewPointConditions(by_point, unrelated)


def write_definition(line: ProofLine) -> str:
    """The line in standard form, such as "Let M be the midpoint of BC" or "Join AM"."""
    if line.new_letter:
        return f"Let {write_all(line.statements)}"
    if not line.new_points:
        return "Join " + listed("".join(points_of(segment)) for segment in line.statements)
    by_point = conditions_by_point(line).by_point
    return "; ".join(
        write_construction(point, list(map(_reading_to_show, by_point[point])))
        for point in line.new_points
    )


def judge_definition(state: ProofState, line: ProofLine) -> tuple[Verdict, ProofState]:
    """The verdict, and the state after it. `state` has counted the line. May raise `ReadError`."""
    figure = state.figure
    new_name_count = len(line.new_points) + (1 if line.new_letter else 0)
    if len(figure.points) + len(state.scope.letters) + new_name_count > MAX_POINTS:
        message = f"A figure may have {MAX_POINTS} points at most."
        raise ReadError(message, line.span, mistake="limit")
    if line.new_points:
        return _judge_new_points(state, line)
    if not line.new_letter:
        return _accept("That is now drawn."), state.accept_definition(line.statements, figure)
    variable, value = line.new_letter
    if refusal := _refuse_undefined(value, state.knowledge):
        return refusal, state
    if not math.isfinite(figure.value(value)):
        return Verdict("false", "That has no value here.", mistake="no-such-point"), state
    after = state.accept_definition(line.statements, figure.with_variable(variable, value))
    return _accept(f"{variable} now has that meaning."), after


def _accept(message: str) -> Verdict:
    return Verdict("ok", message, reason="construction", rule=GIVEN.slug)


def _judge_new_points(state: ProofState, line: ProofLine) -> tuple[Verdict, ProofState]:
    """Add the points one by one, each to the figure that has the earlier ones."""
    by_point, unrelated = conditions_by_point(line)
    for atom in unrelated:
        if not isinstance(atom, Fact) or state.knowledge.support(atom) is None:
            raise _assumption_error(line, line.new_points[0], atom)
    figure, knowledge, unplaced = state.figure, state.knowledge, state.unplaced
    is_about_inequality = any(isinstance(goal, Inequality) for goal in state.setting.goal)
    facts: list[Atom] = []
    for point, conditions in by_point.items():
        if figure.is_solid:
            _check_definition_in_space(line, point, conditions, knowledge)
        else:
            _check_definition_in_plane(line, point, conditions)
        if line.is_any_point:
            _check_arbitrary_point(line, point, conditions)
        if refusal := _refuse_centre(state, point, conditions):
            return refusal, state
        if refusal := _refuse_length(point, conditions, knowledge):
            return refusal, state
        try:
            figure = _add_defined_point(figure, point, conditions)
        except NoPoint as failure:
            return _no_such_point(figure, point, conditions, failure), state
        except TwoPoints as failure:
            message = _ask_which_point(figure, point, failure)
            raise ReadError(message, line.span, mistake="ambiguous") from None
        # What only chose between two results was read from the figure, and proves nothing.
        defining = [
            atom
            for atom in figure.definition
            if not (is_preference(atom) or isinstance(atom, Inequality))
        ]
        facts += defining
        knowledge = knowledge.extended([Known(atom) for atom in defining], figure)
        if not is_placed(point, knowledge):
            # Equations may rest on the figure as drawn. An inequality would be read off it.
            if is_about_inequality:
                return _unplaced_point(point), state
            unplaced += (point,)
    verb = "are" if len(line.new_points) > 1 else "is"
    verdict = _accept(f"{listed(line.new_points)} {verb} now in the figure.")
    return verdict, replace(state.accept_definition(tuple(facts), figure), unplaced=unplaced)


def _refuse_undefined(value: Expression, knowledge: Knowledge) -> Verdict | None:
    """The verdict on a formula that is not shown to have a value, and else None."""
    for condition in conditions_of(value):
        if knowledge.signs.meets(condition):
            continue
        if knowledge.figure.holds(condition.violation):
            message = "That has no value: it divides by zero, or has a negative under a root."
            return Verdict("false", message, mistake="undefined")
        return Verdict("unjustified", ask_for_value(condition), mistake="construction-assumes")
    return None


def _refuse_length(point: str, conditions: Sequence[Atom], knowledge: Knowledge) -> Verdict | None:
    """The verdict on laying off a length that is not shown to be positive, and else None."""
    for value in laid_off_lengths(point, conditions):
        if refusal := _refuse_undefined(value, knowledge):
            return refusal
        if knowledge.signs.sign(value) == 1:
            continue
        if knowledge.figure.holds(Inequality(ZERO, value)):
            message = f"To lay off “{write(value)}” as a length, first show that it is positive."
            return Verdict("unjustified", message, mistake="construction-assumes")
        message = f"There is no such point {point}: “{write(value)}” is not a positive length here."
        return Verdict("false", message, mistake="no-such-point")
    return None


def _refuse_centre(state: ProofState, point: str, conditions: Sequence[Atom]) -> Verdict | None:
    """The verdict on naming a centre that exists only by a barred theorem, and else None."""
    for atom in conditions:
        if isinstance(atom, Fact) and atom.kind in _CONCURRENCY_OF_CENTRE:
            theorem, lines = _CONCURRENCY_OF_CENTRE[atom.kind]
            if RULES[theorem] not in state.setting.allowed:
                message = (
                    f"Naming the {atom.kind} assumes that three {lines} meet at one point, and "
                    f"this exercise does not allow “{theorem}”. You may let {point} be the point "
                    "where two lines meet."
                )
                return Verdict("unjustified", message, mistake="barred")
    return None


def _unplaced_point(point: str) -> Verdict:
    return Verdict(
        "unjustified",
        f"Where {point} falls depends on which of two lengths is the greater, and that may not be "
        f"read from the figure. Compare the lengths first, or fix {point} in another way.",
        mistake="construction-assumes",
    )


def _readings(atom: Atom) -> Sequence[Atom]:
    """What the atom may mean, the narrowest first: "on BC" is the segment, or else the line."""
    return readings(atom) if isinstance(atom, Fact) else [atom]


def _reading_to_show(atom: Atom) -> Atom:
    """A bare "on BC" stays open, since only the figure settles it."""
    return atom if isinstance(atom, Fact) and atom.kind == "on?" else _readings(atom)[0]


def _check_definition_in_plane(line: ProofLine, point: str, conditions: Sequence[Atom]) -> None:
    """Raise `ReadError`, naming the first condition too many, unless they are a definition."""
    narrowest = [_readings(atom)[0] for atom in conditions]
    if is_definition(point, narrowest):
        return
    for count, atom in enumerate(conditions, 1):
        if not is_definition(point, narrowest[:count]):
            raise _assumption_error(line, point, atom)


def _check_definition_in_space(
    line: ProofLine, point: str, conditions: Sequence[Atom], knowledge: Knowledge
) -> None:
    narrowest = [_readings(atom)[0] for atom in conditions]
    if is_definition_in_space(point, narrowest, knowledge.incidence):
        return
    if sum(map(freedoms_taken_in_space, narrowest)) != _EQUATIONS_OF_TWO_LINES_IN_SPACE:
        raise _assumption_error(line, point, narrowest[-1])
    raise ReadError(
        "Two lines in space need not meet. First show that they lie in one plane, or fix "
        f"{point} in another way: as a midpoint, a foot, or where a line meets a plane.",
        line.span,
        mistake="construction-assumes",
    )


def _check_arbitrary_point(line: ProofLine, point: str, conditions: Sequence[Atom]) -> None:
    """In "a point on BC such that …", the second condition may only lay off a length."""
    loci = [atom for atom in conditions if paths_taken(point, _readings(atom)[0])]
    lays_off_length = any(
        isinstance(atom, Equation)
        and (point in points_of(atom.left)) != (point in points_of(atom.right))
        for atom in loci
    )
    if len(loci) > 1 and not lays_off_length:
        raise ReadError(
            f"A point that is merely on a line or circle cannot also be assumed to have "
            f"“{write(loci[1])}”. Construct it as a foot, or as the point where two lines "
            "meet: a parallel, a perpendicular or a bisector may be one of them.",
            line.span,
            mistake="construction-assumes",
        )


def _assumption_error(line: ProofLine, point: str, atom: Atom) -> ReadError:
    return ReadError(
        f"A construction cannot assume “{write(atom)}”. Fix {point} in one way only: as a "
        "midpoint, a foot, a reflection or a centre, where two lines or circles meet, or by a "
        "length along a ray. Whatever else is true of it must then be proved.",
        line.span,
        mistake="construction-assumes",
    )


def _add_defined_point(figure: Figure, point: str, conditions: Sequence[Atom]) -> Figure:
    """Take the first reading under which the point exists. Raises `NoPoint` or `TwoPoints`."""
    failures = []
    for reading in product(*map(_readings, conditions)):
        try:
            return add_point(figure, point, reading)
        except NoPoint as failure:
            failures.append(failure)
    raise failures[-1]


def _no_such_point(
    figure: Figure, point: str, conditions: Sequence[Atom], failure: NoPoint
) -> Verdict:
    first = conditions[0]
    if isinstance(first, Fact) and first.kind in ("foot", "reflection"):
        _, start, *ends = first.points
        message = f"{start} lies on {''.join(ends)} itself, so there is no {first.kind} to draw."
    else:
        message = _NO_POINT_MESSAGES[failure.cause].format(point)
        if any(isinstance(a, Fact) and a.kind in ("between", "on_ray") for a in conditions):
            message += " If it may be anywhere on the line, write “line” and its two points."
    counterexample = coordinates_of(figure, failure.instance)
    return Verdict("false", message, mistake="no-such-point", counterexample=counterexample)


def _ask_which_point(figure: Figure, point: str, failure: TwoPoints) -> str:
    """A message that suggests words by which to tell the two candidates apart."""
    tolerance = _SAME_POINT_TOLERANCE * figure.sizes[0]
    for name in figure.points:
        if any(abs(figure.places[name] - z).min() < tolerance for z in failure.candidates):
            return f"There are two such points. Say which is {point}: add “other than {name}”."

    distances = {
        name: [abs(figure.places[name][0] - z) for z in failure.candidates]
        for name in figure.points
    }
    margins = {name: abs(pair[0] - pair[1]) for name, pair in distances.items()}
    clearest = max(margins, key=lambda name: margins[name] / sum(distances[name]))
    if margins[clearest] < tolerance:
        return "There are two such points, and nothing in the figure tells them apart yet."
    return (
        f"There are two such points. Say which is {point}: add “nearer to {clearest}” or "
        f"“farther from {clearest}”, or say on which side of a line it is."
    )
