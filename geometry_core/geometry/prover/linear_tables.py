"""A linear table, reduced one equation at a time as they become known."""

import numpy as np

from geometry_core.geometry.matching.equation_shapes import ANGLES, MIXED
from geometry_core.geometry.prover.equation_vectors import Vectors
from geometry_core.geometry.prover.network import Network
from geometry_core.geometry.semantics.evaluation import Value

_TINY = 1e-8
_BUCKETS = 101


class LinearTable:
    """Gaussian elimination, kept as what it does to each unknown.

    Row u of `_effect` holds unknown u reduced by the basis, then the multiples of the basis that
    were subtracted. `_probe` is a random solution of the known equations: an equation follows
    exactly when the probe satisfies it too.
    """

    def __init__(self, network: Network, vectors: Vectors, earlier: "LinearTable | None") -> None:
        self.vectors, self._priced = vectors, network.task.priced
        self.by_directions = vectors.family == ANGLES and network.task.by_directions
        codes, self._weights = vectors.codes, vectors.weights
        if self.by_directions:
            start, end, signs = network.coding.arms(codes)
            codes = np.hstack([np.where(signs, end + 1, codes), (start + 1) * (signs != 0)])
            self._weights = np.hstack(
                [self._weights * np.where(signs, signs, 1), -self._weights * signs]
            )
        distinct, places = np.unique(codes, return_inverse=True)
        self._codes: Value = distinct
        if earlier:
            added = np.setdiff1d(distinct, earlier._codes, assume_unique=True)
            self._codes = np.concatenate([earlier._codes, added])
            order = self._codes.argsort()
            places = order[self._codes.searchsorted(distinct, sorter=order)][places]
        self._unknowns, self._size = places.reshape(codes.shape), len(self._codes)
        self._effect = np.eye(self._size, self._size * (1 + self._priced))
        self._probe = np.sin(np.arange(1, self._size + 1) ** 2 * 12.9898) + 0.1
        self._keys = network.keys
        self.row_of = np.full(len(network.keys), -1)
        self.row_of[vectors.facts] = np.arange(len(vectors.facts))
        self.basis: list[int] = []
        self._prices: list[float] = []
        self._is_resumed = earlier is not None and self._priced
        self._cheapened: set[int] = set()  # places in the basis, since the last offers
        self._followed = np.zeros(0, np.intp)
        if earlier:
            self._inherit(earlier, network)
        self._open = network.wanted[vectors.facts].nonzero()[0]
        if vectors.family == MIXED and network.task.mixing == "goal":
            self._open = np.isin(vectors.facts, list(network.targets.values())).nonzero()[0]
        self._looked_at, self._has_begun = -1, False

    @property
    def size(self) -> int:
        return int(self._effect.nbytes + 4 * self._weights.nbytes)

    def _inherit(self, earlier: "LinearTable", network: Network) -> None:
        old, count = earlier._size, len(earlier.basis) * self._priced
        self._effect[:old, :old] = earlier._effect[:, :old]
        self._effect[:old, self._size : self._size + count] = earlier._effect[:, old : old + count]
        self._probe[:old] = earlier._probe
        facts = network.number(earlier._keys[earlier.vectors.facts[earlier.basis]])
        self.basis, self._prices = self.row_of[facts].tolist(), list(earlier._prices)

    def _misses(self, rows: Value) -> Value:
        return np.einsum("ij,ij->i", self._probe[self._unknowns[rows]], self._weights[rows])

    def learn(self, facts: Value, costs: Value, are_cheaper: bool) -> None:
        """Take in facts that have been proved, cheapest first."""
        rows = self.row_of[facts]
        all_rows, all_costs = rows, costs = rows[rows >= 0], costs[rows >= 0]
        while len(rows) and (is_new := abs(misses := self._misses(rows)) > _TINY).any():
            rows, costs = rows[is_new], costs[is_new]
            self._insert(int(rows[0]), float(misses[is_new.argmax()]), float(costs[0]))
            rows, costs = rows[1:], costs[1:]
        if self._is_resumed and are_cheaper and self.basis:
            self._exchange(all_rows, all_costs)

    def _exchange(self, rows: Value, costs: Value) -> None:
        """An equation takes the place of the dearest in its recipe, if that costs more."""
        while len(rows):
            recipes = self.recipes(rows)
            prices = (abs(recipes) > 1e-6) * np.array(self._prices)
            saving = (prices.max(1) > costs + 1e-6).nonzero()[0]
            if not len(saving):
                return
            first, place = saving[0], int(prices[saving[0]].argmax())
            multiples = self._effect[:, self._size : self._size + len(self.basis)]
            shares = multiples[:, place] / recipes[first, place]
            recipes[first, place] -= 1
            touched = shares.nonzero()[0]
            multiples[touched] -= shares[touched, None] * recipes[first]
            self.basis[place], self._prices[place] = int(rows[first]), float(costs[first])
            self._cheapened.add(place)
            rows, costs = rows[saving[1:]], costs[saving[1:]]

    def _insert(self, row: int, miss: float, cost: float) -> None:
        reduced = self._weights[row] @ self._effect[self._unknowns[row]]
        column = abs(reduced[: self._size]).argmax()
        if abs(reduced[column]) < _TINY:
            return
        if self._priced:
            reduced[self._size + len(self.basis)] = -1
        touched = self._effect[:, column].nonzero()[0]
        factors = self._effect[touched, column] / reduced[column]
        self._effect[touched] -= factors[:, None] * reduced
        self._effect[touched, column] = 0
        self._probe[touched] -= factors * miss
        self.basis.append(row)
        self._prices.append(cost)

    def recipes(self, rows: Value) -> Value:
        """How much of each equation of the basis goes into rows that follow from it."""
        multiples = self._effect[:, self._size : self._size + len(self.basis)]
        return np.einsum("ijk,ij->ik", multiples[self._unknowns[rows]], self._weights[rows])

    def offers(self, cost: Value, is_open: Value) -> tuple[Value, Value] | None:
        """The wanted facts that have come to follow, or more cheaply, and about what they cost."""
        if self._looked_at == len(self.basis) and not self._cheapened:
            return None
        self._looked_at, facts = len(self.basis), self.vectors.facts
        follows = abs(self._misses(self._open)) < _TINY
        rows, self._open = self._open[follows], self._open[~follows]
        rows = rows[is_open[facts[rows]]]
        if self._is_resumed:
            before = self._followed[is_open[facts[self._followed]]]
            self._followed = np.concatenate([before, rows])
            shares = self._effect[:, [self._size + place for place in self._cheapened]]
            used = np.einsum("ijk,ij->ik", shares[self._unknowns[before]], self._weights[before])
            # What has been settled already was priced with this very basis.
            rows = rows[(cost[facts[rows]] == np.inf) | self._has_begun]
            rows = np.concatenate([rows, before[(abs(used) > 1e-6).any(1)]])
            self._cheapened, self._has_begun = set(), True
        if not len(rows) or not self._priced:
            return self.vectors.facts[rows], np.zeros(len(rows))
        # In pieces, since a recipe is as long as the basis.
        pieces = np.array_split(rows, 1 + len(rows) * len(self.basis) // 200_000)
        return self.vectors.facts[rows], np.concatenate([self._costs(piece) for piece in pieces])

    def _costs(self, rows: Value) -> Value:
        recipes = self.recipes(rows)
        costs = (abs(recipes) > 1e-6) @ (np.array(self._prices) + 0.25) + 1
        if self.by_directions:
            # Angles left over must be accounted for by sums and straight lines.
            left = recipes @ self._bucketed(self.basis) - self._bucketed(rows)
            costs += 0.6 * (abs(left) > 1e-6).sum(1)
        return costs + 3 * (self.vectors.family == MIXED)

    def _bucketed(self, rows: Value) -> Value:
        places = self.vectors.codes[rows] % _BUCKETS + _BUCKETS * np.arange(len(rows))[:, None]
        sums = np.bincount(places.ravel(), self.vectors.weights[rows].ravel(), _BUCKETS * len(rows))
        return sums.reshape(len(rows), _BUCKETS)
