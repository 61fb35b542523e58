"""Finds the lengths, areas and volumes that have a constant value, or a simple constant ratio.

An equation such as AB = 2CD is linear in lengths, in their logarithms and in their squares. So
these equations are how a result passes from one of the prover's linear systems to another.
"""

from collections.abc import Iterable

import numpy as np

from geometry_core.geometry.matching.arrays import IntArray, expand_ranges
from geometry_core.geometry.matching.equation_shapes import Family
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.quantity_codes import is_kind
from geometry_core.geometry.prover.statement_keys import EquationBlock
from geometry_core.geometry.terms.kinds import DIMENSIONS

# A ratio is simple if its square is a fraction with such a denominator and a small numerator.
_DENOMINATORS = np.array([1, 2, 3, 4, 5, 9, 16, 25, 36, 49, 64])
_MAX_NUMERATOR = 2_000
_TOLERANCE = 1e-9


def find_constant_ratios(equations: Iterable[EquationBlock], encoding: FactEncoding) -> IntArray:
    """Rows of two codes, of quantities in the equations, with one ratio in every instance.

    The code 0 stands for the number 1, so a row with it is a quantity with a constant value.
    """
    mentioned = [block.codes.ravel() for block in equations if block.shape.family != Family.ANGLES]
    codes = np.unique(np.concatenate([np.zeros(1, np.int64), *mentioned]))
    codes = codes[np.any([codes == 0, *(is_kind(codes, kind) for kind in DIMENSIONS)], 0)]
    values = encoding.measure(codes)
    is_positive = values.min(0) > _TOLERANCE
    codes = codes[is_positive]
    logs = np.log(values[:, is_positive])  # [instance, quantity]

    # Two quantities have a constant ratio when their logarithms change alike from one instance to
    # the next. A generic combination of those changes is one number, which can be sorted.
    change = np.sin(np.arange(1, len(logs))) @ (logs[1:] - logs[0])
    order = change.argsort()
    starts = np.arange(1, len(order) + 1)
    stops = change[order].searchsorted(change[order] + 1e-11)
    a, b = (order[side] for side in expand_ranges(starts, np.maximum(starts, stops)))

    numerators = np.exp(2 * abs(logs[0, a] - logs[0, b]))[:, None] * _DENOMINATORS
    is_whole = abs(numerators - np.rint(numerators)) < _TOLERANCE * numerators
    is_simple = (is_whole & (numerators < _MAX_NUMERATOR)).any(1)
    keep = is_simple | (codes[a] == 0) | (codes[b] == 0)
    return np.stack([codes[a[keep]], codes[b[keep]]], axis=1)
