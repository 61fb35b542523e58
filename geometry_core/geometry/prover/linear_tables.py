"""Incremental Gaussian elimination, which finds the equations that follow from those proved."""

from typing import NamedTuple

import numpy as np

from geometry_core.geometry.matching.arrays import BoolArray, FloatArray, IntArray
from geometry_core.geometry.matching.equation_shapes import Family
from geometry_core.geometry.prover.equation_vectors import EquationMatrix
from geometry_core.geometry.prover.network import InferenceNetwork

_RESIDUAL_TOLERANCE = 1e-8
COEFFICIENT_TOLERANCE = 1e-6
_COST_TOLERANCE = 1e-6
_MAX_CELLS_AT_ONCE = 200_000
_HASH_BUCKETS = 101

# The estimated costs of a step by algebra, in lines of a proof.
_STEP_COST = 1
_COST_PER_EQUATION = 0.25
_COST_PER_LEFTOVER_ANGLE = 0.6
_MIXED_COST = 3


class Consequences(NamedTuple):
    facts: IntArray
    costs: FloatArray


class LinearTable:
    """The span of the proved equations of one family. A "row" is a row of `matrix`.

    The proved rows that were independent when they arrived are the `basis`. Two things are kept
    up to date as it grows:

    - `_reduced[u]` is the unknown u after reduction by the basis. If costs are tracked, further
      columns say what multiple of each basis row was subtracted from it.
    - `_solution` is a generic solution of the basis equations. A row is in their span just when
      that solution satisfies it too, which takes one short dot product to test.

    A table that continues an `earlier` one starts from its basis, and gains the new unknowns.
    """

    _codes: IntArray  # [unknown]: its code
    _unknowns: IntArray  # [row, entry]: the unknown on which that weight is

    def __init__(
        self, network: InferenceNetwork, matrix: EquationMatrix, earlier: "LinearTable | None"
    ) -> None:
        self.matrix = matrix
        self.uses_directions = matrix.family == Family.ANGLES and network.task.uses_directions
        self.row_of = np.full(len(network.keys), -1)  # [fact]: its row, or -1
        self.row_of[matrix.facts] = np.arange(len(matrix))
        self.basis: list[int] = []
        self._basis_costs: list[float] = []
        self._keys = network.keys
        self._tracks_costs = network.task.tracks_costs

        codes, self._weights = matrix.codes, matrix.weights
        if self.uses_directions:
            codes, self._weights = _in_directions(network, matrix)
        self._codes, self._unknowns = _number_unknowns(codes, earlier._codes if earlier else None)
        self._unknown_count = count = len(self._codes)
        self._reduced = np.eye(count, 2 * count if self._tracks_costs else count)
        # These numbers are pseudo-random, but the same in every run.
        self._solution = np.sin(np.arange(1, count + 1) ** 2 * 12.9898) + 0.1
        if earlier:
            self._inherit(earlier, network)

        is_wanted = network.is_wanted[matrix.facts]
        if matrix.family == Family.MIXED and network.task.mixing == "goal":
            is_wanted = np.isin(matrix.facts, list(network.targets.values()))
        self._pending = is_wanted.nonzero()[0]  # the wanted rows that do not follow yet
        self._rank_at_last_report: int | None = None

        # Only in a continued table can a row be proved more cheaply than the basis rows under it.
        self._may_get_cheaper = earlier is not None and self._tracks_costs
        self._exchanged: set[int] = set()  # positions in the basis, since the last report
        self._reported: IntArray = np.zeros(0, np.intp)  # rows whose costs may still fall

    @property
    def nbytes(self) -> int:
        """A rough measure of its memory."""
        return int(self._reduced.nbytes + 4 * self._weights.nbytes)

    def _inherit(self, earlier: "LinearTable", network: InferenceNetwork) -> None:
        old_count = earlier._unknown_count
        self._reduced[:old_count, :old_count] = earlier._reduced[:, :old_count]
        self._solution[:old_count] = earlier._solution
        facts = network.facts_of(earlier._keys[earlier.matrix.facts[earlier.basis]])
        self.basis = self.row_of[facts].tolist()
        self._basis_costs = list(earlier._basis_costs)
        if self._tracks_costs:
            self._multiples[:old_count] = earlier._multiples

    @property
    def _multiples(self) -> FloatArray:
        """[unknown, position in the basis]: a view of the further columns of `_reduced`."""
        return self._reduced[:, self._unknown_count : self._unknown_count + len(self.basis)]

    def _residuals(self, rows: IntArray) -> FloatArray:
        return np.einsum("ij,ij->i", self._solution[self._unknowns[rows]], self._weights[rows])

    def coefficients(self, rows: IntArray) -> FloatArray:
        """[i, position in the basis]: how to combine the basis into rows[i], which must follow."""
        return self._combine(self._multiples, rows)

    def _combine(self, by_unknown: FloatArray, rows: IntArray) -> FloatArray:
        """The product of the sparse rows with a matrix that has a row for each unknown."""
        return np.einsum("ijk,ij->ik", by_unknown[self._unknowns[rows]], self._weights[rows])

    def add_facts(self, facts: IntArray, costs: FloatArray, are_newly_settled: bool) -> None:
        """Take in proved facts, the cheapest first. Those of other families are ignored."""
        rows = self.row_of[facts]
        rows, costs = rows[rows >= 0], costs[rows >= 0]
        self._insert_independent(rows, costs)
        if self._may_get_cheaper and are_newly_settled and self.basis:
            self._exchange_for_cheaper(rows, costs)

    def _insert_independent(self, rows: IntArray, costs: FloatArray) -> None:
        while len(rows):
            residuals = self._residuals(rows)
            independent = (abs(residuals) > _RESIDUAL_TOLERANCE).nonzero()[0]
            if not len(independent):
                return
            first, others = independent[0], independent[1:]
            self._insert(int(rows[first]), float(residuals[first]), float(costs[first]))
            rows, costs = rows[others], costs[others]

    def _insert(self, row: int, residual: float, cost: float) -> None:
        """One step of elimination, with the largest entry of the reduced row as the pivot."""
        reduced_row = self._weights[row] @ self._reduced[self._unknowns[row]]
        pivot = abs(reduced_row[: self._unknown_count]).argmax()
        if abs(reduced_row[pivot]) < _RESIDUAL_TOLERANCE:
            return
        if self._tracks_costs:
            reduced_row[self._unknown_count + len(self.basis)] = -1
        affected = self._reduced[:, pivot].nonzero()[0]
        factors = self._reduced[affected, pivot] / reduced_row[pivot]
        self._reduced[affected] -= factors[:, None] * reduced_row
        self._reduced[affected, pivot] = 0
        self._solution[affected] -= factors * residual
        self.basis.append(row)
        self._basis_costs.append(cost)

    def _exchange_for_cheaper(self, rows: IntArray, costs: FloatArray) -> None:
        """Basis exchange: a row replaces the costliest basis row that it depends on, if cheaper."""
        while len(rows):
            coefficients = self.coefficients(rows)
            costs_used = np.where(abs(coefficients) > COEFFICIENT_TOLERANCE, self._basis_costs, 0)
            cheaper = (costs_used.max(1) > costs + _COST_TOLERANCE).nonzero()[0]
            if not len(cheaper):
                return
            first, others = cheaper[0], cheaper[1:]
            position = int(costs_used[first].argmax())
            multiples = self._multiples
            factors = multiples[:, position] / coefficients[first, position]
            coefficients[first, position] -= 1
            affected = factors.nonzero()[0]
            multiples[affected] -= factors[affected, None] * coefficients[first]
            self.basis[position] = int(rows[first])
            self._basis_costs[position] = float(costs[first])
            self._exchanged.add(position)
            rows, costs = rows[others], costs[others]

    def new_consequences(self, fact_costs: FloatArray, is_open: BoolArray) -> Consequences | None:
        """The wanted facts that follow, or follow more cheaply, since the last call.

        Both arguments are indexed by fact, and only the open facts are reported. The costs are
        estimates. None means that the basis has not changed.
        """
        if self._rank_at_last_report == len(self.basis) and not self._exchanged:
            return None
        is_first_report = self._rank_at_last_report is None
        self._rank_at_last_report = len(self.basis)
        facts = self.matrix.facts
        follows = abs(self._residuals(self._pending)) < _RESIDUAL_TOLERANCE
        rows = self._pending[follows]
        self._pending = self._pending[~follows]
        rows = rows[is_open[facts[rows]]]
        if self._may_get_cheaper:
            reported = self._reported[is_open[facts[self._reported]]]
            self._reported = np.concatenate([reported, rows])
            if is_first_report:
                # What the earlier closure settled was costed with this very basis.
                rows = rows[fact_costs[facts[rows]] == np.inf]
            uses = self._combine(self._multiples[:, list(self._exchanged)], reported)
            rows = np.concatenate([rows, reported[(abs(uses) > COEFFICIENT_TOLERANCE).any(1)]])
            self._exchanged = set()
        if not len(rows) or not self._tracks_costs:
            return Consequences(facts[rows], np.zeros(len(rows)))
        # Each row needs a dense vector as long as the basis, so they are costed in batches.
        batches = np.array_split(rows, 1 + len(rows) * len(self.basis) // _MAX_CELLS_AT_ONCE)
        return Consequences(facts[rows], np.concatenate(list(map(self._estimate_costs, batches))))

    def _estimate_costs(self, rows: IntArray) -> FloatArray:
        coefficients = self.coefficients(rows)
        is_used = abs(coefficients) > COEFFICIENT_TOLERANCE
        costs = is_used @ (np.array(self._basis_costs) + _COST_PER_EQUATION) + _STEP_COST
        if self.uses_directions:
            # Angles that cancel only as directions will need lines for angle sums and the like.
            leftover = coefficients @ self._hash_rows(np.array(self.basis, np.intp))
            leftover -= self._hash_rows(rows)
            costs += _COST_PER_LEFTOVER_ANGLE * (abs(leftover) > COEFFICIENT_TOLERANCE).sum(1)
        if self.matrix.family == Family.MIXED:
            costs += _MIXED_COST
        return costs

    def _hash_rows(self, rows: IntArray) -> FloatArray:
        """The rows as short dense vectors, by hashing their angles into buckets."""
        offsets = _HASH_BUCKETS * np.arange(len(rows))[:, None]
        buckets = self.matrix.codes[rows] % _HASH_BUCKETS + offsets
        weights = self.matrix.weights[rows]
        sums = np.bincount(buckets.ravel(), weights.ravel(), _HASH_BUCKETS * len(rows))
        return sums.reshape(len(rows), _HASH_BUCKETS).astype(float, copy=False)


def _in_directions(
    network: InferenceNetwork, matrix: EquationMatrix
) -> tuple[IntArray, FloatArray]:
    """The codes and weights with each angle as the difference of the directions of its arms.

    A direction's code is its line's code plus one. Variables and flat angles stay as they are.
    """
    start, end, sign = network.encoding.arms(matrix.codes)
    has_arms = sign != 0
    codes = [np.where(has_arms, end + 1, matrix.codes), np.where(has_arms, start + 1, 0)]
    weights = [matrix.weights * np.where(has_arms, sign, 1), -matrix.weights * sign]
    return np.hstack(codes), np.hstack(weights)


def _number_unknowns(codes: IntArray, old_codes: IntArray | None) -> tuple[IntArray, IntArray]:
    """The distinct codes, with the old ones first, and the position there of each entry."""
    distinct, positions = np.unique(codes, return_inverse=True)
    if old_codes is None:
        return distinct, positions.reshape(codes.shape)
    all_codes = np.concatenate([old_codes, np.setdiff1d(distinct, old_codes, assume_unique=True)])
    order = all_codes.argsort()
    positions = order[all_codes.searchsorted(distinct, sorter=order)][positions]
    return all_codes, positions.reshape(codes.shape)
