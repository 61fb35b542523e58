"""From givens to a figure: one good position, and several generic instances of it."""

import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from geometry_core.geometry.layout import legibility
from geometry_core.geometry.layout.decomposition import other_plans
from geometry_core.geometry.layout.placement import grow, plan
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.constraint_system import (
    ConstraintSystem,
    Motion,
    project,
    size_of,
    system_of,
)
from geometry_core.geometry.semantics.evaluation import Places, Value, evaluate
from geometry_core.geometry.semantics.plane_meaning import Test, in_line
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Statement,
    atoms,
    letters_of,
    quantities,
)

INSTANCES = 5
_USUAL_SIZE = 10.0
_CONFLICT_TRIES = 40
_NUMERICAL_TRIALS = 40


def seed_of(statements: Sequence[Statement]) -> int:
    return zlib.crc32("\n".join(map(write, statements)).encode())


def choose_position(
    system: ConstraintSystem, sketch: Mapping[str, complex], seed: int
) -> Value | None:
    """The best figure found, or None if the givens cannot be met."""
    rng = np.random.default_rng(seed)
    drawn = _to_scale(system, sketch)
    if _is_precise(sketch) and len(drawn) == len(system.names):
        # A shake far too small to see is enough to make it generic.
        start = np.array([[drawn[name] for name in system.names]])
        shaken = project(system, start + _shakes(rng, start.shape, 1e-4 * size_of(start[0])))
        if system.satisfied(shaken)[0] and abs(shaken - start).max() < 0.01 * size_of(start[0]):
            return shaken[0]
    # The givens outrank a sketch that they contradict.
    for guide in ([drawn, drawn] if drawn else []) + [{}, {}, {}]:
        found = solutions(system, guide, rng, fussy=True)
        if len(found):
            marks = (
                legibility.likeness(system, found, guide)
                if guide
                else legibility.score(system, found)
            )
            best = found[marks.argmax()]
            return _levelled(system, best, guide) if guide else upright(system, best)
    return None


def _is_precise(sketch: Mapping[str, complex]) -> bool:
    """Was it measured from a true figure, rather than drawn by eye?"""
    thousandths = np.array([[spot.real, spot.imag] for spot in sketch.values()]) * 1000
    return bool(sketch) and (abs(thousandths - thousandths.round()) > 1e-6).mean() > 0.5


def _shakes(rng: np.random.Generator, shape: tuple[int, ...], size: float) -> Value:
    return rng.normal(size=(*shape, 2)) @ np.array([size, size * 1j])


def _levelled(system: ConstraintSystem, figure: Value, sketch: Mapping[str, complex]) -> Value:
    """Turn the figure so that the sketch's longest level or upright line stays so."""
    gaps = {(a, b): sketch[b] - sketch[a] for a, b in combinations(sketch, 2)}
    square = [
        pair for pair, gap in gaps.items() if min(abs(gap.real), abs(gap.imag)) < 1e-9 < abs(gap)
    ]
    if not square:
        return figure
    joined = drawn_by(system.atoms)
    pair = max(
        square, key=lambda ends: (frozenset(ends) in joined, abs(gaps[ends].real), abs(gaps[ends]))
    )
    first, second = (figure[system.names.index(name)] for name in pair)
    turn = gaps[pair] / (second - first)
    count = len(system.points)
    return np.concatenate([figure[:count] * turn / abs(turn), figure[count:]])


