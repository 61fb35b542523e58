"""Hashes many statements at once to integer keys, by which the prover looks facts up.

Two statements that are true in the figure get one key if they say the same, however they are
written. A collision could only spoil a search, since the kernel checks every step afterwards.

| Term    | Meaning                                                                        |
|---------|--------------------------------------------------------------------------------|
| code    | One length, angle or area as an integer (`quantity_codes`). 0 is the value 0   |
| family  | What an equation is linear in: angles, lengths, their squares or logarithms    |
| shape   | An equation's family, quantities and coefficients, which are called weights    |
| pattern | A statement with its points taken out, so that rows of point numbers fill them |
| group   | The patterns that can be hashed together, in one numpy operation               |
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.matching.arrays import FloatArray, IntArray
from geometry_core.geometry.matching.equation_shapes import EquationShape, Family, shape_of
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.quantity_codes import hash_codes
from geometry_core.geometry.semantics.evaluation import variable_key
from geometry_core.geometry.terms.kinds import KINDS, POSITION_KINDS
from geometry_core.geometry.terms.parts import segments
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, Points

# These say that points are collinear, and perhaps in what order. The order is read from the
# figure, so they all share the key of plain collinearity.
_COLLINEAR_KINDS = ("collinear", "between", "on_ray", "meet")
_FAMILY_SHIFT = 56  # above the bits of any quantity's code
_FRACTIONAL_WEIGHT_SCALE = 1e6


class StatementPattern(NamedTuple):
    group: Hashable  # a kind of fact, or what the equations of one shape have in common
    names: Points  # its points and variables in order, with repeats
    shape: EquationShape | None  # None for a fact
    segments: tuple[tuple[int, ...], ...]  # those that it mentions, as positions in `names`


@dataclass(frozen=True)
class EquationBlock:
    """Equations of one shape. Equation i has weights[i, k] on the quantity codes[i, k]."""

    keys: IntArray
    shape: EquationShape
    codes: IntArray
    weights: FloatArray


def deduplicate(blocks: list[EquationBlock]) -> list[EquationBlock]:
    """The blocks, with only the last of the equations that have each key."""
    keys = np.concatenate([np.zeros(0, np.int64), *(block.keys for block in blocks)])
    is_last = np.zeros(len(keys), bool)
    _, from_end = np.unique(keys[::-1], return_index=True)
    is_last[len(keys) - 1 - from_end] = True
    masks = np.split(is_last, np.cumsum([len(block.keys) for block in blocks], dtype=np.intp))
    return [
        EquationBlock(block.keys[mask], block.shape, block.codes[mask], block.weights[mask])
        for block, mask in zip(blocks, masks, strict=False)
        if mask.any()
    ]


def split_statement(atom: Atom) -> list[Atom]:
    """A list of points on a line, circle or plane, as the shortest facts that make it up.

    "A, B, C, D are collinear" gives the same of A, B, C and of A, B, D. Others are left whole.
    """
    match atom:
        case Fact("collinear" | "concyclic" | "coplanar" | "radii" as kind, points):
            shared = 3 if kind in ("concyclic", "coplanar") else 2
            return [Fact(kind, (*points[:shared], point)) for point in points[shared:]]
        case Fact("meet", (x, a, b, c, d)):
            return [Fact("collinear", (x, a, b)), Fact("collinear", (x, c, d))]
    return [atom]


@lru_cache(maxsize=20_000)
def pattern_of(atom: Atom) -> StatementPattern | None:
    """None for what has no key: an inequality, or a fact that is only read from the figure."""
    if isinstance(atom, Equation):
        return _equation_pattern(atom)
    if not isinstance(atom, Fact) or atom.kind in POSITION_KINDS:
        return None
    if atom.kind in _COLLINEAR_KINDS:
        return StatementPattern("collinear", atom.points, None, ())
    drawn = segments(atom) if atom.kind in KINDS else []
    return StatementPattern(atom.kind, atom.points, None, _positions(drawn, atom.points))


def _equation_pattern(equation: Equation) -> StatementPattern | None:
    shape = shape_of(equation)
    if not shape.quantities:
        return None
    names = tuple(
        variable_key(name) if quantity.kind == "letter" else name
        for quantity in shape.quantities
        for name in quantity.points
    )
    signature = tuple((quantity.kind, len(quantity.points)) for quantity in shape.quantities)
    # The weights do not describe an equation that is not linear, so each has a group to itself.
    identity = equation if shape.family == Family.MIXED else None
    group = (shape.family, signature, shape.weights, identity)
    drawn = [pair for quantity in shape.quantities for pair in segments(quantity)]
    return StatementPattern(group, names, shape, _positions(drawn, names))


def _positions(pairs: list[Points], names: Points) -> tuple[tuple[int, ...], ...]:
    return tuple(tuple(map(names.index, pair)) for pair in pairs)


class KeyBatch:
    """Collects requests for keys, and then computes them all in one array."""

    def __init__(self, encoding: FactEncoding) -> None:
        self._encoding = encoding
        self.equations: list[EquationBlock] = []  # all that have been given keys
        # For each group: where each request's keys are to start, and its rows.
        self._requests: dict[Hashable, list[tuple[int, IntArray]]] = defaultdict(list)
        self._shapes: dict[Hashable, EquationShape | None] = {}
        self._key_count = 0

    def request(self, pattern: StatementPattern, rows: IntArray) -> int:
        """Ask for a key for each row of point numbers. Returns where in `compute()` they start."""
        start = self._key_count
        self._requests[pattern.group].append((start, rows))
        self._shapes[pattern.group] = pattern.shape
        self._key_count += len(rows)
        return start

    def compute(self) -> IntArray:
        all_keys = np.zeros(self._key_count, np.int64)
        for group, requests in self._requests.items():
            group_rows = np.concatenate([rows for _, rows in requests])
            if shape := self._shapes[group]:
                keys = self._encode_equations(shape, group_rows)
            else:
                keys = self._encoding.fact_keys(str(group), group_rows)
            offset = 0
            for start, rows in requests:
                all_keys[start : start + len(rows)] = keys[offset : offset + len(rows)]
                offset += len(rows)
        return all_keys

    def _encode_equations(self, shape: EquationShape, rows: IntArray) -> IntArray:
        codes = np.empty((len(rows), len(shape.quantities)), np.int64)
        weights = np.empty(codes.shape)
        start = 0
        for term, (kind, names) in enumerate(shape.quantities):
            columns = rows.T[start : start + len(names)]
            codes[:, term], signs = self._encoding.encode_quantities(kind, columns)
            weights[:, term] = shape.weights[term] * signs
            start += len(names)
        return self.add_equations(shape, codes, weights)

    def add_equations(self, shape: EquationShape, codes: IntArray, weights: FloatArray) -> IntArray:
        """Record a block of equations, and return their keys: |Σ weight · hash(code)|.

        The constant is left out. Each equation is true in the figure, so the rest determines it.
        """
        weights[codes == 0] = 0  # A quantity that is zero, such as AA, adds nothing.
        hashes = hash_codes(codes + (shape.family << _FAMILY_SHIFT))
        if shape.family == Family.MIXED:
            # The terms of a non-linear equation do not commute, so each one's place is hashed in.
            hashes = hash_codes(hashes + np.arange(codes.shape[1]))
        # Whole weights stay as they are, so that like terms add up or cancel in the key.
        are_whole = all(weight == round(weight) for weight in shape.weights)
        scale = 1 if are_whole else _FRACTIONAL_WEIGHT_SCALE
        # The absolute value gives an equation and its negative the same key.
        keys = abs((hashes * (weights * scale).astype(np.int64)).sum(1))
        self.equations.append(EquationBlock(keys, shape, codes, weights))
        return keys
