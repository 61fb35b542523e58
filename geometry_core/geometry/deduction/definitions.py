"""The verdict on a line that adds a point, a segment or a letter."""

import math
from itertools import product

from geometry_core.geometry.deduction.counterexamples import coordinates
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.construction import (
    is_definition,
    is_definition_in_space,
    paths_taken,
)
from geometry_core.geometry.kernel.knowledge import Knowledge, Known
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.layout.solid import conditions_of
from geometry_core.geometry.reading.printer import write, write_all, write_construction
from geometry_core.geometry.reading.proof_lines import Line
from geometry_core.geometry.rules.basics import GIVEN
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_preference, readings
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    Points,
    atoms,
    points_of,
)
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_POINTS
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

_NO_POINT = {
    "apart": "There is no such point {}: in this figure nothing fits that description.",
    "alike": "This does not fix {}: both conditions put it on the very same line or circle.",
    "misplaced": "There is no such point {}: nothing lies in the place that you describe.",
}


def _definitions(line: Line) -> dict[str, list[Atom]]:
    """Each statement belongs to the last new point in it."""
    found: dict[str, list[Atom]] = {point: [] for point in line.new_points}
    for atom in atoms(line.statements):
        named = [point for point in line.new_points if point in points_of(atom)]
        found.setdefault(named[-1] if named else "", []).append(atom)
    return found


def written(line: Line) -> str:
    if line.new_letter:
        return f"Let {write_all(line.statements)}"
    if not line.new_points:
        return "Join " + listed("".join(points_of(segment)) for segment in line.statements)
    definitions = _definitions(line)
    return "; ".join(
        write_construction(point, [_first_reading(atom) for atom in definitions[point]])
        for point in line.new_points
    )


def _first_reading(atom: Atom) -> Atom:
    return atom if isinstance(atom, Fact) and atom.kind == "on?" else _readings(atom)[0]


def _readings(atom: Atom) -> list[Atom]:
    return [*readings(atom)] if isinstance(atom, Fact) else [atom]


def judge_construction(state: ProofState, line: Line) -> tuple[Verdict, ProofState]:
    figure = state.figure
    if (
        len(figure.points) + len(state.scope.letters) + len(line.new_points) + bool(line.new_letter)
        > MAX_POINTS
    ):
        raise ReadError(f"A figure may have {MAX_POINTS} points at most.", line.span, "limit")
    if line.new_letter:
        if not math.isfinite(figure.value(line.new_letter[1])):
            return Verdict("false", "That has no value here.", mistake="no-such-point"), state
        figure = figure.with_letter(*line.new_letter)
        return _added(f"{line.new_letter[0]} now has that meaning."), state.accepting(
            line.statements, figure=figure
        )
    if not line.new_points:
        return _added("That is now drawn."), state.accepting(line.statements, figure=figure)

    definitions = _definitions(line)
    for atom in definitions.pop("", []):
        if not isinstance(atom, Fact) or state.knowledge.support(atom) is None:
            raise _assumption(line, line.new_points[0], atom)
    said: list[Atom] = []
    for point, definition in definitions.items():
        meant = [_readings(atom)[0] for atom in definition]
        if figure.is_solid:
            _check_in_space(
                line, point, meant, state.knowledge.extended([*map(Known, said)], figure)
            )
        elif not is_definition(point, meant):
            raise _assumption(line, point, _first_surplus(point, definition))
        if line.is_any_point and (condition := _second_condition(point, definition)):
            raise ReadError(
                f"A point that is merely on a line or circle cannot also be assumed to have "
                f"“{write(condition)}”. Construct it as a foot, or as the point where two lines "
                "meet: a parallel, a perpendicular or a bisector may be one of them.",
                line.span,
                "construction-assumes",
            )
        try:
            figure = _constructed(figure, point, definition)
        except NoPoint as failure:
            example = coordinates(figure, failure.instance)
            message = _NO_POINT[failure.cause].format(point)
            if any(getattr(atom, "kind", "") in ("between", "on_ray") for atom in definition):
                message += " If it may be anywhere on the line, write “line” and its two points."
            if isinstance(foot := definition[0], Fact) and foot.kind in ("foot", "reflection"):
                start, *ends = foot.points[1:]
                message = (
                    f"{start} lies on {''.join(ends)} itself, so there is no {foot.kind} to draw."
                )
            verdict = Verdict("false", message, mistake="no-such-point", counterexample=example)
            return verdict, state
        except TwoPoints as failure:
            raise ReadError(_selector(figure, point, failure), line.span, "ambiguous") from None
        # What only chose between two results was read from the figure, and proves nothing.
        said += [
            a for a in figure.definition if not (is_preference(a) or isinstance(a, Inequality))
        ]
    added = f"{listed(line.new_points)} {'are' if line.new_points[1:] else 'is'} now in the figure."
    return _added(added), state.accepting(tuple(said), figure=figure)


