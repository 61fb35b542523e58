"""The network's equations as vectors, in tables that are reduced as equations become known."""

from dataclasses import dataclass

import numpy as np

from geometry_core.algebra.polynomials import is_surd
from geometry_core.figure.measure import Value, cross
from geometry_core.kernel.rules import RULES
from geometry_core.prover.coding import is_angular, is_kind, unpacked
from geometry_core.prover.network import Network, Terms
from geometry_core.prover.shapes import ANGLES, FAMILIES, MIXED, RATIOS, SQUARES, SUMS

TINY = 1e-7
# With these three, any relation among directions can be written out in angles.
_STRUCTURAL = ("angle addition", "angles on a straight line", "angle sum of a triangle")


@dataclass(frozen=True)
class Vectors:
    """One family's equations: row i is fact `facts[i]`, with `weights[i]` on `codes[i]`."""

    family: int
    facts: Value
    codes: Value
    weights: Value


def vectors_of(network: Network) -> list[Vectors]:
    width = max(terms.codes.shape[1] for terms in network.terms)
    sizes = [len(terms.keys) for terms in network.terms]
    codes, weights = np.zeros((sum(sizes), width), np.int64), np.zeros((sum(sizes), width))
    slopes = np.zeros_like(weights)
    for terms, start in zip(network.terms, np.cumsum([0, *sizes]), strict=False):
        block = (slice(start, start + len(terms.keys)), slice(terms.codes.shape[1]))
        codes[block], weights[block] = terms.codes, terms.weights
        if terms.shape.family == MIXED and network.task.mixed:
            slopes[block] = _slopes(network, terms)
    keys = np.concatenate([terms.keys for terms in network.terms])
    family = np.repeat([terms.shape.family for terms in network.terms], sizes)
    keys, first = np.unique(keys, return_index=True)
    facts = np.minimum(network.number(keys), len(network.keys) - 1)
    first, facts = (
        a[(network.keys[facts] == keys.view(np.uint64)) & (keys != 0)] for a in (first, facts)
    )
    codes, weights, slopes, family = codes[first], weights[first], slopes[first], family[first]
    _collect_like_terms(codes, weights, family != MIXED)

    distinct, places = np.unique(codes, return_inverse=True)
    values = network.coding.measured(distinct * ~is_angular(distinct))[0][places].reshape(
        codes.shape
    )
    values = np.where(abs(values) > 1e-12, values, 1)
    # A value, or a ratio of two quantities, is linear in every sense.
    is_simple = (family == RATIOS) & ((weights != 0).sum(1) <= 2)
    is_simple &= ((weights != 0).sum(1) == 1) | (weights.sum(1) == 0)
    only_lengths = (is_kind(codes, "length") | (weights == 0)).all(1)
    only_letters = (is_kind(codes, "letter") | (weights == 0)).all(1)
    chosen = {
        ANGLES: ((family == ANGLES) | ((family == SUMS) & only_letters), weights),
        RATIOS: (family == RATIOS, weights),
        SUMS: (
            (family == SUMS) | is_simple,
            np.where(is_simple[:, None], weights / values, weights),
        ),
        SQUARES: (
            (family == SQUARES) | (is_simple & only_lengths),
            np.where(is_simple[:, None], weights / values**2, weights),
        ),
        MIXED: (
            (family != ANGLES) & network.task.mixed,
            np.select(
                [family[:, None] == f for f in (RATIOS, SUMS, SQUARES)],
                [weights, weights * values, weights * values**2],
                slopes,
            ),
        ),
    }
    found = []
    for name in FAMILIES:
        mask, table = chosen[name]
        largest = abs(table).max(1, keepdims=True, initial=0)
        mask = mask & (largest[:, 0] > 0)
        scale = 1 if name in (ANGLES, RATIOS) else largest[mask]
        if mask.any():
            found.append(Vectors(name, facts[mask], codes[mask], table[mask] / scale))
    return found


def _collect_like_terms(codes: Value, weights: Value, rows: Value) -> None:
    for later in range(codes.shape[1]):
        for earlier in range(later):
            same = rows & (codes[:, earlier] == codes[:, later])
            weights[same, earlier] += weights[same, later]
            weights[same, later] = 0
    codes[rows[:, None] & (weights == 0)] = 0


def _slopes(network: Network, terms: Terms) -> Value:
    """The polynomial's derivatives by the logarithms of its quantities."""
    values = network.coding.measured(terms.codes.ravel())[0].reshape(terms.codes.shape)
    slopes = np.zeros_like(values)
    for monomial, coefficient in terms.shape.polynomial.items():
        term, varying = np.full(len(values), float(coefficient)), []
        for unknown, exponent in monomial:
            if is_surd(unknown):
                term *= int(unknown.points[0]) ** 0.5
            else:
                varying.append((terms.shape.quantities.index(unknown), exponent))
                term *= values[:, varying[-1][0]] ** exponent
        for place, exponent in varying:
            slopes[:, place] += exponent * term
    return slopes


