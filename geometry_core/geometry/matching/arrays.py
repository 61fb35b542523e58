"""Array types, and the numpy idioms that the matcher and the prover share.

A "point number" is a point's position in `figure.points`. A "point mask" is a set of points held
in one integer, whose bit n is set if point n is in the set.
"""

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[np.integer]
FloatArray = NDArray[np.floating]
ComplexArray = NDArray[np.complexfloating]
BoolArray = NDArray[np.bool_]

# Two measurements of a figure that differ by less than this are taken to be equal.
TOLERANCE = 1e-8
# In a very crowded figure, the coincidences past this number are left out to bound the memory.
MAX_MATCHES = 400_000


def expand_ranges(starts: IntArray, stops: IntArray) -> tuple[IntArray, IntArray]:
    """Every pair (i, j) with starts[i] <= j < stops[i], as an array of i and an array of j.

    For starts [0, 5] and stops [2, 6] the result is [0, 0, 1] and [0, 1, 5].
    """
    counts = stops - starts
    owners = np.arange(len(counts)).repeat(counts)
    return owners, np.arange(len(owners)) + (stops - counts.cumsum())[owners]


def match_values(left: FloatArray, right: FloatArray) -> tuple[IntArray, IntArray]:
    """Every pair (i, j) with left[i] equal to right[j] within `TOLERANCE`: a sort-based join."""
    order = right.argsort()
    ascending = right[order]
    starts = ascending.searchsorted(left - TOLERANCE)
    stops = ascending.searchsorted(left + TOLERANCE)
    if (stops - starts).sum() > MAX_MATCHES:
        stops = np.minimum(stops, starts + max(2, MAX_MATCHES // len(left)))
    in_left, in_ascending = expand_ranges(starts, stops)
    return in_left, order[in_ascending]


def are_coplanar(planes: IntArray, rows: IntArray) -> BoolArray:
    """Which rows of point numbers lie within one of the `planes`, which are point masks?

    A row with three distinct points or fewer always counts.
    """
    masks, mask_of_row = np.unique(np.bitwise_or.reduce(1 << rows, 1), return_inverse=True)
    is_within_a_plane = (masks[:, None] & ~planes == 0).any(1)
    return ((np.bitwise_count(masks) < 4) | is_within_a_plane)[mask_of_row]


def name_two_triangles(rows: IntArray) -> BoolArray:
    """Which rows of six point numbers have different sets of points in their two halves?"""
    bits = 1 << rows
    return bits[:, :3].sum(1) != bits[:, 3:].sum(1)