def _check_in_space(line: Line, point: str, definition: list[Atom], knowledge: Knowledge) -> None:
    if is_definition_in_space(point, definition, knowledge.incidence):
        return
    if sum(map(conditions_of, definition)) != 4:
        raise _assumption(line, point, definition[-1])
    raise ReadError(
        "Two lines in space need not meet. First show that they lie in one plane, or fix "
        f"{point} in another way: as a midpoint, a foot, or where a line meets a plane.",
        line.span,
        "construction-assumes",
    )


def _added(message: str) -> Verdict:
    return Verdict("ok", message, reason="construction", rule=GIVEN.slug)


def _constructed(figure: Figure, point: str, definition: list[Atom]) -> Figure:
    """A bare "on BC" means the segment if the point can be there, and otherwise the line."""
    failures = []
    for reading in product(*map(_readings, definition)):
        try:
            return figure.with_point(point, reading)
        except NoPoint as failure:
            failures.append(failure)
    raise failures[-1]


def _second_condition(point: str, definition: list[Atom]) -> Atom | None:
    """One that puts the point on a second path, other than by a length laid off."""
    paths = [atom for atom in definition if paths_taken(point, _readings(atom)[0])]
    is_laid_off = any(
        isinstance(atom, Equation)
        and (point in points_of(atom.left)) != (point in points_of(atom.right))
        for atom in paths
    )
    return paths[1] if len(paths) > 1 and not is_laid_off else None


def _first_surplus(point: str, definition: list[Atom]) -> Atom:
    taken = 0
    for atom in definition:
        count = paths_taken(point, _readings(atom)[0])
        taken += 3 if count is None else count
        if taken > 2:
            break
    return atom


def _assumption(line: Line, point: str, atom: Atom) -> ReadError:
    return ReadError(
        f"A construction cannot assume “{write(atom)}”. Fix {point} in one way only: as a "
        "midpoint, a foot, a reflection or a centre, where two lines or circles meet, or by a "
        "length along a ray. Whatever else is true of it must then be proved.",
        line.span,
        "construction-assumes",
    )


def _selector(figure: Figure, point: str, failure: TwoPoints) -> str:
    size = figure.places.size[0]
    taken: Points = tuple(
        name
        for name in figure.points
        if any(abs(figure.places[name] - spot).min() < 1e-6 * size for spot in failure.spots)
    )
    if taken:
        return f"There are two such points. Say which is {point}: add “other than {taken[0]}”."
    spots = {name: figure.places[name][0] for name in figure.points}
    gaps = {name: [abs(spot - result) for result in failure.spots] for name, spot in spots.items()}
    clearest = max(gaps, key=lambda name: abs(gaps[name][0] - gaps[name][1]) / sum(gaps[name]))
    if abs(gaps[clearest][0] - gaps[clearest][1]) < 1e-6 * size:
        return "There are two such points, and nothing in the figure tells them apart yet."
    return (
        f"There are two such points. Say which is {point}: add “nearer to {clearest}” or "
        f"“farther from {clearest}”, or say on which side of a line it is."
    )
