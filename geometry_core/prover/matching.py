"""Finds, in the coordinates alone, every assignment of points under which some statements hold.

Assignments are the rows of an array of point numbers, with a column for each variable. This one
matcher serves every rule, for the checker and for the prover.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from geometry_core.figure.figure import Figure
from geometry_core.figure.looks import FLAT
from geometry_core.figure.meaning import Test, meaning
from geometry_core.figure.measure import Places, Value
from geometry_core.language.kinds import POSITION_KINDS
from geometry_core.language.parts import pairs_apart
from geometry_core.language.statements import Atom, Fact, Points, points_of
from geometry_core.prover.deadline import Deadline

CLOSE = 1e-8
_MOST_ROWS = 400_000  # more than this are worked through in pieces
_LETTERS = tuple("abcdefgh")


@dataclass(frozen=True)
class Rows:
    variables: Points
    array: Value

    def __len__(self) -> int:
        return len(self.array)

    def columns(self, variables: Points) -> Value:
        return self.array[:, [self.variables.index(name) for name in variables]]


NOTHING_CHOSEN = Rows((), np.zeros((1, 0), np.intp))


def as_rows(pattern: Points, tuples: Value) -> Rows:
    """The tuples that fit a pattern in which a variable may be repeated."""
    variables = tuple(dict.fromkeys(pattern))
    if len(variables) == len(pattern):
        return Rows(variables, tuples)
    fits = (tuples == tuples[:, [pattern.index(name) for name in pattern]]).all(1)
    return Rows(variables, tuples[fits][:, [pattern.index(name) for name in variables]])


def join(left: Rows, right: Rows) -> Rows:
    shared = tuple(name for name in right.variables if name in left.variables)
    new = tuple(name for name in right.variables if name not in shared)
    weights = 128 ** np.arange(len(shared))
    wanted, offered = left.columns(shared) @ weights, right.columns(shared) @ weights
    order = offered.argsort(kind="stable")
    first, last = (np.searchsorted(offered[order], wanted, side) for side in ("left", "right"))
    mine, theirs = spread(first, last)
    array = np.concatenate([left.array[mine], right.columns(new)[order[theirs]]], axis=1)
    return Rows(left.variables + new, array)


def spread(first: Value, last: Value) -> tuple[Value, Value]:
    """Every pair (i, j) with first[i] <= j < last[i]."""
    counts = last - first
    mine = np.repeat(np.arange(len(counts)), counts)
    return mine, np.arange(len(mine)) + (first - np.cumsum(counts) + counts)[mine]


@dataclass(frozen=True)
class _Condition:
    names: frozenset[str]
    owner: Atom
    pair: Points = ()  # two points that must be apart, or else
    test: Test | None = None
    vanishes: bool = False


@cache
def _conditions(statements: tuple[Atom, ...]) -> list[_Condition]:
    """Cheap and selective ones first."""
    pairs: dict[frozenset[str], _Condition] = {}
    zero, positive = [], []
    for atom in statements:
        if not (isinstance(atom, Fact) and atom.kind in ("collinear", "concyclic")):
            for pair in pairs_apart(atom):
                pairs.setdefault(frozenset(pair), _Condition(frozenset(pair), atom, pair))
        tests = meaning(atom)
        zero += [_Condition(frozenset(t.names), atom, test=t, vanishes=True) for t in tests.zero]
        positive += [_Condition(frozenset(t.names), atom, test=t) for t in tests.positive]
    return [*pairs.values(), *zero, *positive]


class Matcher:
    def __init__(self, figure: Figure) -> None:
        self.together = figure.together
        self.count = len(figure.points)
        self.spots = figure.coordinates[0, : self.count]
        self.size = float(figure.places.size[0])
        self._relations: dict[tuple[str, int], Value] = {}

    def complete(self, statements: tuple[Atom, ...], chosen: Rows, deadline: Deadline) -> Rows:
        """Extend chosen points, a variable at a time, to assignments where the statements hold."""
        with np.errstate(all="ignore"):
            return self._extend(chosen, _conditions(statements), points_of(*statements), deadline)

    def everywhere(self, statements: tuple[Atom, ...], deadline: Deadline) -> Rows:
        """All the assignments, starting from the figure's coincidences, which are found once."""
        facts = [s for s in statements if isinstance(s, Fact) and _is_tabulated(s)]
        variables = points_of(*statements)
        with np.errstate(all="ignore"):
            tables = {}
            for fact in facts:
                tables[fact] = as_rows(fact.points, self.relation(fact, deadline))
                if not len(tables[fact]):
                    return Rows(variables, np.zeros((0, len(variables)), np.intp))
            rows, pending = NOTHING_CHOSEN, _conditions(statements)
            while len(rows) and (
                useful := [f for f in tables if set(f.points) - set(rows.variables)]
            ):
                bound = set(rows.variables)
                fact = min(useful, key=lambda f: self._growth(tables[f], bound))
                pending = [condition for condition in pending if condition.owner != fact]
                rows, pending = self._joined(rows, tables[fact], pending, deadline)
            return self._extend(rows, pending, variables, deadline)

    def _growth(self, table: Rows, bound: set[str]) -> float:
        new = len(set(table.variables) - bound)
        return len(table) / self.count ** (len(table.variables) - new) / 4.0**new

    def _joined(
        self, rows: Rows, table: Rows, pending: list[_Condition], deadline: Deadline
    ) -> tuple[Rows, list[_Condition]]:
        shares = len(set(rows.variables) & set(table.variables))
        step = max(1, int(_MOST_ROWS / (1 + len(table) / self.count ** min(shares, 2))))
        pieces = []
        for start in range(0, len(rows), step):
            deadline.check()
            piece = Rows(rows.variables, rows.array[start : start + step])
            piece, rest = self._filter(join(piece, table) if piece.variables else table, pending)
            pieces.append(piece.array)
        return Rows(piece.variables, np.concatenate(pieces)), rest

    def relation(self, fact: Fact, deadline: Deadline) -> Value:
        """The tuples of points of which a fact of this kind is true."""
        kind, arity = fact.kind, len(fact.points)
        if (kind, arity) not in self._relations:
            pattern = Fact(kind, _LETTERS[:arity])
            start = self._alike_triangles if kind in ("similar", "congruent") else NOTHING_CHOSEN
            if kind == "coincide":
                pairs = np.argwhere(self.together & ~np.eye(self.count, dtype=bool))
                start = Rows(pattern.points, pairs)
            found = self._extend(start, _conditions((pattern,)), pattern.points, deadline)
            self._relations[kind, arity] = found.columns(pattern.points)
        return self._relations[kind, arity]

    @cached_property
    def _alike_triangles(self) -> Rows:
        """Different triangles, or one in two orders, whose shapes agree: found by sorting."""
        triples = np.indices((self.count,) * 3).reshape(3, -1).T
        a, b, c = self.spots[triples.T]
        shapes = (c - a) / (b - a)
        proper = np.isfinite(shapes) & (abs(shapes.imag) > FLAT) & (abs(shapes) < 1 / FLAT)
        triples, shapes = triples[proper], shapes[proper]
        marks = np.log(abs(shapes)) + 0.7310585 * abs(np.angle(shapes))
        order = marks.argsort()
        triples, marks = triples[order], marks[order]
        mine, theirs = spread(*(np.searchsorted(marks, marks + gap) for gap in (-CLOSE, CLOSE)))
        pairs = np.concatenate([triples[mine], triples[theirs]], axis=1)
        return Rows(_LETTERS[:6], pairs[mine != theirs])

    def _extend(
        self, rows: Rows, pending: list[_Condition], variables: Points, deadline: Deadline
    ) -> Rows:
        rows, pending = self._filter(rows, pending)
        unbound = [name for name in variables if name not in rows.variables]
        if not len(rows):
            return Rows(variables, np.zeros((0, len(variables)), np.intp))
        if not unbound:
            return Rows(variables, rows.columns(variables))
        bound = set(rows.variables)
        name = max(unbound, key=lambda v: _promise(v, bound, pending))
        pieces, step = [], _MOST_ROWS // self.count
        for start in range(0, len(rows), step):
            deadline.check()
            piece = rows.array[start : start + step]
            grown = np.empty((len(piece), self.count, piece.shape[1] + 1), np.intp)
            grown[:, :, :-1], grown[:, :, -1] = piece[:, None], np.arange(self.count)
            wider = Rows((*rows.variables, name), grown.reshape(-1, piece.shape[1] + 1))
            pieces.append(self._extend(wider, pending, variables, deadline).array)
        return Rows(variables, np.concatenate(pieces))

    def _filter(self, rows: Rows, pending: list[_Condition]) -> tuple[Rows, list[_Condition]]:
        column = {name: place for place, name in enumerate(rows.variables)}
        array, later = rows.array, []
        for condition in pending:
            if not condition.names <= column.keys():
                later.append(condition)
            elif not len(array):
                continue
            elif condition.test is None:
                a, b = condition.pair
                array = array[~self.together[array[:, column[a]], array[:, column[b]]]]
            else:
                spots = {name: self.spots[array[:, column[name]]] for name in condition.names}
                values = condition.test(Places(spots, self.size))
                array = array[abs(values) < CLOSE if condition.vanishes else values > 10 * FLAT]
        return Rows(rows.variables, array), later


def _is_tabulated(fact: Fact) -> bool:
    return fact.kind not in POSITION_KINDS


def _promise(name: str, bound: set[str], pending: Sequence[_Condition]) -> float:
    """How much choosing this variable next is likely to narrow the search."""
    return sum(
        (1 if condition.vanishes else 0.01) / len(condition.names - bound) ** 4
        for condition in pending
        if name in condition.names
    )
