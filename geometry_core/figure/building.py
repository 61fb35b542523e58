"""From givens to a figure: one good position, and several generic instances of it."""

import zlib
from collections.abc import Mapping, Sequence

import numpy as np

from geometry_core.figure import looks
from geometry_core.figure.measure import Places, Value, evaluate
from geometry_core.figure.placing import grow, plan
from geometry_core.figure.system import System, project, size_of, system_of
from geometry_core.language.statements import (
    Atom,
    Equation,
    Fact,
    Statement,
    atoms,
    letters_of,
    quantities,
)
from geometry_core.language.writing import write

INSTANCES = 5
_USUAL_SIZE = 10.0
_CONFLICT_TRIES = 40


def seed_of(statements: Sequence[Statement]) -> int:
    return zlib.crc32("\n".join(map(write, statements)).encode())


def choose_position(system: System, sketch: Mapping[str, complex], seed: int) -> Value | None:
    """The best figure found, or None if the givens cannot be met."""
    rng = np.random.default_rng(seed)
    drawn = _to_scale(system, sketch)
    # The givens outrank a sketch that they contradict.
    for guide in ([drawn, drawn] if drawn else []) + [{}, {}, {}]:
        found = solutions(system, guide, rng, fussy=True)
        if len(found):
            marks = looks.likeness(system, found, guide) if guide else looks.score(system, found)
            best = found[marks.argmax()]
            return best if guide else _upright(system, best)
    return None


def solutions(
    system: System, sketch: dict[str, complex], rng: np.random.Generator, fussy: bool
) -> Value:
    if any(isinstance(atom, Fact) and atom.kind == "coincide" for atom in system.atoms):
        return np.zeros((0, len(system.names)), complex)
    many = (300 if sketch else 700) if fussy else 120
    size = float(size_of(np.array(list(sketch.values())))) if sketch else _natural_size(system)
    shape = (many, len(system.names))
    guesses = size * 0.6 * np.sqrt(rng.random(shape)) * np.exp(2j * np.pi * rng.random(shape))
    for name, spot in sketch.items():
        column = system.names.index(name)
        guesses[:, column] = spot + guesses[:, column] * rng.choice([0.02, 0.06, 0.14], many)
    count = len(system.points)
    guesses[:, count:] = rng.uniform(1, 20, (many, shape[1] - count))
    trials = grow(system, plan(system), guesses, rng, size, sketch, fussy)
    good = system.satisfied(trials)
    if good.any():
        return trials[good]
    marks = looks.likeness(system, trials, sketch) if sketch else looks.score(system, trials)
    few = max(2, min(16, 2000 // count**2))
    starts = np.concatenate([trials[np.argsort(-marks)[: 4 * few : 4]], guesses[:few]])
    trials = project(system, project(system, starts, 12, margin=0.08), 30)
    return trials[system.satisfied(trials)]


def instances(system: System, first: Value, seed: int) -> Value:
    """The figure, then others in the same position that share none of its accidents."""
    rng = np.random.default_rng(seed + 1)
    count = len(system.points)
    wanted = looks.position_of(first[:count])
    found = [first]
    for shake in (0.012, 0.003, 5e-4, 5e-5, 0):
        noise = rng.normal(size=(2 * INSTANCES, count, 2)) @ np.array([1, 1j])
        trials = np.tile(first, (len(noise), 1))
        trials[:, :count] += shake * size_of(first[:count]) * noise
        trials = project(system, trials)
        same = (looks.position_of(trials[:, :count]) == wanted).all(1)
        found += list(trials[same & system.satisfied(trials)])
        if len(found) >= INSTANCES:
            break
    return np.array(found[:INSTANCES])


def conflict(givens: Sequence[Sequence[Statement]]) -> list[int]:
    """Some givens that cannot be met together, pared down as far as a bounded search goes."""
    kept = list(range(len(givens)))
    chunk, tries = max(1, len(kept) // 2), 0
    while True:
        for start in reversed(range(0, len(kept), chunk)):
            rest = kept[:start] + kept[start + chunk :]
            if rest and tries < _CONFLICT_TRIES:
                tries += 1
                if not _can_be_met(atoms(s for index in rest for s in givens[index])):
                    kept = rest
        if chunk == 1:
            return kept
        chunk //= 2


def _can_be_met(statements: list[Atom]) -> bool:
    system, rng = system_of(statements), np.random.default_rng(0)
    if len(system.points) < 2:
        system = system_of(statements, ("", " "))
    return any(len(solutions(system, {}, rng, fussy)) for fussy in (True, False))


def _scale_factors(system: System, at: Places) -> list[float]:
    """By how much these coordinates must grow to suit each given length or area."""
    factors = []
    doubled = Places({name: 2 * spot for name, spot in at.items()})
    for atom in system.atoms:
        if not isinstance(atom, Equation) or letters_of(atom):
            continue
        if all(point in at for quantity in quantities(atom) for point in quantity.points):
            ratio, later = (evaluate(atom.left, z) / evaluate(atom.right, z) for z in (at, doubled))
            degree = np.log2(later / ratio)
            if ratio > 0 and 0.5 < abs(degree) < 30:
                factors.append(float(ratio ** (-1 / degree)))
    return factors


def _natural_size(system: System) -> float:
    count = len(system.points)
    ring = np.exp(2j * np.pi * np.arange(count) / count + 0.3j * np.sin(np.arange(count))) / 2
    factors = _scale_factors(system, Places(dict(zip(system.points, ring, strict=True))))
    return float(np.median(factors)) if factors else _USUAL_SIZE


def _to_scale(system: System, sketch: Mapping[str, complex]) -> dict[str, complex]:
    if len(set(sketch.values())) < 2:
        return {}
    spots = np.array(list(sketch.values()))
    spots -= spots.mean()
    factors = _scale_factors(system, Places(dict(zip(sketch, spots, strict=True))))
    spots *= np.median(factors) if factors else _USUAL_SIZE / size_of(spots)
    return dict(zip(sketch, spots, strict=True))


def _upright(system: System, figure: Value) -> Value:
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
