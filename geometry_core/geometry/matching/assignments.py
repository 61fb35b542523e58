"""Finds, in the coordinates alone, every assignment of points under which some statements hold.

Assignments are the rows of an array of point numbers, with a column for each variable. This one
matcher serves every rule, for the checker and for the prover: a set of statements is compiled
once into stages, each of which adds columns and then sifts the rows.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.layout.solid import Solid
from geometry_core.geometry.matching.equation_shapes import shape_of
from geometry_core.geometry.matching.figure_index import FigureIndex, can_list, matches, spread
from geometry_core.geometry.matching.row_filters import Sieve, in_one_plane, sieves
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.semantics.plane_meaning import Test
from geometry_core.geometry.terms.kinds import may_repeat
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import (
    Atom,
    Equation,
    Fact,
    Points,
    points_of,
    quantities,
)
from geometry_core.protocol.deadline import Deadline

_MOST_ROWS = 300_000  # more than this are worked through in pieces
# The prover would rather miss a proof than run out of memory. The checker must miss nothing.
MOST_INSTANCES = 40_000
_MOST_KEPT = {"facts": MOST_INSTANCES, "tests": 150_000, "points": None}
_LETTERS = tuple("abcdefgh")
# Kinds of fact that are plentiful in any figure, and so are joined last.
_COMMON = ("between", "on_ray", "collinear", "meet", "parallel", "halves", "trapezoid")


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


def _indexed(table: Value, shared: int) -> tuple[Value, Value]:
    """A table whose first columns are to be looked up, sorted by them."""
    keys = table[:, :shared] @ _weights(shared)
    order = keys.argsort(kind="stable")
    return keys[order], table[order, shared:]


@cache
def _weights(count: int) -> Value:
    return 128 ** np.arange(count)


def _ranges(rows: Value, columns: list[int], keys: Value) -> tuple[Value, Value]:
    wanted = rows[:, columns] @ _weights(len(columns))
    return keys.searchsorted(wanted), keys.searchsorted(wanted, "right")


def join(left: Rows, right: Rows) -> Rows:
    shared = tuple(name for name in right.variables if name in left.variables)
    new = tuple(name for name in right.variables if name not in shared)
    keys, rest = _indexed(right.columns(shared + new), len(shared))
    mine, theirs = spread(*_ranges(left.array, [left.variables.index(n) for n in shared], keys))
    return Rows(left.variables + new, np.hstack([left.array[mine], rest[theirs]]))


@dataclass(frozen=True)
class _Twins:
    """Equations between two triangles, whose solutions are found by sorting all triangles."""

    equations: tuple[Equation, ...]
    first: Points
    second: Points

    def pairs(self, scene: FigureIndex) -> Value:
        marks = [np.zeros(len(scene.triangles)) for _ in range(2)]
        for number, shape in enumerate(map(shape_of, self.equations)):
            scale = 0.7 + number**0.5
            marks[1] += scale * shape.level
            for (kind, points), weight in zip(shape.quantities, shape.weights, strict=True):
                is_second = points[0] in self.second
                columns = [(self.first, self.second)[is_second].index(name) for name in points]
                table = scene.angle if kind == "angle" else scene.log_length
                values = table[tuple(scene.triangles[:, columns].T)]
                marks[is_second] += scale * weight * values * (-1 if is_second else 1)
        return np.hstack([scene.triangles[side] for side in matches(*marks)])


def _twin_triangles(zero: list[tuple[Atom, Test]]) -> tuple[_Twins, Points, None] | None:
    equations = tuple(atom for atom, _ in zero if isinstance(atom, Equation))
    corners = {
        frozenset(q.points): q.points for e in equations for q in quantities(e) if q.kind == "angle"
    }
    if len(corners) != 2 or len(names := sum(corners.values(), ())) != len(set(names)):
        return None
    return _Twins(equations, names[:3], names[3:]), names, None


class Once(NamedTuple):
    """Asks for only one of the assignments that say the same."""

    ordered: tuple[Points, ...]  # pairs whose first is to be no later than the second
    lines: tuple[Points, ...]  # those of them that are to be the usual name of their line
    is_line_name: Value


class _Source(NamedTuple):
    """A table to join with: a kind of fact, a test's zeros, or all the points."""

    what: str | _Twins | Callable[..., object] | None
    pattern: tuple[int, ...]  # for each of its columns, the first with the same variable
    order: tuple[int, ...]  # its columns to keep: those looked up, then the new ones
    shared: int


class _Stage(NamedTuple):
    source: _Source | None
    columns: list[int]  # of the rows, to be looked up
    sieves: list[Sieve]
    ordered: list[tuple[int, int, bool]]  # columns, and whether they must be a line's own name


