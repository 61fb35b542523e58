"""Packs a quantity, such as the length AB, into one 64-bit integer: its code.

The low 48 bits hold up to eight point numbers, each plus one so that 0 means "no point". The kind
is in the bits above. The code 0 stands for no quantity, or for one that is zero, such as AA.

A line's code is different: it is a · 64 + b, for the numbers of two points that name it.
"""

from typing import TypeVar

import numpy as np

from geometry_core.geometry.matching.arrays import BoolArray, IntArray
from geometry_core.geometry.terms.kinds import MEASURES

_BITS_PER_POINT = 6
POINT_LIMIT = 1 << _BITS_PER_POINT
MAX_POINTS_IN_CODE = 8
_KIND_SHIFT = MAX_POINTS_IN_CODE * _BITS_PER_POINT
_KINDS = ("", "length", "area", "letter", "angle", "directed", "volume", *MEASURES)

_CodeT = TypeVar("_CodeT", int, IntArray)


def pack(kind: str, first: IntArray, *others: IntArray) -> IntArray:
    """The codes of many quantities of one kind. Each argument gives one point of all of them."""
    codes = first + (1 + (_KINDS.index(kind) << _KIND_SHIFT))
    for position, points in enumerate(others, 1):
        codes = codes + ((points + 1) << (_BITS_PER_POINT * position))
    return codes


def unpack(codes: _CodeT, count: int) -> list[_CodeT]:
    """The first `count` point numbers of each code, with -1 where it has no more."""
    shifts = range(0, _BITS_PER_POINT * count, _BITS_PER_POINT)
    return [((codes >> shift) & (POINT_LIMIT - 1)) - 1 for shift in shifts]


def kind_of(code: int) -> str:
    return _KINDS[code >> _KIND_SHIFT]


def is_kind(codes: IntArray, kind: str) -> BoolArray:
    return (codes >> _KIND_SHIFT) == _KINDS.index(kind)


def line_ends(line: int) -> tuple[int, int]:
    """The two point numbers in a line's code."""
    return divmod(line, POINT_LIMIT)


def angle_between(first: IntArray, second: IntArray) -> tuple[IntArray, IntArray]:
    """The codes and the signs of the directed angles from some lines to others.

    The code is that of the angle from the line with the lower code, so the sign may be -1.
    """
    low, high = np.minimum(first, second), np.maximum(first, second)
    codes = pack("directed", *np.divmod(low, POINT_LIMIT), *np.divmod(high, POINT_LIMIT))
    return np.where(first != second, codes, 0), np.sign(second - first)


def hash_codes(codes: IntArray) -> IntArray:
    """A hash of each code, in the style of SplitMix64, so that sums of hashes rarely collide."""
    mixed = (codes.view(np.uint64) + np.uint64(0x9E3779B97F4A7C15)) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(29))) * np.uint64(0x94D049BB133111EB)
    return (mixed ^ (mixed >> np.uint64(32))).view(np.int64)
