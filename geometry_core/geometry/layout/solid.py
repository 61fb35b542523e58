"""A figure in space: how it is drawn, how it gains a point, and how it is turned to be seen."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from geometry_core.geometry.kernel.construction import (
    freedoms_taken_in_space as conditions_of,  # FORWARD
)
from geometry_core.geometry.layout import figure_builder
from geometry_core.geometry.layout.legibility import FLAT
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.semantics import space_meaning
from geometry_core.geometry.semantics.constraint_system import (
    CLEAR,
    SOLVED,
    ConstraintSystem,
    project,
    size_of,
)
from geometry_core.geometry.semantics.evaluation import Places, Value, evaluate, letter_key
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.plane_meaning import Meaning
from geometry_core.geometry.semantics.vectors import depth_key
from geometry_core.geometry.terms.kinds import KINDS, is_preference, may_repeat, pick
from geometry_core.geometry.terms.parts import drawn_by, pairs_apart
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    Statement,
    atoms,
    letters_of,
    points_of,
)

_TRIALS, _STARTS = 28, 10
_ELEVATION = np.radians(21)


@dataclass(frozen=True)
class SolidSystem(ConstraintSystem):
    """Its last columns are the depths of its points, in their order."""

    def spots(self, trials: Value) -> Value:
        count = len(self.points)
        flat = trials[..., :count]
        return np.stack([flat.real, flat.imag, trials[..., -count:].real], -1)

    def trials(self, spots: Value, letters: Value) -> Value:
        return np.concatenate([spots[..., 0] + 1j * spots[..., 1], letters, spots[..., 2]], -1)

    def letters(self, trials: Value) -> Value:
        return trials[..., len(self.points) : -len(self.points)]

    def satisfied(self, trials: Value) -> Value:
        gaps = _gaps(self.spots(trials))
        return (
            (abs(self.values(self.zero, trials)) < SOLVED).all(-1)
            & (self.values(self.positive, trials) > CLEAR).all(-1)
            & (gaps.min(-1) > CLEAR * gaps.max(-1))
        )


def _gaps(spots: Value) -> Value:
    first, second = np.triu_indices(spots.shape[-2], 1)
    return np.linalg.norm(spots[..., first, :] - spots[..., second, :], axis=-1)


def system_of(said: Iterable[Atom], names: Points = ()) -> SolidSystem:
    said = tuple(said)
    solids = (atom for atom in said if isinstance(atom, Fact) and atom.kind == "solid")
    points = tuple(dict.fromkeys(names + points_of(*solids, *said)))
    zero, positive = (
        tuple(dict.fromkeys(test for atom in said for test in space_meaning.meaning(atom)[part]))
        for part in (0, 1)
    )
    letters = map(letter_key, letters_of(*said))
    return SolidSystem((*points, *letters, *map(depth_key, points)), zero, positive, said)


@dataclass(frozen=True, eq=False)
class Solid(Figure):
    system: SolidSystem
    is_solid = True

    @staticmethod
    def meaning(atom: Atom) -> Meaning:
        return space_meaning.meaning(atom)

    @cached_property
    def spots(self) -> Value:
        """By instance, point and axis."""
        return self.system.spots(self.coordinates)

    @cached_property
    def together(self) -> Value:
        gaps = np.linalg.norm(self.spots[:, :, None] - self.spots[:, None], axis=-1)
        return (gaps < FLAT * self.places.size[0]).any(0)

    @cached_property
    def headings(self) -> Value:
        vectors = self.spots[:, None] - self.spots[:, :, None]
        lengths = np.linalg.norm(vectors, axis=-1, keepdims=True)
        return np.where(self.together[..., None], 0, vectors / (lengths + 1e-300))

    def _turns(self, vertex: str, a: str, b: str) -> list[complex]:
        """Nothing turns left or right in space, so each sine is positive or zero."""
        if (key := (vertex, a, b)) not in self._known_turns:
            u, v = (self.headings[:, self.index[vertex], self.index[end]] for end in (a, b))
            cosines = (u * v).sum(1)
            sines = np.linalg.norm(v - u * cosines[:, None], axis=1) * (u * u).sum(1)
            self._known_turns[key] = (cosines + 1j * sines).tolist()
        return self._known_turns[key]

    @cached_property
    def _known_turns(self) -> dict[Points, list[complex]]:
        return {}

    def hides(self, corners: Points, ends: Points) -> bool:
        """Is the middle of a segment behind the convex solid with these corners, or inside it?"""
        own, (a, b) = (self.spots[0, [self.index[n] for n in names]] for names in (corners, ends))
        nearest, farthest = np.inf, 0.0
        for p, q, r in combinations(own, 3):
            if np.linalg.norm(out := np.cross(q - p, r - p)) < FLAT:
                continue
            for way in (out / np.linalg.norm(out), -out / np.linalg.norm(out)):
                if ((own - p) @ way < FLAT).all():
                    reach = (p - (a + b) / 2) @ way / (way[2] or 1e-300)
                    nearest = min(nearest, reach) if way[2] >= 0 else nearest
                    farthest = max(farthest, reach) if way[2] < 0 else farthest
        return bool(corners) and nearest - farthest > 1e-4 * self.places.size[0]

    def _grown(self, name: str, definition: Sequence[Atom], near: complex | None) -> Figure:
        kept = [atom for atom in definition if not is_preference(atom)]
        system = system_of((*self.system.atoms, *kept), (*self.points, name))
        found = _placed(name, definition, self.places, self.spots, self.seed)
        spots = np.concatenate([self.spots, found[:, None]], 1)
        coordinates = system.trials(spots, self.system.letters(self.coordinates))
        return Solid(system, coordinates, self.seed, self, tuple(definition))

    def with_letter(self, letter: str, value: Expression) -> Figure:
        definition = Equation(Quantity("letter", (letter,)), value)
        system = system_of((*self.system.atoms, definition), self.points)
        with np.errstate(all="ignore"):
            values = evaluate(value, self.places) + np.zeros(len(self.coordinates))
        letters = np.column_stack([self.system.letters(self.coordinates), values])
        return Solid(system, system.trials(self.spots, letters), self.seed, self, (definition,))

    @cached_property
    def other_positions(self) -> Places:
        with np.errstate(all="ignore"):
            found = solutions(self.system, np.random.default_rng(self.seed), many=12)
        return self.system.places(np.concatenate([self.coordinates[:1], found]))


def solutions(
    system: SolidSystem,
    rng: np.random.Generator,
    sketch: Mapping[str, complex] | None = None,
    many: int = _TRIALS,
) -> Value:
    """By least squares, from random places or from the sketch."""
    if any(isinstance(atom, Fact) and atom.kind == "coincide" for atom in system.atoms):
        return np.zeros((0, len(system.names)), complex)
    count = len(system.points)
    spots = rng.normal(size=(many, count, 3))
    letters = rng.uniform(1, 20, (many, len(system.names) - 2 * count))
    if sketch and len(set(sketch.values())) > 1:
        drawn = np.array(list(sketch.values()))
        drawn = (drawn - drawn.mean()) * 4 / size_of(drawn)
        spots[:, [system.points.index(name) for name in sketch], :2] = np.stack(
            [drawn.real, drawn.imag], 1
        )
    factors = figure_builder.scale_factors(
        system.atoms, system.places(system.trials(spots, letters)[0])
    )
    trials = system.trials(spots * (np.median(factors) if factors else 3), letters)
    trials = project(system, project(system, trials, 14, margin=0.12), 30)
    return trials[system.satisfied(trials)]


def draw_solid(
    statements: Sequence[Statement],
    sketch: Mapping[str, complex],
    position: Mapping[str, complex] | None = None,
) -> Solid | None:
    """None if the givens cannot be met. A stored `position` that still meets them is kept."""
    system, seed = system_of(atoms(statements)), figure_builder.seed_of(statements)
    rng, first = np.random.default_rng(seed), None
    with np.errstate(all="ignore"):
        if position and set(position) == set(system.names):
            stored = project(system, np.array([[position[name] for name in system.names]]))
            first = stored[0] if system.satisfied(stored)[0] else None
        for guide in (sketch, {}, {}) if first is None else ():
            if len(found := solutions(system, rng, guide)):
                first = (
                    _likest(system, found, guide)
                    if guide
                    else _viewed(system, _roomiest(system, found, rng))
                )
                break
        if first is None:
            return None
        return Solid(system, _instances(system, first, rng), seed)


def is_possible(said: list[Atom]) -> bool:
    system = system_of(said)
    return len(system.points) < 2 or bool(len(solutions(system, np.random.default_rng(0), many=12)))


def _shaken(system: SolidSystem, trials: Value, share: float, rng: np.random.Generator) -> Value:
    spots = system.spots(trials)
    size = _gaps(spots).max(-1)[:, None, None]
    return project(
        system,
        system.trials(spots + rng.normal(size=spots.shape) * share * size, system.letters(trials)),
    )


def _instances(system: SolidSystem, first: Value, rng: np.random.Generator) -> Value:
    found = [first]
    for share in (1e-3, 1e-5, 0):
        if len(found) < figure_builder.INSTANCES:
            trials = _shaken(system, np.tile(first, (figure_builder.INSTANCES, 1)), share, rng)
            found += list(trials[system.satisfied(trials)])
    return np.array(found[: figure_builder.INSTANCES])


def _room(system: SolidSystem, trials: Value) -> Value:
    """High where no two points are close, the whole is not thin, and no condition is tight."""
    spots = system.spots(trials)
    gaps = _gaps(spots)
    spread = np.linalg.svd(spots - spots.mean(1, keepdims=True), compute_uv=False)
    margin = system.values(system.positive, trials).min(-1, initial=0.45)
    thickness = np.minimum(spread[:, -1] / spread[:, 0], 0.75) + 0.01
    return np.minimum(gaps.min(1) / gaps.max(1), 0.4) * thickness * margin**0.5


def _roomiest(system: SolidSystem, found: Value, rng: np.random.Generator) -> Value:
    best = found[_room(system, found).argmax()]
    for share in (0.15, 0.08):
        trials = _shaken(system, np.tile(best, (_TRIALS // 2, 1)), share, rng)
        trials = np.concatenate([best[None], trials[system.satisfied(trials)]])
        best = trials[_room(system, trials).argmax()]
    return best


def _likest(system: SolidSystem, found: Value, sketch: Mapping[str, complex]) -> Value:
    own = found[:, [system.points.index(name) for name in sketch]]
    shapes = [
        (z - z.mean(-1, keepdims=True)) / (size_of(z)[..., None] + 1e-300)
        for z in (own, np.array([*sketch.values()]))
    ]
    return found[abs(shapes[0] - shapes[1]).sum(1).argmin()]


def _viewed(system: SolidSystem, figure: Value) -> Value:
    """Stand it on its base, and walk round it to where least is in the way of anything else."""
    spots = system.spots(figure)
    spots = spots - spots.mean(0)
    facts = [atom for atom in system.atoms if isinstance(atom, Fact)]
    bases = [fact.points for fact in facts if fact.kind == "solid"]
    bases += [p for f in facts if f.kind in KINDS for p in pick(f.points, KINDS[f.kind].planes)]
    base = (*(bases or system.shapes or [()])[0], *system.points * 2)
    a, b, c = (spots[system.points.index(name)] for name in base[:3])
    if np.linalg.norm(up := np.cross(b - a, c - a)) < FLAT:
        return figure
    up *= (-1 if up @ a > 0 else 1) / np.linalg.norm(up)
    across = (b - a) / np.linalg.norm(b - a)
    towards = np.cross(across, up)
    upright = spots @ np.array([across, up, towards * (-1 if towards @ (c - a) > 0 else 1)]).T
    turns = np.radians([-24, -32, -17, -40, 24, 32, -57, 57, -66, -114, 114, -156, 156])[:, None]
    x, y, z = upright.T
    x, z = x * np.cos(turns) + z * np.sin(turns), z * np.cos(turns) - x * np.sin(turns)
    cosine, sine = np.cos(_ELEVATION), np.sin(_ELEVATION)
    views = np.stack([x, y * cosine - z * sine, z * cosine + y * sine], -1)
    marks = _clearness(system, upright, views[..., 0] + 1j * views[..., 1]) * 0.97 ** np.arange(
        len(turns)
    )
    return system.trials(views[marks.argmax()], system.letters(figure))


def _clearness(system: SolidSystem, spots: Value, pages: Value) -> Value:
    """How near a point comes on the page to another, or to a segment that it is not on."""
    found = [abs(pages[:, a] - pages[:, b]) / 2.5 for a, b in combinations(range(len(spots)), 2)]
    for pair in (pair for pair in drawn_by(system.atoms) if len(pair) == 2):
        a, b = map(system.points.index, pair)
        for p in np.nonzero(
            np.linalg.norm(np.cross(spots - spots[a], spots[b] - spots[a]), axis=1) > FLAT
        )[0]:
            share = ((pages[:, p] - pages[:, a]) / (pages[:, b] - pages[:, a])).real.clip(0, 1)
            found.append(abs(pages[:, a] + share * (pages[:, b] - pages[:, a]) - pages[:, p]))
    return np.minimum(np.min(found, 0) / size_of(pages), 0.05)


def _placed(name: str, definition: Sequence[Atom], at: Places, old: Value, seed: int) -> Value:
    """Where a new point falls in each instance. Its conditions must cross, and not merely agree."""
    said = [space_meaning.meaning(atom) for atom in definition if not is_preference(atom)]
    zero, positive = (
        [test for own in said for test in own[part] if name in test.names] for part in (0, 1)
    )
    size, rng = _gaps(old[0]).max(), np.random.default_rng(seed + old.shape[1])

    def values(tests: list[Value], spots: Value) -> Value:
        moved = {name: spots[..., 0] + 1j * spots[..., 1], depth_key(name): spots[..., 2]}
        own = [test(Places({**at, **moved}, at.size)) + 0 * spots[..., 0] for test in tests]
        return np.nan_to_num(np.stack([0 * spots[..., 0], *own], -1), nan=1.0)

    near = old[
        :, [list(at).index(point) for point in points_of(*definition) if point != name] or [0]
    ]
    shares = rng.dirichlet(np.ones(near.shape[1]), _STARTS * 2)
    reach = size * np.geomspace(0.02, 1.5, _STARTS * 2)[:, None, None]
    spots = np.einsum("sp,ipk->sik", shares, near) + rng.normal(size=(_STARTS * 2, 1, 3)) * reach
    spots += rng.normal(size=spots.shape) * 1e-3 * size
    for _ in range(40):
        probes = values(
            zero, spots + np.vstack([np.zeros(3), np.eye(3) * 1e-7 * size])[:, None, None]
        )
        slopes = np.moveaxis(probes[1:] - probes[0], 0, -1) / 1e-7
        errors = abs(probes[0]).max(-1)
        if ((errors < 1e-15).all(1) | (errors > 0.3).any(1)).all() and (errors < 1e-15).any():
            break
        move = (np.linalg.pinv(slopes, 1e-5) @ probes[0][..., None])[..., 0]
        spots = spots - size * move / np.maximum(1, np.linalg.norm(move, axis=-1, keepdims=True))
    is_met = (errors < 1e-12).all(1) & (abs(spots - spots[:, :1]).max((1, 2)) < 0.3 * size)
    is_met &= abs(spots - old.mean(1)).max((1, 2)) < 1e3 * size
    if not is_met.any():
        raise NoPoint("apart")
    rank = (np.linalg.svd(slopes[is_met], compute_uv=False) > 1e-4).sum(-1).max()
    if rank < min(3, sum(map(conditions_of, definition))):
        raise NoPoint("alike")
    margins = values(positive, spots)[..., 1:].min((1, 2), initial=0.5)
    room = np.linalg.norm(spots[:, :1] - old[0], axis=-1) / size
    for pair in (
        p
        for atom in definition
        if not (is_preference(atom) or may_repeat(atom))
        for p in pairs_apart(atom)
    ):
        for other in set(pair) - {name} if name in pair else ():
            margins = np.minimum(margins, 4 * room[:, list(at).index(other)])
    if not (is_met := is_met & (margins > FLAT)).any():
        raise NoPoint("misplaced")
    if rank < 3:
        return spots[
            np.where(
                is_met, margins * np.minimum(room.min(1), 0.3) / (1 + room.mean(1)), -1
            ).argmax()
        ]
    for atom in (atom for atom in definition if isinstance(atom, Fact) and is_preference(atom)):
        lead = room[:, list(at).index(atom.points[1])] * (1 if atom.kind == "nearer" else -1)
        is_met &= lead < lead[is_met].min() + FLAT
    first, *others = spots[is_met]
    for other in (other for other in others if abs(other - first).max() > FLAT * size):
        raise TwoPoints(complex(*first[0, :2]), complex(*other[0, :2]))
    return first
