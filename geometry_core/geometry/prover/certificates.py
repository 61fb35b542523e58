"""Finds the cheapest equations that add up to one that a linear table has derived.

The table shows only that the equation follows. Here a linear program picks the equations to use,
among those that are known or are one rule away.

The table of angles works with the directions of lines, in which the angle sum of a triangle, say,
is 0 = 0. A student must state such identities, so they are offered to the linear program too, each
as an instance of its rule.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.kernel.step import RuleInstance
from geometry_core.geometry.matching.arrays import FloatArray, IntArray
from geometry_core.geometry.matching.cheapest_combination import cheapest_combination
from geometry_core.geometry.matching.equation_shapes import Family
from geometry_core.geometry.prover.circulations import Circulation, add_cycle, decompose
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.equation_vectors import (
    EquationMatrix,
    LinearForm,
    build_matrices,
    collect_like_terms,
    stack_rows,
    to_linear_form,
)
from geometry_core.geometry.prover.form_selection import forms_for, is_angle_identity
from geometry_core.geometry.prover.linear_tables import COEFFICIENT_TOLERANCE, LinearTable
from geometry_core.geometry.prover.network import InferenceNetwork
from geometry_core.geometry.prover.quantity_codes import angle_between, is_kind, line_ends, unpack
from geometry_core.geometry.rules.table import RULES

# In a larger figure, only the commonest identities, among the points concerned, are offered.
_MAX_SMALL_FIGURE = 9
_MAX_COST_OF_COMMON_IDENTITY = 1.2
_PRICE_PER_EQUATION = 0.3  # on top of the cost of proving it
_PRICE_OF_LINE_TRIANGLE = 0.7
_ADDING_DIRECTED_ANGLES = RULES["adding directed angles"]
_MAX_ANGLES_ADDED = 5  # by one form of that rule


@dataclass(frozen=True)
class Ingredient:
    """One equation of a certificate: a fact of the closure's network, or else an identity."""

    terms: LinearForm
    fact: int | None = None
    inference: int | None = None  # that gives the fact; None if known, or from another table
    identity: RuleInstance | None = None


@dataclass(frozen=True)
class LinearCertificate:
    """The target is a linear combination of the ingredients."""

    family: Family
    target: LinearForm
    ingredients: list[Ingredient]
    in_directed_angles: bool = False


class _PricedRows(NamedTuple):
    codes: IntArray
    weights: FloatArray
    prices: FloatArray


class _AngleIdentities(NamedTuple):
    """Every angle sum, split angle and straight angle of a figure."""

    network: InferenceNetwork
    matrix: EquationMatrix
    inferences: IntArray  # [row]: the cheapest inference that gives it
    point_masks: IntArray  # [row]: its points


@dataclass(frozen=True)
class _Candidates:
    """The rows of a matrix that may be combined to give its `target` row."""

    matrix: EquationMatrix
    target: int
    rows: IntArray
    prices: FloatArray  # [fact]
    inferences: IntArray  # [fact]: the inference that gives it at that price, or -1

    def solve(self, extra: _PricedRows | None = None) -> tuple[IntArray, FloatArray] | None:
        """The rows used by the cheapest combination, and its multiples of the extra rows."""
        matrix, rows = self.matrix, self.rows
        offered = [
            _PricedRows(matrix.codes[rows], matrix.weights[rows], self.prices[matrix.facts[rows]])
        ]
        if extra is not None:
            offered.append(extra)
        target = matrix.codes[[self.target]], matrix.weights[[self.target]]
        codes, weights = stack_rows([*((part.codes, part.weights) for part in offered), target])
        prices = np.concatenate([part.prices for part in offered])
        multiples = cheapest_combination(codes, weights, prices)
        if multiples is None:
            return None
        return rows[multiples[: len(rows)] != 0], multiples[len(rows) :]

    def certificate(
        self, used_rows: IntArray, identities: Sequence[Ingredient] = ()
    ) -> LinearCertificate:
        matrix = self.matrix
        ingredients = []
        for row in used_rows.tolist():
            fact = int(matrix.facts[row])
            inference = int(self.inferences[fact]) if self.inferences[fact] >= 0 else None
            ingredients.append(Ingredient(matrix.linear_form(row), fact, inference))
        target = matrix.linear_form(self.target)
        return LinearCertificate(matrix.family, target, [*ingredients, *identities])

    def without_identities(self) -> LinearCertificate | None:
        solution = self.solve()
        return self.certificate(solution[0]) if solution else None


