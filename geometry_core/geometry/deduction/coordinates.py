"""A figure's coordinates in the forms that leave the core: as plain numbers, and as a sketch."""

from geometry_core.geometry.semantics.figure import Figure
from geometry_core.protocol.verdicts import Coordinates

SKETCH_SIZE = 10


def coordinates_of(figure: Figure, instance: int = 0) -> Coordinates:
    """The [x, y] of each point in one instance, and [value, 0] for each variable."""
    positions = zip(figure.system.names, figure.coordinates[instance], strict=True)
    # The figure keeps the variable x under the key "=x".
    return {name.removeprefix("="): [float(z.real), float(z.imag)] for name, z in positions}


def write_sketch(figure: Figure) -> str:
    """The lines of a `Sketch:` section for the instance that is shown, as in "  A (0.0, 4.5)"."""
    positions = figure.coordinates[0, : len(figure.points)] * SKETCH_SIZE / figure.sizes[0]
    return "".join(
        f"  {name} ({z.real:.6f}, {z.imag:.6f})\n"
        for name, z in zip(figure.points, positions, strict=True)
    )
