"""Turns the equations of a network into sparse matrices, one for each family of equations.

An equation goes into each family in which it is linear. AB = 2CD is a ratio, but it is also the
sum AB − 2CD = 0 and the relation AB² − 4CD² = 0 among squares.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from geometry_core.geometry.kernel.polynomials import is_surd
from geometry_core.geometry.matching.arrays import BoolArray, FloatArray, IntArray
from geometry_core.geometry.matching.equation_shapes import Family
from geometry_core.geometry.prover.fact_encoding import TRUE
from geometry_core.geometry.prover.network import InferenceNetwork
from geometry_core.geometry.prover.quantity_codes import is_kind
from geometry_core.geometry.prover.statement_keys import EquationBlock

LinearForm = dict[int, float]  # the weight of each quantity, by its code


@dataclass(frozen=True)
class EquationMatrix:
    """Row i is the fact `facts[i]`, with weights[i, k] on the quantity codes[i, k].

    Short rows are padded with zeros. The constants are left out, since the figure gives them.
    """

    family: Family
    facts: IntArray
    codes: IntArray
    weights: FloatArray

    def __len__(self) -> int:
        return len(self.facts)

    def select(self, rows: BoolArray) -> "EquationMatrix":
        return EquationMatrix(self.family, self.facts[rows], self.codes[rows], self.weights[rows])

    def scale(self, factors: FloatArray) -> "EquationMatrix":
        """With each weight multiplied by its own factor."""
        return replace(self, weights=self.weights * factors)

    def only_about(self, kind: str) -> "EquationMatrix":
        """The rows whose quantities are all of this kind."""
        return self.select((is_kind(self.codes, kind) | (self.codes == 0)).all(1))

    def linear_form(self, row: int) -> LinearForm:
        return to_linear_form(self.codes[row], self.weights[row])


def to_linear_form(codes: IntArray, weights: FloatArray) -> LinearForm:
    """One sparse row as a dictionary, with like terms added and zeros dropped."""
    form: LinearForm = {}
    for code, weight in zip(codes.tolist(), weights.tolist(), strict=True):
        form[code] = form.get(code, 0.0) + weight
    return {code: weight for code, weight in form.items() if code and abs(weight) > 1e-9}


def build_matrices(network: InferenceNetwork) -> list[EquationMatrix]:
    """A matrix for each family in which the network states some equation."""
    angles = _stated_in(network, Family.ANGLES)
    ratios = _stated_in(network, Family.RATIOS)
    sums = _stated_in(network, Family.SUMS)
    squares = _stated_in(network, Family.SQUARES)

    # The value of one quantity, or the ratio of two, is linear in every family.
    term_counts = (ratios.weights != 0).sum(1)
    simple = ratios.select((term_counts == 1) | ((term_counts == 2) & (ratios.weights.sum(1) == 0)))
    values = _values(network, simple)

    # A family with no equation of its own could only repeat what the ratios give.
    matrices = []
    if angles:
        # A variable may stand for an angle, so equations among variables count here too.
        matrices.append(_concatenate(Family.ANGLES, [angles, sums.only_about("letter")]))
    if ratios:
        matrices.append(ratios)
    if sums:
        matrices.append(_normalise(_concatenate(Family.SUMS, [sums, simple.scale(1 / values)])))
    if squares:
        squared_ratios = simple.scale(1 / values**2).only_about("length")
        matrices.append(_normalise(_concatenate(Family.SQUARES, [squares, squared_ratios])))
    if network.task.mixing != "never":
        # Each equation is linearised at the figure, as its gradient in the logarithms.
        gradients = [
            ratios,
            sums.scale(_values(network, sums)),
            squares.scale(_values(network, squares) ** 2),
            _stated_in(network, Family.MIXED),
        ]
        if any(gradients):
            matrices.append(_normalise(_concatenate(Family.MIXED, gradients)))
    return matrices


def _stated_in(network: InferenceNetwork, family: Family) -> EquationMatrix:
    """One row for each fact of the network that is stated in this family."""
    blocks = [block for block in network.equations if block.shape.family == family]
    blocks = [block for block in blocks if len(block.keys)]
    if family == Family.MIXED:
        codes, weights = stack_rows([(block.codes, _gradients(network, block)) for block in blocks])
    else:
        codes, weights = stack_rows([(block.codes, block.weights) for block in blocks])
    keys = np.concatenate([np.zeros(0, np.int64), *(block.keys for block in blocks)])
    facts, is_present = network.find_facts(keys)
    rows = (is_present & (keys != TRUE)).nonzero()[0]
    # Where a fact has several rows, the last assignment stands.
    row_of = np.full(len(network.keys), -1)
    row_of[facts[rows]] = rows
    rows = row_of[row_of >= 0]
    matrix = EquationMatrix(family, facts[rows], codes[rows], weights[rows])
    collect_like_terms(matrix)
    return matrix


def _values(network: InferenceNetwork, matrix: EquationMatrix) -> FloatArray:
    """The value in the figure of each entry's quantity, with 1 in place of 0."""
    values = network.encoding.measure(matrix.codes.ravel())[0].reshape(matrix.codes.shape)
    return np.where(abs(values) > 1e-12, values, 1)


