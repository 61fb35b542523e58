"""An AlphaGeometry problem as a `.proof` file, sketched in a position where its goal holds."""

from dataclasses import replace

import numpy as np

from geometry_core.geometry.layout import legibility
from geometry_core.geometry.layout.figure_builder import seed_of, solutions, upright
from geometry_core.geometry.reading.alphageometry import Translation, translate
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.statement_reader import read_statement
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of, system_of
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.semantics.plane_meaning import meaning, within_angle
from geometry_core.geometry.terms.statements import Atom, Fact, atoms, points_of
from geometry_core.protocol.errors import ReadError

_TRIES = (160, 400, 700, 700, 700, 700)


def proof_file(text: str) -> str:
    problem = translate(text)
    scope = Scope(points=problem.points)
    givens, placing, (goal,) = (
        [atoms(read_statement(tokenize(line), scope)) for line in lines]
        for lines in (problem.givens, problem.placing, [problem.goal])
    )
    stated = [atom for given in givens for atom in given]
    system = system_of([*stated, *(atom for line in placing for atom in line)], problem.points)
    # The point on a bisector may be on either side of the vertex.
    system = replace(
        system, positive=tuple(t for t in system.positive if t.function is not within_angle)
    )
    figure = _figure(system, goal, problem.sketch, seed_of(stated))
    spots = dict(zip(problem.points, figure * 10 / size_of(figure), strict=True))
    lines = [
        _as_drawn(text, said, spots) for text, said in zip(problem.givens, givens, strict=True)
    ]
    return _file(problem, lines, set(points_of(*stated)), spots)


def _figure(
    system: ConstraintSystem, goal: list[Atom], sketch: dict[str, complex], seed: int
) -> Value:
    """The best-looking figure in which the goal holds, or in which it does not if there is none."""
    rng, fallback = np.random.default_rng(seed), None
    with_goal = replace(system, atoms=(*system.atoms, *goal))  # a mirror image might spoil it
    tests = [meaning(atom) for atom in goal]
    zero, positive = (tuple(test for both in tests for test in both[side]) for side in (0, 1))
    with np.errstate(all="ignore"):
        for attempt, many in enumerate(_TRIES):
            found = solutions(
                system,
                sketch if len(set(sketch.values())) > 1 else {},
                rng,
                fussy=attempt % 2 == 0,
                many=many,
            )
            holds = (abs(system.values(zero, found)) < 1e-9).all(1)
            holds &= (system.values(positive, found) > 1e-4).all(1)
            if len(found) and (holds.any() or fallback is None):
                found = (found[holds] if holds.any() else found)[:60]
                fallback = upright(with_goal, found[legibility.score(system, found).argmax()])
            if holds.any():
                break
    if fallback is None:
        raise ReadError("No figure can be drawn with these constructions.")
    return fallback


def _as_drawn(text: str, said: list[Atom], spots: dict[str, complex]) -> str:
    match said:
        case [Fact("bisects", (x, a, vertex, c))]:
            arms = sum(
                (spots[end] - spots[vertex]) / abs(spots[end] - spots[vertex]) for end in (a, c)
            )
            if ((spots[x] - spots[vertex]) / arms).real < 0:
                return f"∡{a}{vertex}{x} = ∡{x}{vertex}{c}"
    return text


def _file(
    problem: Translation, givens: list[str], named: set[str], spots: dict[str, complex]
) -> str:
    if loose := [point for point in problem.points if point not in named]:
        other = next(point for point in problem.points[::-1] if point != loose[0])
        givens = [f"{p} is other than {other if p != other else loose[0]}" for p in loose] + givens
    return "\n".join(
        [
            f"Title: {problem.name.replace('#', ' ')[:200]}",
            "Given:",
            *(f"  {given}" for given in givens),
            "Sketch:",
            *(f"  {name} ({spot.real:.6f}, {spot.imag:.6f})" for name, spot in spots.items()),
            f"Prove: {problem.goal}",
            "With: contest",
            "",
        ]
    )