def solutions(
    system: ConstraintSystem,
    sketch: dict[str, complex],
    rng: np.random.Generator,
    fussy: bool,
    many: int = 0,
) -> Value:
    if any(isinstance(atom, Fact) and atom.kind == "coincide" for atom in system.atoms):
        return np.zeros((0, len(system.names)), complex)
    many = many or ((300 if sketch else 700) if fussy else 120)
    size = float(size_of(np.array(list(sketch.values())))) if sketch else _natural_size(system)
    shape = (many, len(system.names))
    guesses = size * 0.6 * np.sqrt(rng.random(shape)) * np.exp(2j * np.pi * rng.random(shape))
    for name, spot in sketch.items():
        column = system.names.index(name)
        guesses[:, column] = spot + guesses[:, column] * rng.choice([0.02, 0.06, 0.14], many)
    count = len(system.points)
    guesses[:, count:] = rng.uniform(1, 20, (many, shape[1] - count))
    trials = grow(system, steps := plan(system), guesses, rng, size, sketch, fussy)
    if (good := system.satisfied(trials)).any():
        return trials[good]
    for other in other_plans(system, steps):
        starts = guesses[: _NUMERICAL_TRIALS if any(step.solve for step in other) else many]
        found = grow(system, other, starts, rng, size, sketch, fussy)
        if (good := system.satisfied(found)).any():
            return found[good]
    few = max(2, min(16, 2000 // count**2))
    if len(sketch) == count:
        found = project(system, _with_letters_fitted(system, guesses[:few], sketch))
        if (good := system.satisfied(found)).any():
            return found[good]
    marks = (
        legibility.likeness(system, trials, sketch) if sketch else legibility.score(system, trials)
    )
    starts = np.concatenate([trials[np.argsort(-marks)[: 4 * few : 4]], guesses[:few]])
    trials = project(system, project(system, starts, 12, margin=0.08), 30)
    return trials[system.satisfied(trials)]


def _with_letters_fitted(
    system: ConstraintSystem, guesses: Value, sketch: dict[str, complex]
) -> Value:
    """Close to the sketch. A sketch has no letters, and a wild one would pull the points away."""
    count = len(system.points)
    starts, drawn = guesses.copy(), np.array([sketch[name] for name in system.points])
    starts[:, :count] = drawn + (guesses[:, :count] - drawn) / 10
    if letters := list(range(count, len(system.names))):
        starts = project(system, starts, 12, motion=Motion(letters))
        starts[:, count:] = starts[:, count:].real
    return starts


def instances(system: ConstraintSystem, first: Value, seed: int) -> Value:
    """The figure, then others in the same position that share none of its accidents."""
    rng = np.random.default_rng(seed + 1)
    count = len(system.points)
    wanted = legibility.position_of(first[:count])
    found = [first]
    for shake in (1e-3, 1e-4, 1e-5, 0):
        trials = np.tile(first, (INSTANCES, 1))
        trials[:, :count] += _shakes(rng, (INSTANCES, count), shake * size_of(first[:count]))
        trials = project(system, trials)
        same = (legibility.position_of(trials[:, :count]) == wanted).all(1)
        found += list(trials[same & system.satisfied(trials)])
        if len(found) >= INSTANCES:
            break
    return np.array(found[:INSTANCES])


def sharpened(system: ConstraintSystem, first: Value, seed: int) -> tuple[ConstraintSystem, Value]:
    """Givens such as AB + BC = AC put points in line at a tangency, which rounding blurs.

    Where points stay all but in line however the figure is shaken, they are put exactly so.
    """
    count = len(system.points)
    flatness = abs(legibility.turns(first[:count]))
    if not ((flatness > 1e-12) & (flatness < 1e-5)).any():
        return system, first
    trials = np.tile(first, (3, 1))
    trials[:, :count] += _shakes(
        np.random.default_rng(seed), (3, count), 0.01 * size_of(first[:count])
    )
    always = (abs(legibility.turns(project(system, trials)[:, :count])) < 1e-5).all(0) & (
        flatness < 1e-5
    )
    rows = legibility.triples(count).T[always].tolist()
    tests = tuple(Test(in_line, tuple(system.names[i] for i in row)) for row in rows)
    sharper = replace(system, zero=system.zero + tests)
    moved = project(sharper, first[None])
    return (sharper, moved[0]) if sharper.satisfied(moved)[0] else (system, first)


def conflict(
    givens: Sequence[Sequence[Statement]], can_be_met: Callable[[list[Atom]], bool]
) -> list[int]:
    """Some givens that cannot be met together, pared down as far as a bounded search goes."""
    kept = list(range(len(givens)))
    chunk, tries = max(1, len(kept) // 2), 0
    while True:
        for start in reversed(range(0, len(kept), chunk)):
            rest = kept[:start] + kept[start + chunk :]
            if rest and tries < _CONFLICT_TRIES:
                tries += 1
                if not can_be_met(atoms(s for index in rest for s in givens[index])):
                    kept = rest
        if chunk == 1:
            return kept
        chunk //= 2


def is_possible(statements: list[Atom]) -> bool:
    system, rng = system_of(statements), np.random.default_rng(0)
    if len(system.points) < 2:
        system = system_of(statements, ("", " "))
    return any(len(solutions(system, {}, rng, fussy)) for fussy in (True, False))


def scale_factors(said: Sequence[Atom], at: Places) -> list[float]:
    """By how much these coordinates must grow to suit each given length or area."""
    factors = []
    doubled = Places({name: 2 * spot for name, spot in at.items()})
    for atom in said:
        if not isinstance(atom, Equation) or letters_of(atom):
            continue
        if all(point in at for quantity in quantities(atom) for point in quantity.points):
            ratio, later = (evaluate(atom.left, z) / evaluate(atom.right, z) for z in (at, doubled))
            degree = np.log2(later / ratio)
            if ratio > 0 and 0.5 < abs(degree) < 30:
                factors.append(float(ratio ** (-1 / degree)))
    return factors


def _natural_size(system: ConstraintSystem) -> float:
    count = len(system.points)
    ring = np.exp(2j * np.pi * np.arange(count) / count + 0.3j * np.sin(np.arange(count))) / 2
    factors = scale_factors(system.atoms, Places(dict(zip(system.points, ring, strict=True))))
    return float(np.median(factors)) if factors else _USUAL_SIZE


def _to_scale(system: ConstraintSystem, sketch: Mapping[str, complex]) -> dict[str, complex]:
    if len(set(sketch.values())) < 2:
        return {}
    spots = np.array(list(sketch.values()))
    spots -= spots.mean()
    factors = scale_factors(system.atoms, Places(dict(zip(sketch, spots, strict=True))))
    spots *= np.median(factors) if factors else _USUAL_SIZE / size_of(spots)
    return dict(zip(sketch, spots, strict=True))


def upright(system: ConstraintSystem, figure: Value) -> Value:
    """Stand the figure on a level base, as a textbook would."""
    count = len(system.points)
    shape = system.shapes[0] if system.shapes else system.points
    base = shape[1:] if len(shape) == 3 and system.shapes else shape[:2]
    left, right = (figure[system.names.index(name)] for name in base)
    points = (figure[:count] - left) * abs(right - left) / (right - left)
    corners = points[[system.names.index(name) for name in shape]]
    # A mirror image would change the sign of a given directed angle.
    is_handed = any(q.kind == "directed" for atom in system.atoms for q in quantities(atom))
    if corners.imag.sum() < 0:
        points = -points if is_handed else points.conjugate()
    return np.concatenate([points - points.mean(), figure[count:]])