class _Program(NamedTuple):
    stages: list[_Stage]
    order: list[int]  # of the final columns
    needs: list[tuple[str, int]]  # if one of these relations is empty, so is the answer
    most: int | None  # rows to return


class _Search(NamedTuple):
    scene: FigureIndex
    deadline: Deadline
    is_line_name: Value = None
    since: int = 0  # the number of the first new point
    last_chance: int = -1  # the last stage that can bring one in


def complete(
    statements: tuple[Atom, ...], chosen: Rows, scene: FigureIndex, deadline: Deadline
) -> Rows:
    """Extend chosen points, a variable at a time, to assignments where the statements hold."""
    program = _compile(statements, scene.in_space, chosen.variables, "points")
    return Rows(points_of(*statements), _run(program, chosen.array, _Search(scene, deadline)))


def everywhere(
    statements: tuple[Atom, ...],
    scene: FigureIndex,
    deadline: Deadline,
    once: Once | None = None,
    since: int = 0,
) -> Value:
    """All the assignments, in order of `points_of`, that say something: AB ∥ AB is left out.

    Each has a point whose number is `since` or more.
    """
    program = _compile(statements, scene.in_space, (), "facts", *(once[:2] if once else ()))
    nothing = np.zeros((0, len(program.order)), np.intp)
    for kind, arity in program.needs:
        if not len(_relation(kind, arity, scene, deadline)):
            return nothing
    search = _Search(scene, deadline, once.is_line_name if once else None)
    if since:
        tables = [s.source and _table(s.source, scene, deadline)[1] for s in program.stages]
        growing = [n for n, t in enumerate(tables) if t is not None and t.max(initial=0) >= since]
        if not growing:
            return nothing
        search = search._replace(since=since, last_chance=growing[-1])
    return _run(program, NOTHING_CHOSEN.array, search)


def _relation(kind: str, arity: int, scene: FigureIndex, deadline: Deadline) -> Value:
    """The tuples of points of which a fact of this kind is true."""
    if (kind, arity) not in scene.remembered:
        letters = _LETTERS[:arity]
        if kind == "coincide":
            found = np.argwhere(scene.together & ~np.eye(scene.count, dtype=bool))
        else:
            apart = combinations(letters, 2) if kind in ("concyclic", "radii") else ()
            also = [Fact("similar", letters)] * (kind == "congruent")
            statements = (*also, Fact(kind, letters), *(Fact("distinct", pair) for pair in apart))
            program = _compile(statements, scene.in_space, (), "tests")
            found = _run(program, NOTHING_CHOSEN.array, _Search(scene, deadline))
        scene.remembered[kind, arity] = found
    return scene.remembered[kind, arity]


def _table(source: _Source, scene: FigureIndex, deadline: Deadline) -> tuple[Value, Value]:
    if source not in scene.remembered:
        if source.what is None:
            tuples = np.arange(scene.count)[:, None]
        elif isinstance(source.what, str):
            tuples = _relation(source.what, len(source.pattern), scene, deadline)
        elif isinstance(source.what, _Twins):
            tuples = source.what.pairs(scene)
        else:
            tuples = scene.zeros(source.what)
        if len(source.order) < len(source.pattern):
            tuples = tuples[(tuples == tuples[:, source.pattern]).all(1)]
        scene.remembered[source] = _indexed(tuples[:, source.order], source.shared)
    return scene.remembered[source]


def _run(program: _Program, rows: Value, search: _Search, start: int = 0) -> Value:
    scene, deadline, is_line_name, since, last_chance = search
    with np.errstate(all="ignore"):
        for place, (source, columns, conditions, ordered) in enumerate(
            program.stages[start:], start
        ):
            if source:
                keys, rest = _table(source, scene, deadline)
                if not rows.shape[1]:
                    rows = rest[rest.max(1) >= since] if place == last_chance else rest
                else:
                    first, last = _ranges(rows, columns, keys)
                    if len(rows) * len(rest) > _MOST_ROWS < (last - first).sum() and len(rows) > 1:
                        deadline.check()
                        return _in_halves(program, rows, search, place)
                    mine, theirs = spread(first, last)
                    if place == last_chance:
                        is_new = (rows.max(1) >= since)[mine] | (rest.max(1) >= since)[theirs]
                        mine, theirs = mine[is_new], theirs[is_new]
                    rows = np.concatenate([rows[mine], rest[theirs]], 1)
            for a, b, is_line in ordered:
                rows = rows[
                    is_line_name[rows[:, a], rows[:, b]] if is_line else rows[:, a] <= rows[:, b]
                ]
            for keeps in conditions:
                rows = rows[keeps(scene, rows)] if len(rows) else rows
            if not len(rows):
                return np.zeros((0, len(program.order)), np.intp)
    return rows[: program.most, program.order]