def _gradients(network: InferenceNetwork, block: EquationBlock) -> FloatArray:
    """The derivatives of the block's polynomial by the logarithms of its quantities."""
    values = network.encoding.measure(block.codes.ravel())[0].reshape(block.codes.shape)
    gradients = np.zeros_like(values)
    for monomial, coefficient in block.shape.polynomial.items():
        term = np.full(len(values), float(coefficient))
        exponents = {}  # by column
        for unknown, exponent in monomial:
            if is_surd(unknown):
                term *= int(unknown.points[0]) ** 0.5
            else:
                column = block.shape.quantities.index(unknown)
                exponents[column] = exponent
                term *= values[:, column] ** exponent
        for column, exponent in exponents.items():
            gradients[:, column] += exponent * term
    return gradients


def _concatenate(family: Family, matrices: list[EquationMatrix]) -> EquationMatrix:
    matrices = [matrix for matrix in matrices if len(matrix)]
    facts = np.concatenate([matrix.facts for matrix in matrices])
    codes, weights = stack_rows([(matrix.codes, matrix.weights) for matrix in matrices])
    return EquationMatrix(family, facts, codes, weights)


def _normalise(matrix: EquationMatrix) -> EquationMatrix:
    """With the largest weight of each row scaled to 1, so that one tolerance suits them all."""
    largest = abs(matrix.weights).max(1, keepdims=True) + 1e-300
    return replace(matrix, weights=matrix.weights / largest)


def stack_rows(parts: Sequence[tuple[IntArray, FloatArray]]) -> tuple[IntArray, FloatArray]:
    """Blocks of codes and weights, one under another and padded to the widest."""
    width = max((codes.shape[1] for codes, _ in parts), default=1)
    height = sum(len(codes) for codes, _ in parts)
    all_codes = np.zeros((height, width), np.int64)
    all_weights = np.zeros((height, width))
    start = 0
    for codes, weights in parts:
        region = (slice(start, start + len(codes)), slice(codes.shape[1]))
        all_codes[region] = codes
        all_weights[region] = weights
        start += len(codes)
    return all_codes, all_weights


def collect_like_terms(matrix: EquationMatrix) -> None:
    """In place, merge the entries of a row that have one code, and clear those that cancel."""
    codes, weights = matrix.codes, matrix.weights
    for earlier, later in combinations(range(codes.shape[1]), 2):
        same = (codes[:, earlier] == codes[:, later]) & (codes[:, later] != 0)
        if same.any():
            weights[same, earlier] += weights[same, later]
            weights[same, later] = 0
    codes[weights == 0] = 0
