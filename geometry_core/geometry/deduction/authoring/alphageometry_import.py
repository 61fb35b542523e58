"""Converts an AlphaGeometry problem to a `.proof` file, with a sketch in which its goal holds.

`reading.alphageometry` translates the constructions. They often allow several positions, and the
goal may hold in only some, so a position has to be searched for.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from geometry_core.geometry.deduction.coordinates import SKETCH_SIZE
from geometry_core.geometry.layout import legibility
from geometry_core.geometry.layout.plane_figure import stand_upright
from geometry_core.geometry.layout.plane_solver import solve_in_plane
from geometry_core.geometry.reading.alphageometry import Translation, translate
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.seeds import seed_of
from geometry_core.geometry.reading.statement_reader import read_statement
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of, system_of
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.plane_meaning import meaning, within_angle
from geometry_core.geometry.terms.statements import Atom, Fact, atoms, points_of
from geometry_core.protocol.errors import ReadError

_STARTS_PER_ROUND = (160, 400, 700, 700, 700, 700)  # random starts for the numeric solver
_MAX_FIGURES_SCORED = 60
_ZERO_TOLERANCE = 1e-9
_POSITIVE_MARGIN = 1e-4
_MAX_TITLE_LENGTH = 200


def convert_alphageometry(text: str) -> str:
    """The text of a `.proof` file for the problem. May raise `ReadError`."""
    problem = translate(text)
    scope = Scope(points=problem.points)
    givens = _read_atoms(problem.givens, scope)
    system = system_of([*givens, *_read_atoms(problem.placing, scope)], problem.points)
    goal = _read_atoms([problem.goal], scope)
    # AlphaGeometry's point on a bisector may be on either side of the vertex.
    positive = tuple(test for test in system.positive if test.function is not within_angle)
    figure = _find_figure(replace(system, positive=positive), goal, problem.sketch, seed_of(givens))
    positions = dict(zip(problem.points, figure * SKETCH_SIZE / size_of(figure), strict=True))
    lines = _mention_free_points(problem, set(points_of(*givens)))
    lines += [_reword_for_position(line, scope, positions) for line in problem.givens]
    return _write_file(problem, lines, positions)


def _read_atoms(lines: Iterable[str], scope: Scope) -> list[Atom]:
    return [atom for line in lines for atom in atoms(read_statement(tokenize(line), scope))]


def _find_figure(
    system: ConstraintSystem, goal: list[Atom], sketch: dict[str, complex], seed: int
) -> Array:
    """The most legible figure in which the goal holds, or else one in which it does not."""
    rng = np.random.default_rng(seed)
    if len(set(sketch.values())) <= 1:
        sketch = {}
    zero = tuple(test for atom in goal for test in meaning(atom).zero)
    positive = tuple(test for atom in goal for test in meaning(atom).positive)
    # Turning the figure upright may reflect it, which must not spoil the goal.
    with_goal = replace(system, atoms=(*system.atoms, *goal))

    def most_legible(figures: Array) -> Array:
        scored = figures[:_MAX_FIGURES_SCORED]
        return stand_upright(with_goal, scored[legibility.score(system, scored).argmax()])

    fallback = None
    with np.errstate(all="ignore"):
        for round_number, starts in enumerate(_STARTS_PER_ROUND):
            prefer_legible = round_number % 2 == 0
            figures = solve_in_plane(system, sketch, rng, prefer_legible, starts)
            goal_holds = (abs(system.values(zero, figures)) < _ZERO_TOLERANCE).all(1)
            goal_holds &= (system.values(positive, figures) > _POSITIVE_MARGIN).all(1)
            if goal_holds.any():
                return most_legible(figures[goal_holds])
            if fallback is None and len(figures):
                fallback = most_legible(figures)
    if fallback is None:
        raise ReadError("No figure can be drawn with these constructions.")
    return fallback


def _reword_for_position(line: str, scope: Scope, positions: dict[str, complex]) -> str:
    """A point on the backward extension of a bisector needs directed angles. Other lines stay."""
    match _read_atoms([line], scope):
        case [Fact("bisects", (x, a, vertex, c))]:
            arms = [positions[end] - positions[vertex] for end in (a, c)]
            bisector = sum(arm / abs(arm) for arm in arms)
            if ((positions[x] - positions[vertex]) / bisector).real < 0:
                return f"∡{a}{vertex}{x} = ∡{x}{vertex}{c}"
    return line


def _mention_free_points(problem: Translation, mentioned: set[str]) -> list[str]:
    """A given for each point that no other given names, since only givens introduce points."""
    free = [point for point in problem.points if point not in mentioned]
    if not free:
        return []
    other = next(point for point in reversed(problem.points) if point != free[0])
    return [f"{point} is other than {free[0] if point == other else other}" for point in free]


def _write_file(problem: Translation, givens: list[str], positions: dict[str, complex]) -> str:
    title = problem.name.replace("#", " ")[:_MAX_TITLE_LENGTH]  # "#" would start a comment
    lines = [
        f"Title: {title}",
        "Given:",
        *(f"  {given}" for given in givens),
        "Sketch:",
        *(f"  {name} ({z.real:.6f}, {z.imag:.6f})" for name, z in positions.items()),
        f"Prove: {problem.goal}",
        "With: contest",
    ]
    return "\n".join(lines) + "\n"
