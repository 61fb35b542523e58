"""How large a figure should be, judging by the lengths and areas in its givens."""

from collections.abc import Mapping, Sequence

import numpy as np

from geometry_core.geometry.semantics.constraint_system import ConstraintSystem, size_of
from geometry_core.geometry.semantics.evaluation import Places, evaluate
from geometry_core.geometry.semantics.numeric_types import Array
from geometry_core.geometry.terms.statements import Atom, Equation, letters_of, points_of

_DEFAULT_SIZE = 10.0


def scale_factors(atoms: Sequence[Atom], at: Places[Array]) -> list[float]:
    """For each equation that sets a scale, by how much one figure must be enlarged to meet it.

    AB = 6 gives 3 if A and B are 2 apart. AB = CD sets no scale, and gives nothing.
    """
    factors = []
    doubled = Places({name: 2 * point for name, point in at.items()})
    for atom in atoms:
        if not isinstance(atom, Equation) or letters_of(atom):
            continue
        if not all(point in at for point in points_of(atom)):
            continue
        ratio = evaluate(atom.left, at) / evaluate(atom.right, at)
        doubled_ratio = evaluate(atom.left, doubled) / evaluate(atom.right, doubled)
        degree = np.log2(doubled_ratio / ratio)  # the ratio grows as this power of the size
        if ratio > 0 and 0.5 < abs(degree) < 30:
            factors.append(float(ratio ** (-1 / degree)))
    return factors


def natural_size(system: ConstraintSystem) -> float:
    """A guess at the figure's diameter, made by putting its points unevenly round a circle."""
    steps = np.arange(len(system.points))
    on_circle = np.exp(2j * np.pi * steps / len(steps) + 0.3j * np.sin(steps)) / 2
    factors = scale_factors(system.atoms, Places(dict(zip(system.points, on_circle, strict=True))))
    return float(np.median(factors)) if factors else _DEFAULT_SIZE


def scale_sketch(system: ConstraintSystem, sketch: Mapping[str, complex]) -> dict[str, complex]:
    """The sketch, centred and brought to the givens' scale. Empty if it has no extent."""
    if len(set(sketch.values())) < 2:
        return {}
    points = np.array(list(sketch.values()))
    points -= points.mean()
    factors = scale_factors(system.atoms, Places(dict(zip(sketch, points, strict=True))))
    points *= np.median(factors) if factors else _DEFAULT_SIZE / size_of(points)
    return dict(zip(sketch, points, strict=True))
