"""The cheapest known equations that add up to a wanted one, found by linear programming."""

from dataclasses import dataclass

import numpy as np

from geometry_core.figure.measure import Value
from geometry_core.prover.closure import BY_ALGEBRA, NEVER, Closure
from geometry_core.prover.tables import Table


@dataclass(frozen=True)
class Ingredient:
    fact: int
    inference: int | None  # None when it is known, or comes by algebra from another table
    terms: dict[int, float]  # the weight of each quantity's code


def terms_of(table: Table, fact: int) -> dict[int, float]:
    row, terms = table.row_of[fact], {}
    for code, weight in zip(
        table.vectors.codes[row].tolist(), table.vectors.weights[row].tolist(), strict=True
    ):
        if weight:
            terms[code] = terms.get(code, 0.0) + weight
    return terms


def certificate(closure: Closure, fact: int, proved: set[int]) -> list[Ingredient] | None:
    """Only what was settled before the fact is drawn on. Facts in `proved` cost next to nothing."""
    network, place = closure.network, BY_ALGEBRA - closure.source[fact]
    table = closure.tables[place]
    cost = np.where(closure.layer < closure.layer[fact], closure.cost, np.inf)
    cost[list(proved)] = 0

    offers = network.costs + cost[network.premises].sum(1)
    usable = ((offers < np.inf) & (table.row_of[network.conclusions] >= 0)).nonzero()[0]
    usable = usable[(-offers[usable]).argsort(kind="stable")]
    price, inference = np.full(len(cost), np.inf), np.full(len(cost), -1)
    price[network.conclusions[usable]], inference[network.conclusions[usable]] = (
        offers[usable],
        usable,
    )
    elsewhere = (
        (closure.source < 0) & (closure.source != closure.source[fact]) & (closure.layer < NEVER)
    )
    ready = ((cost == 0) | elsewhere) & (cost <= price) & (cost < np.inf)
    price[ready], inference[ready] = cost[ready], -1
    price[fact] = price[fact] if inference[fact] >= 0 else np.inf

    rows = (price[table.vectors.facts] < np.inf).nonzero()[0]
    facts = table.vectors.facts[rows]
    chosen = _cheapest(table, rows, table.row_of[fact], price[facts] + 0.3)
    if chosen is None:
        return None
    return [
        Ingredient(f, int(inference[f]) if inference[f] >= 0 else None, terms_of(table, f))
        for f in facts[chosen].tolist()
    ]


def _cheapest(table: Table, rows: Value, target: int, prices: Value) -> Value | None:
    from scipy.optimize import linprog
    from scipy.sparse import csc_array, hstack

    both = np.append(rows, target)
    codes, weights = table.vectors.codes[both], table.vectors.weights[both]
    distinct, places = np.unique(codes, return_inverse=True)
    places = places.reshape(codes.shape)
    # An equation is of no use if it has a quantity that nothing else could cancel.
    alive = np.ones(len(both), bool)
    while True:
        counts = np.bincount(places[alive][weights[alive] != 0], minlength=len(distinct))
        lonely = alive & ((counts[places] == 1) & (weights != 0)).any(1)
        if not lonely[:-1].any():
            break
        alive[:-1] &= ~lonely[:-1]
    kept = alive.nonzero()[0]
    if len(kept) < 2:
        return None
    columns = np.repeat(np.arange(len(kept)), codes.shape[1])
    matrix = csc_array((weights[kept].ravel(), (places[kept].ravel(), columns)))
    wanted, matrix = matrix[:, [-1]].toarray()[:, 0], matrix[:, :-1]
    result = linprog(
        np.tile(prices[kept[:-1]], 2),
        A_eq=hstack([matrix, -matrix]),
        b_eq=wanted,
        method="highs-ds",
        options={"presolve": False},
    )
    if not result.success:
        return None
    return kept[:-1][abs(np.subtract(*np.split(result.x, 2))) > 1e-7]