def dense(codes: Value, weights: Value) -> tuple[Value, Value]:
    """A matrix with a column for each distinct code, and those codes."""
    distinct, places = np.unique(codes, return_inverse=True)
    flat = (np.arange(len(codes))[:, None] * len(distinct) + places.reshape(codes.shape)).ravel()
    matrix = np.bincount(flat, weights.ravel(), len(codes) * len(distinct))
    return matrix.reshape(len(codes), len(distinct)), distinct


def _as_directions(network: Network, vectors: Vectors) -> tuple[Value, Value]:
    """Each angle as the difference of two lines' directions, signed by the figure."""
    coding, codes = network.coding, vectors.codes
    a, b, c, d = (np.maximum(column, 0) for column in unpacked(codes, 4))
    is_ordinary, is_directed = is_kind(codes, "angle"), is_kind(codes, "directed")
    turn = cross(coding.spots[a] - coding.spots[b], coding.spots[c] - coding.spots[b])
    is_ordinary &= abs(turn) > 1e-9 * abs(
        (coding.spots[a] - coding.spots[b]) * (coding.spots[c] - coding.spots[b])
    )
    start = np.where(is_ordinary | is_directed, 1 + coding.line[a, b], 0)
    end = np.select(
        [is_ordinary, is_directed], [1 + coding.line[b, c], 1 + coding.line[c, d]], codes
    )
    weights = vectors.weights * np.where(is_ordinary, np.sign(turn), 1)
    return np.hstack([end, start]), np.hstack([weights, -weights * (start != 0)])


class Table:
    """Gaussian elimination that keeps, for each row, which known equations were subtracted."""

    def __init__(self, network: Network, vectors: Vectors) -> None:
        self.vectors = vectors
        allowed = network.task.allowed
        self.by_directions = vectors.family == ANGLES and all(
            RULES[n] in allowed for n in _STRUCTURAL
        )
        terms = (
            _as_directions(network, vectors)
            if self.by_directions
            else (vectors.codes, vectors.weights)
        )
        self.rows = dense(*terms)[0]
        self.row_of = np.full(len(network.keys), -1)
        self.row_of[vectors.facts] = np.arange(len(vectors.facts))
        self.open = abs(self.rows).max(1) > TINY
        self.wanted = network.wanted[vectors.facts]
        self.basis: list[int] = []
        self.prices: list[float] = []
        self.recipes = np.zeros((len(self.rows), min(self.rows.shape)), np.float32)
        self._fresh = [(~self.open & self.wanted).nonzero()[0]]

    def learn(self, facts: Value, costs: Value) -> None:
        """Take in facts that have been proved, cheapest first."""
        rows = self.row_of[facts]
        useful = (rows >= 0) & self.open[rows]
        for row, cost in zip(rows[useful].tolist(), costs[useful].tolist(), strict=True):
            if self.open[row]:
                self._pivot(row, cost)

    def _pivot(self, row: int, cost: float) -> None:
        rank, pivot = len(self.basis), self.rows[row].copy()
        column = abs(pivot).argmax()
        recipe = -self.recipes[row, : rank + 1]
        recipe[rank] = 1
        touched = (self.open & (abs(self.rows[:, column]) > 1e-11)).nonzero()[0]
        factors = self.rows[touched, column : column + 1] / pivot[column]
        self.rows[touched] = reduced = self.rows[touched] - factors * pivot
        self.recipes[touched, : rank + 1] += factors * recipe
        self.basis.append(row)
        self.prices.append(cost)
        closed = touched[abs(reduced).max(1) < TINY]
        self.open[closed] = False
        self._fresh.append(closed[self.wanted[closed] & (closed != row)])

    def offers(self) -> tuple[Value, Value]:
        """The wanted facts that have come to follow, and about what writing them would cost."""
        if not self._fresh:
            return np.zeros(0, np.intp), np.zeros(0)
        rows, self._fresh = np.concatenate(self._fresh), []
        recipes = self.recipes[rows, : len(self.basis)]
        used = abs(recipes) > 1e-4
        costs = used @ np.array(self.prices) + 1 + 0.25 * used.sum(1)
        if self.by_directions and len(rows):
            costs += 0.6 * self._unmatched(rows, recipes)
        return self.vectors.facts[rows], costs + 3 * (self.vectors.family == MIXED)

    def _unmatched(self, rows: Value, recipes: Value) -> Value:
        """How many angles are left over, for sums and straight lines to account for."""
        codes, weights = self.vectors.codes, self.vectors.weights
        basis, columns = dense(
            np.vstack([codes[self.basis], codes[:1] * 0]),
            np.vstack([weights[self.basis], weights[:1] * 0]),
        )
        left = recipes @ basis[:-1]
        places = np.minimum(np.searchsorted(columns, codes[rows]), len(columns) - 1)
        shared = columns[places] == codes[rows]
        for term in range(codes.shape[1]):
            left[np.arange(len(rows)), places[:, term]] -= weights[rows, term] * shared[:, term]
        return (abs(left) > 1e-4).sum(1) + (~shared).sum(1)
