"""Turns a solid so that its picture is clear. The page shows x and y, and z is depth."""

from itertools import combinations

import numpy as np

from geometry_core.geometry.semantics.constraint_system import DEGENERATE, size_of
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.semantics.solid import SolidSystem
from geometry_core.geometry.terms.kinds import KINDS, pick
from geometry_core.geometry.terms.parts import drawn_by
from geometry_core.geometry.terms.statements import Fact, Points

_ELEVATION = np.radians(21)
# From the most usual view to the least. Each must beat the one before by the discount.
_AZIMUTHS = np.radians([-24, -32, -17, -40, 24, 32, -57, 57, -66, -114, 114, -156, 156])[:, None]
_DISCOUNT = 0.97


def turn_to_best_view(system: SolidSystem, trial: Array) -> Array:
    """Stand the solid on its base, and view it from a little above, where least is obscured."""
    upright = _stand_on_base(system, system.xyz(trial))
    if upright is None:
        return trial
    x, y, z = upright.T
    cosines, sines = np.cos(_AZIMUTHS), np.sin(_AZIMUTHS)
    x, z = x * cosines + z * sines, z * cosines - x * sines
    cosine, sine = np.cos(_ELEVATION), np.sin(_ELEVATION)
    views = np.stack([x, y * cosine - z * sine, z * cosine + y * sine], -1)

    pictures = views[..., 0] + 1j * views[..., 1]
    scores = _clearance(system, upright, pictures) * _DISCOUNT ** np.arange(len(_AZIMUTHS))
    return system.trials(views[scores.argmax()], system.variables(trial))


def _base(system: SolidSystem) -> Points:
    """Three points to stand on: of the first solid, plane or polygon named, or else any."""
    facts = [atom for atom in system.atoms if isinstance(atom, Fact)]
    solids = [points for kind, points in facts if kind == "solid"]
    planes = [p for f in facts if f.kind in KINDS for p in pick(f.points, KINDS[f.kind].planes)]
    candidates = [*solids, *planes, *system.shapes, system.points * 2]
    return candidates[0][:3]


def _stand_on_base(system: SolidSystem, xyz: Array) -> Array | None:
    """Centred, with the base ABC level and below, and AB in front. None if ABC is collinear."""
    xyz = xyz - xyz.mean(0)
    a, b, c = xyz[system.columns(_base(system))]
    up = np.cross(b - a, c - a)
    if np.linalg.norm(up) < DEGENERATE:
        return None
    up *= 1 / np.linalg.norm(up)
    if up @ a > 0:
        up = -up
    across = (b - a) / np.linalg.norm(b - a)
    towards_viewer = np.cross(across, up)
    if towards_viewer @ (c - a) > 0:
        towards_viewer = -towards_viewer
    return xyz @ np.array([across, up, towards_viewer]).T


def _clearance(system: SolidSystem, xyz: Array, pictures: Array) -> Array:
    """In each picture, how near a point comes to another, or to a segment that it is not on."""
    gaps = [abs(pictures[:, a] - pictures[:, b]) / 2.5 for a, b in combinations(range(len(xyz)), 2)]
    for segment in drawn_by(system.atoms):
        if len(segment) < 2:
            continue
        a, b = system.columns(segment)
        start, along = pictures[:, a], pictures[:, b] - pictures[:, a]
        is_off_line = np.linalg.norm(np.cross(xyz - xyz[a], xyz[b] - xyz[a]), axis=1) > DEGENERATE
        for index in np.nonzero(is_off_line)[0]:
            point = pictures[:, index]
            share = ((point - start) / along).real.clip(0, 1)
            gaps.append(abs(start + share * along - point))
    return np.minimum(np.min(gaps, 0) / size_of(pictures), 0.05)
