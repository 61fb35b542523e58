"""Gives keys to many statements at once, gathering those of one pattern into one array."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.matching.equation_shapes import MIXED, Shape, shape_of
from geometry_core.geometry.prover.fact_encoding import FactEncoding, scrambled
from geometry_core.geometry.semantics.evaluation import Value, letter_key
from geometry_core.geometry.terms.kinds import KINDS, POSITION_KINDS, pick
from geometry_core.geometry.terms.parts import segments
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, Points

_IN_LINE = {"collinear": "012", "between": "012", "on_ray": "012", "meet": "012 034"}


class Pattern(NamedTuple):
    group: Hashable  # a kind of fact, or what equations of one shape share
    names: Points
    shape: Shape | None
    segments: tuple[tuple[int, ...], ...]  # as places in `names`


@dataclass(frozen=True)
class Terms:
    """Equations of one shape: their keys, the codes of their quantities, and the weights."""

    keys: Value
    shape: Shape
    codes: Value
    weights: Value


def without_repeats(terms: list[Terms]) -> list[Terms]:
    """The last spelling of each equation."""
    keys = np.concatenate([np.zeros(0, np.int64), *(part.keys for part in terms)])
    is_last = np.zeros(len(keys), bool)
    is_last[len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]] = True
    masks = np.split(is_last, np.cumsum([len(part.keys) for part in terms], dtype=np.intp))
    return [
        Terms(part.keys[mask], part.shape, part.codes[mask], part.weights[mask])
        for part, mask in zip(terms, masks, strict=False)
        if mask.any()
    ]


def pieces(atom: Atom) -> list[Atom]:
    """Lists of points on a line, circle or plane, as the shortest facts that make them up."""
    match atom:
        case Fact("collinear" | "concyclic" | "coplanar" | "radii" as kind, points):
            base = 3 if kind in ("concyclic", "coplanar") else 2
            return [Fact(kind, (*points[:base], point)) for point in points[base:]]
        case Fact("meet", points):
            return [Fact("collinear", line) for line in pick(points, _IN_LINE["meet"])]
    return [atom]


@lru_cache(maxsize=20_000)
def pattern_of(atom: Atom) -> Pattern | None:
    """None for a statement that the prover has nothing to do with."""
    shape = None
    if isinstance(atom, Equation) and (shape := shape_of(atom)).quantities:
        spelt = (
            map(letter_key, q.points) if q.kind == "letter" else q.points for q in shape.quantities
        )
        names = tuple(name for points in spelt for name in points)
        outline = tuple((quantity.kind, len(quantity.points)) for quantity in shape.quantities)
        group: Hashable = (
            shape.family,
            outline,
            shape.weights,
            atom if shape.family == MIXED else None,
        )
        drawn = [pair for quantity in shape.quantities for pair in segments(quantity)]
    elif isinstance(atom, Fact) and atom.kind not in POSITION_KINDS:
        group, names = "collinear" if atom.kind in _IN_LINE else atom.kind, atom.points
        drawn = segments(atom) if atom.kind in KINDS and group != "collinear" else []
    else:
        return None
    return Pattern(group, names, shape, tuple(tuple(map(names.index, pair)) for pair in drawn))


class KeyBatch:
    """Requests are numbered as they come; `answers` then has a run of keys for each."""

    def __init__(self, coding: FactEncoding) -> None:
        self.coding = coding
        self.terms: list[Terms] = []
        self._requests: dict[Hashable, list[tuple[int, Value]]] = defaultdict(list)
        self._shapes: dict[Hashable, Shape | None] = {}
        self.size = 0

    def ask(self, pattern: Pattern, rows: Value) -> int:
        """Returns where in the answers these rows' keys will start."""
        self._requests[pattern.group].append((self.size, rows))
        self._shapes[pattern.group] = pattern.shape
        self.size += len(rows)
        return self.size - len(rows)

    def answers(self) -> Value:
        found = np.zeros(self.size, np.int64)
        for group, requests in self._requests.items():
            rows = np.concatenate([rows for _, rows in requests])
            shape, done = self._shapes[group], 0
            keys = self._equations(shape, rows) if shape else self.coding.fact(str(group), rows)
            for start, asked in requests:
                found[start : start + len(asked)] = keys[done : done + len(asked)]
                done += len(asked)
        return found

    def _equations(self, shape: Shape, rows: Value) -> Value:
        codes = np.empty((len(rows), len(shape.quantities)), np.int64)
        weights = np.empty(codes.shape)
        columns, start = rows.T, 0
        for place, (kind, names) in enumerate(shape.quantities):
            codes[:, place], signs = self.coding.quantity(kind, columns[start : start + len(names)])
            weights[:, place] = shape.weights[place] * signs
            start += len(names)
        return self.equation_keys(shape, codes, weights)

    def equation_keys(self, shape: Shape, codes: Value, weights: Value) -> Value:
        """Constants are left out: the equations are true, so the figure fixes them."""
        weights *= codes != 0
        hashes = scrambled(codes + (shape.family << 56))
        if shape.family == MIXED:
            hashes = scrambled(hashes + np.arange(codes.shape[1]))
        # Whole weights stay as they are, so that like terms add up or cancel in the key.
        scale = 1 if all(weight == round(weight) for weight in shape.weights) else 1e6
        keys = abs((hashes * (weights * scale).astype(np.int64)).sum(1))
        self.terms.append(Terms(keys, shape, codes, weights))
        return keys
