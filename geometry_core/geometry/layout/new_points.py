"""Where a constructed point falls, in every instance of a figure."""

from collections.abc import Sequence

import numpy as np

from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.legibility import FLAT
from geometry_core.geometry.semantics.evaluation import Places, Value, cross
from geometry_core.geometry.semantics.plane_meaning import meaning
from geometry_core.geometry.terms.kinds import is_preference, may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Atom, Fact, Points


class NoPoint(Exception):
    """The point does not exist. `instance` shows it."""

    def __init__(self, cause: str, instance: int = 0) -> None:
        self.cause = cause  # "apart", "alike" or "misplaced"
        self.instance = instance


class TwoPoints(Exception):
    def __init__(self, first: complex, second: complex) -> None:
        self.spots = (first, second)


def construct(
    name: str,
    definition: Sequence[Atom],
    at: Places,
    old: Points,
    seed: int,
    near: complex | None = None,
) -> Value:
    """`near` is where a point that is not fixed is to go."""
    if any(isinstance(a, Fact) and is_preference(a) and a.points[1] == name for a in definition):
        raise NoPoint("misplaced")  # nearer to itself
    paths = _paths(name, definition, at)
    if not all(path.exact.all() for path in paths):
        raise NoPoint("apart")
    if len(paths) < 2:
        if near is None:
            return _free_point(name, definition, at, old, paths, seed)
        jitter = np.random.default_rng(seed + len(old)).normal(size=(len(at.size), 2))
        guess = near + at.size * (jitter @ np.array([0.002, 0.002j])) * (np.arange(len(jitter)) > 0)
        if not np.isfinite(spots := wherever_possible(name, definition, at, guess, 0)).all():
            raise NoPoint("misplaced")
        return spots
    if loci.alike(*paths).any():
        raise NoPoint("alike")
    one, other = _results(name, definition, at, paths)
    missing = np.isnan(one) & np.isnan(other)
    if missing.any():
        meets = np.isfinite(loci.crossings(*paths)[0])[missing.argmax()]
        raise NoPoint("misplaced" if meets else "apart", int(missing.argmax()))
    if (twice := abs(one - other) > FLAT * at.size).any():
        raise TwoPoints(one[twice.argmax()], other[twice.argmax()])
    return np.where(np.isnan(one), other, one)


def wherever_possible(
    name: str, definition: Sequence[Atom], at: Places, near: Value, spread: float = 0.5
) -> Value:
    paths = _paths(name, definition, at)
    if len(paths) == 2:
        one, other = _results(name, definition, at, paths)
        return np.where(np.isnan(one), other, one)
    rng = np.random.default_rng(0)
    guess = near + at.size * (rng.normal(size=(len(at.size), 2)) @ np.array([1, 1j])) * spread
    spots = loci.nearest(paths[0], guess) if paths else guess
    return np.where(_fit(name, definition, at, spots) > FLAT, spots, np.nan)


def _paths(name: str, definition: Sequence[Atom], at: Places) -> list[loci.Locus]:
    tests = [t for atom in definition if not is_preference(atom) for t in meaning(atom).zero]
    origin = next(iter(at.values()))
    return [loci.locus(test, name, at, origin) for test in tests if name in test.names]


def _fit(name: str, definition: Sequence[Atom], at: Places, spots: Value) -> Value:
    """The margin by which the spots meet the definition's conditions of position."""
    moved = Places({**at, name: spots}, at.size)
    margin = np.where(np.isfinite(spots), 1.0, 0.0)
    for atom in definition:
        if is_preference(atom):
            continue
        for test in meaning(atom).positive:
            margin = np.minimum(margin, test(moved))
        for test in meaning(atom).zero:
            margin = np.where(abs(test(moved)) < FLAT, margin, 0)
        for a, b in () if may_repeat(atom) else pairs_apart(atom):
            margin = np.minimum(margin, 4 * abs(moved[a] - moved[b]) / at.size)
    return np.nan_to_num(margin)


def _results(
    name: str, definition: Sequence[Atom], at: Places, paths: list[loci.Locus]
) -> tuple[Value, Value]:
    one, other = (
        np.where(_fit(name, definition, at, spots) > FLAT, spots, np.nan)
        for spots in loci.crossings(*paths)
    )
    for atom in definition:
        if isinstance(atom, Fact) and is_preference(atom):
            lead = abs(one - at[atom.points[1]]) - abs(other - at[atom.points[1]])
            lead = lead / at.size * (1 if atom.kind == "nearer" else -1)
            one, other = np.where(lead > FLAT, np.nan, one), np.where(lead < -FLAT, np.nan, other)
    return one, other


def _free_point(
    name: str,
    definition: Sequence[Atom],
    at: Places,
    old: Points,
    paths: list[loci.Locus],
    seed: int,
) -> Value:
    """Choose a roomy spot, and let it vary a little from instance to instance."""
    rng = np.random.default_rng(seed + len(old))
    points = np.array([at[point] for point in old])
    reach = np.sqrt(rng.random((300, 1))) * np.exp(2j * np.pi * rng.random((300, 1)))
    jitter = rng.normal(size=(300, len(at.size), 2)) @ np.array([0.004, 0.004j])
    # Half of the guesses lie among the old points, where a short segment or arc may need them.
    a, b = rng.integers(len(old), size=(2, 300))
    among = points[a] + (points[b] - points[a]) * (0.5 + 0.4 * reach + jitter)
    around = points.mean(0) + at.size * (0.9 * reach + jitter)
    guesses = np.concatenate([among, around])
    spots = loci.nearest(paths[0], guesses) if paths else guesses
    margin = _fit(name, definition, at, spots).min(1)
    if not margin.max() > FLAT:
        raise NoPoint("misplaced")
    shown = spots[:, :1] - points[:, 0]
    room = np.minimum(abs(shown).min(1) / at.size[0], 0.4)
    first, second = np.triu_indices(len(old), 1)
    sines = abs(cross(shown[:, first], shown[:, second]) / (shown[:, first] * shown[:, second]))
    clearance = np.where(sines < FLAT, 1, sines).min(1)
    marks = room * np.minimum(margin, 0.5) * np.minimum(clearance, 0.1) ** 0.5
    marks = marks / (1 + abs(shown.mean(1)) / at.size[0])
    return spots[np.where(margin > FLAT, np.nan_to_num(marks), -1).argmax()]
