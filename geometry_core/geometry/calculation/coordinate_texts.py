"""What students are told about coordinates, both in Wu's method and for a locus."""

from geometry_core.algebra.common.display import display
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import Grid, Node, Sym
from geometry_core.geometry.calculation.triangular import CoordinateModel
from geometry_core.protocol.verdicts import Displayed

HOW_TO_TRANSLATE = (
    "Vectors (p, q) and (r, s) are parallel when ps − qr = 0, and perpendicular when pr + qs = 0. "
    "Compare lengths by their squares, and angles by their tangents. A midpoint is an average."
)


def display_coordinates(coordinates: CoordinateModel) -> Displayed:
    """Each point with its coordinates, as in "A (0, 0), B (x2, 0)"."""
    pieces: list[Node | str] = []
    for name, (x, y) in coordinates.at.items():
        if pieces:
            pieces.append(", ")
        row = (scalar_to_tree(x), scalar_to_tree(y))
        pieces += [Sym(name), Grid((row,), True)]
    return display(*pieces)