def _in_halves(program: _Program, rows: Value, search: _Search, start: int) -> Value:
    found = []
    for half in np.array_split(rows, 2):
        found.append(_run(program, half, search, start))
        if program.most and len(found[0]) > program.most:
            break
    return np.vstack(found)[: program.most]


@cache
def _compile(
    statements: tuple[Atom, ...],
    in_space: bool,
    chosen: Points,
    start_from: str,
    ordered: tuple[Points, ...] = (),
    lines: tuple[Points, ...] = (),
) -> _Program:
    """`start_from` says what may be joined with: whole "facts", "tests", or only "points"."""
    meaning = (Solid if in_space else Figure).meaning
    everything = points_of(*statements)
    planes = [s for s in statements if in_space and isinstance(s, Fact) and s.kind == "coplanar"]
    statements = tuple(atom for atom in statements if atom not in planes)
    # Each condition goes with the statement that it comes from.
    pairs = [
        (atom, pair) for atom in statements if not may_repeat(atom) for pair in pairs_apart(atom)
    ]
    zero = [(atom, test) for atom in statements for test in meaning(atom).zero]
    positive = [(atom, test) for atom in statements for test in meaning(atom).positive]
    tables: list[tuple[str | _Twins | Callable[..., object], Points, Atom | None]] = []
    if start_from == "facts":
        listed = (s for s in statements if isinstance(s, Fact))
        tables = [(s.kind, s.points, s) for s in listed if meaning(s).zero or s.kind == "coincide"]
    elif start_from == "tests":
        tables = [(test.function, test.names, None) for _, test in zero if can_list(test.function)]
    if not tables and start_from == "facts" and (twins := _twin_triangles(zero)):
        tables = [twins]
    needs = [(what, len(names)) for what, names, _ in tables if isinstance(what, str)]

    variables = chosen
    source: _Source | None = None
    columns: list[int] = []
    stages, done = [], set[object]()
    while True:
        bound = set(variables)
        new_pairs = {tuple(sorted(p)) for _, p in pairs if set(p) <= bound} - done
        new_zero, new_positive = (
            list(dict.fromkeys(t for _, t in tests if set(t.names) <= bound and t not in done))
            for tests in (zero, positive)
        )
        done |= {*new_pairs, *new_zero, *new_positive}
        in_order = [pair for pair in ordered if set(pair) <= bound and ("order", pair) not in done]
        done |= {("order", pair) for pair in in_order}
        conditions = sieves(variables, sorted(new_pairs), new_zero, new_positive)
        for flat in {
            tuple(n for n, v in enumerate(variables) if v in p.points) for p in planes
        } - done:
            conditions[:0] = [partial(in_one_plane, list(flat))] * (len(flat) > 3)
            done.add(flat)
        places = [(variables.index(a), variables.index(b), (a, b) in lines) for a, b in in_order]
        stages.append(_Stage(source, columns, conditions, places))
        if bound >= set(everything):
            return _Program(
                stages,
                [variables.index(name) for name in everything],
                needs,
                _MOST_KEPT[start_from],
            )
        useful = [table for table in tables if set(table[1]) - bound]
        if useful:
            what, names, owner = min(useful, key=lambda table: _growth(table[0], table[1], bound))
            done |= {tuple(sorted(pair)) for atom, pair in pairs if atom == owner}
            done |= {test for atom, test in zero + positive if atom == owner}
        else:
            free = [name for name in everything if name not in bound]
            names = (max(free, key=lambda name: _promise(name, bound, zero, positive)),)
        distinct = tuple(dict.fromkeys(names))
        shared, new = ([n for n in distinct if (n in bound) == side] for side in (True, False))
        order = tuple(names.index(name) for name in shared + new)
        source = _Source(
            what if useful else None, tuple(map(names.index, names)), order, len(shared)
        )
        columns, variables = [variables.index(name) for name in shared], (*variables, *new)


def _growth(what: object, names: Points, bound: set[str]) -> tuple[float, int]:
    """A guess at how much a join multiplies the rows."""
    shared, new = len(set(names) & bound), len(set(names) - bound)
    return (2 * (what in _COMMON) - 1.5 * shared - (0 if bound else new), new)


def _promise(
    name: str, bound: set[str], zero: list[tuple[Atom, Test]], positive: list[tuple[Atom, Test]]
) -> float:
    """How much choosing this variable next is likely to narrow the search."""
    return sum(
        weight / len(set(test.names) - bound) ** 4
        for weight, tests in ((1, zero), (0.01, positive))
        for _, test in tests
        if name in test.names
    )