class CertificateFinder:
    def __init__(self, closure: Closure) -> None:
        self._closure = closure
        self._network = closure.network
        self._is_small_figure = len(closure.network.figure.points) <= _MAX_SMALL_FIGURE

    def find(self, fact: int, proved: set[int]) -> LinearCertificate | None:
        """A certificate for a fact that the closure derived by algebra, if one is found.

        It uses only what costs less than the fact. The facts in `proved` are nearly free.
        """
        table = self._closure.table_of(fact)
        candidates = self._candidates(table, fact, proved)
        if not table.uses_directions:
            return candidates.without_identities()
        target = candidates.target
        is_used = abs(table.coefficients(np.array([target]))[0]) > COEFFICIENT_TOLERANCE
        basis_rows = np.array(table.basis, np.intp)[is_used]
        # The equations that the table itself used show which part of the figure matters.
        involved = table.matrix.codes[np.append(basis_rows, target)]
        needs_directed_angles = is_kind(table.matrix.codes[target], "directed").any() or (
            self._network.task.all_directed and len(basis_rows) > 0
        )
        if not needs_directed_angles:
            certificate = self._in_ordinary_angles(candidates, involved)
            if certificate:
                return certificate
        return self._in_directed_angles(candidates, involved)

    def _candidates(self, table: LinearTable, fact: int, proved: set[int]) -> _Candidates:
        """The table's equations that are proved, come from another table, or are one rule away."""
        closure, network = self._closure, self._network
        cost = np.where(closure.cost < closure.cost[fact], closure.cost, np.inf)
        cost[list(proved)] = 0
        cost_by_inference = network.costs + cost[network.premises].sum(0)
        is_usable = (cost_by_inference < np.inf) & (table.row_of[network.conclusions] >= 0)
        usable = is_usable.nonzero()[0]
        # Where a fact occurs twice, the last assignment stands, so the cheapest goes last.
        usable = usable[(-cost_by_inference[usable]).argsort(kind="stable")]
        prices = np.full(len(cost), np.inf)
        inferences = np.full(len(cost), -1)
        prices[network.conclusions[usable]] = cost_by_inference[usable]
        inferences[network.conclusions[usable]] = usable
        is_from_elsewhere = (closure.source < 0) & (closure.source != closure.source[fact])
        needs_no_inference = ((cost == 0) | is_from_elsewhere) & (cost <= prices)
        prices[needs_no_inference] = cost[needs_no_inference]
        inferences[needs_no_inference] = -1
        rows = (prices[table.matrix.facts] < np.inf).nonzero()[0]
        target = int(table.row_of[fact])
        return _Candidates(table.matrix, target, rows, prices + _PRICE_PER_EQUATION, inferences)

    @cached_property
    def _identities(self) -> _AngleIdentities | None:
        task = self._network.task
        forms = [form for form in forms_for(task.allowed, frozenset()) if is_angle_identity(form)]
        if not self._is_small_figure:
            forms = [form for form in forms if form.rule.cost <= _MAX_COST_OF_COMMON_IDENTITY]
        network = InferenceNetwork(self._network.knowledge, self._network.encoding, forms, task)
        if not len(network.costs):
            return None
        cheapest_last = (-network.costs).argsort()
        inference_of = np.zeros(len(network.keys), np.intp)
        inference_of[network.conclusions[cheapest_last]] = cheapest_last
        matrix = build_matrices(network)[0]
        point_masks = _point_masks(matrix.codes)
        return _AngleIdentities(network, matrix, inference_of[matrix.facts], point_masks)

    def _in_ordinary_angles(
        self, candidates: _Candidates, involved: IntArray
    ) -> LinearCertificate | None:
        """A certificate that uses angle sums, split angles and straight angles as identities."""
        if self._identities is None:
            return candidates.without_identities()
        network, matrix, inferences, point_masks = self._identities
        other_points = 0 if self._is_small_figure else ~np.bitwise_or.reduce(_point_masks(involved))
        codes = candidates.matrix.codes[candidates.rows]
        is_ordinary = ~is_kind(codes, "directed").any(1)
        is_near = (_point_masks(codes) & other_points) == 0
        candidates = replace(candidates, rows=candidates.rows[is_ordinary & is_near])
        near = ((point_masks & other_points) == 0).nonzero()[0]
        prices = network.costs[inferences[near]] + _PRICE_PER_EQUATION
        solution = candidates.solve(_PricedRows(matrix.codes[near], matrix.weights[near], prices))
        if solution is None:
            return None
        used_rows, multiples = solution
        identities = [
            Ingredient(matrix.linear_form(row), identity=network.instance(inferences[row]))
            for row in near[multiples != 0]
        ]
        return candidates.certificate(used_rows, identities)

    def _in_directed_angles(
        self, candidates: _Candidates, involved: IntArray
    ) -> LinearCertificate | None:
        """A certificate whose identities are ∡(u, v) + ∡(v, w) + … + ∡(z, u) = 0, for any lines."""
        if _ADDING_DIRECTED_ANGLES not in self._network.task.allowed:
            return None
        arms = self._network.encoding.arms(involved)
        lines = np.unique([arms.start[arms.sign != 0], arms.end[arms.sign != 0]])
        candidates = self._as_directed_angles(candidates, lines)

        # Any such identity is a sum of identities among three lines, so only those are offered.
        triples = np.array(list(combinations(lines.tolist(), 3)), np.int64).reshape(-1, 3)
        codes, signs = angle_between(triples, np.roll(triples, -1, 1))
        mentioned = candidates.matrix.codes[np.append(candidates.rows, candidates.target)]
        # The triples with one fixed line span all the rest, of which only likely ones are kept.
        is_kept = (triples[:, 0] == lines[:1]) | (np.isin(codes, mentioned).sum(1) >= 2)
        prices = np.full(is_kept.sum(), _PRICE_OF_LINE_TRIANGLE)
        extra = _PricedRows(codes[is_kept], signs[is_kept].astype(float), prices)
        solution = candidates.solve(extra)
        if solution is None:
            return None

        used_rows, multiples = solution
        circulation: Circulation = {}
        for position in multiples.nonzero()[0]:
            add_cycle(circulation, triples[is_kept][position].tolist(), multiples[position])
        identities = list(map(self._cycle_identity, decompose(circulation, _MAX_ANGLES_ADDED)))
        return replace(candidates.certificate(used_rows, identities), in_directed_angles=True)

    def _as_directed_angles(self, candidates: _Candidates, lines: IntArray) -> _Candidates:
        """The candidates rewritten in directed angles, without those about any other lines."""
        encoding, matrix = self._network.encoding, candidates.matrix
        start, end, sign = encoding.arms(matrix.codes)
        codes, orientation = angle_between(start, end)
        directed = replace(
            matrix, codes=np.where(sign != 0, codes, 0), weights=matrix.weights * sign * orientation
        )
        collect_like_terms(directed)
        is_allowed = np.zeros(encoding.line.max() + 1, bool)
        is_allowed[lines] = True
        entry_fits = np.where(sign != 0, is_allowed[start] & is_allowed[end], matrix.codes == 0)
        rows = candidates.rows[entry_fits[candidates.rows].all(1)]
        return replace(candidates, matrix=directed, rows=rows)

    def _cycle_identity(self, lines: list[int]) -> Ingredient:
        """The directed angles from each of the lines to the next add up to zero."""
        forms = _ADDING_DIRECTED_ANGLES.forms
        form = next(form for form in forms if len(form.variables) == 2 * len(lines))
        names = self._network.figure.points
        points = tuple(names[end] for line in lines for end in line_ends(line))
        codes, signs = angle_between(np.array(lines), np.roll(lines, -1))
        terms = to_linear_form(codes, signs.astype(float))
        return Ingredient(terms, identity=RuleInstance(form, points))


def _point_masks(codes: IntArray) -> IntArray:
    """For each row of codes, the points of its angles as the bits of one integer."""
    a, b, c, d = (np.where(n >= 0, 1 << np.maximum(n, 0), 0) for n in unpack(codes, 4))
    return np.bitwise_or.reduce(np.where(is_kind(codes, "letter"), 0, a | b | c | d), axis=1)
