"""A network's equations as sparse vectors, in each of the senses in which they are linear."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from geometry_core.geometry.kernel.polynomials import is_surd
from geometry_core.geometry.matching.equation_shapes import ANGLES, MIXED, RATIOS, SQUARES, SUMS
from geometry_core.geometry.prover.fact_encoding import is_kind
from geometry_core.geometry.prover.network import Network
from geometry_core.geometry.prover.statement_keys import Terms
from geometry_core.geometry.semantics.evaluation import Value


@dataclass(frozen=True)
class Vectors:
    """One family's equations: row i is fact `facts[i]`, with `weights[i]` on `codes[i]`."""

    family: int
    facts: Value
    codes: Value
    weights: Value


def vectors_of(network: Network) -> list[Vectors]:
    stated = {family: _gathered(network, family) for family in (ANGLES, RATIOS, SUMS, SQUARES)}
    angles, ratios, sums, squares = stated.values()
    # A value, or a ratio of two quantities, is linear in every sense.
    count = (ratios.weights != 0).sum(1)
    simple = _some(ratios, (count == 1) | ((count == 2) & (ratios.weights.sum(1) == 0)))
    values = _values(network, simple)
    of_lengths = (is_kind(simple.codes, "length") | (simple.codes == 0)).all(1)
    of_letters = (is_kind(sums.codes, "letter") | (sums.codes == 0)).all(1)
    found = [
        _joined(ANGLES, [angles, _some(sums, of_letters)]),
        ratios,
        _joined(SUMS, [sums, _times(simple, 1 / values)]),
        _joined(SQUARES, [squares, _some(_times(simple, 1 / values**2), of_lengths)]),
    ]
    # With no sum of its own, a table could only repeat what the ratios give.
    found = [vectors for vectors, own in zip(found, stated.values(), strict=True) if len(own.facts)]
    if network.task.mixing != "never":
        slopes = [_times(v, _values(network, v) ** power) for v, power in ((sums, 1), (squares, 2))]
        found.append(_joined(MIXED, [ratios, *slopes, _gathered(network, MIXED)]))
    return [vectors for vectors in found if len(vectors.facts)]


def _some(vectors: Vectors, rows: Value) -> Vectors:
    return Vectors(vectors.family, vectors.facts[rows], vectors.codes[rows], vectors.weights[rows])


def _times(vectors: Vectors, factors: Value) -> Vectors:
    return replace(vectors, weights=vectors.weights * factors)


def _values(network: Network, vectors: Vectors) -> Value:
    values = network.coding.measured(vectors.codes.ravel())[0].reshape(vectors.codes.shape)
    return np.where(abs(values) > 1e-12, values, 1)


def stacked(*parts: tuple[Value, Value]) -> tuple[Value, Value]:
    """Blocks of codes and weights, one under another and padded to the widest."""
    width = max((codes.shape[1] for codes, _ in parts), default=1)
    count = sum(len(codes) for codes, _ in parts)
    all_codes, all_weights, start = np.zeros((count, width), np.int64), np.zeros((count, width)), 0
    for codes, weights in parts:
        block = (slice(start, start + len(codes)), slice(codes.shape[1]))
        all_codes[block], all_weights[block] = codes, weights
        start += len(codes)
    return all_codes, all_weights


def _joined(family: int, parts: list[Vectors]) -> Vectors:
    parts = [part for part in parts if len(part.facts)]
    facts = np.concatenate([np.zeros(0, np.int64), *(part.facts for part in parts)])
    codes, weights = stacked(*((part.codes, part.weights) for part in parts))
    if family not in (ANGLES, RATIOS):
        weights /= abs(weights).max(1, keepdims=True) + 1e-300
    return Vectors(family, facts, codes, weights)


def _gathered(network: Network, family: int) -> Vectors:
    """One row for each of the network's facts that is stated in this family."""
    parts = [
        Vectors(family, t.keys, t.codes, _slopes(network, t) if family == MIXED else t.weights)
        for t in network.terms
        if t.shape.family == family
    ]
    by_key = _joined(ANGLES, parts)
    numbers, is_here = network.numbers_of(by_key.facts)
    rows = (is_here & (by_key.facts != 0)).nonzero()[0]
    row_of = np.full(len(network.keys), -1)
    row_of[numbers[rows]] = rows
    rows = row_of[row_of >= 0]
    codes, weights = by_key.codes[rows], by_key.weights[rows]
    collect_like_terms(codes, weights)
    return Vectors(family, numbers[rows], codes, weights)


def collect_like_terms(codes: Value, weights: Value) -> None:
    for earlier, later in combinations(range(codes.shape[1]), 2):
        if (same := (codes[:, earlier] == codes[:, later]) & (codes[:, later] != 0)).any():
            weights[same, earlier] += weights[same, later]
            weights[same, later] = 0
    codes *= weights != 0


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
