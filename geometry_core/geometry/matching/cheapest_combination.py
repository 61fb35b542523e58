"""The cheapest way to write a sparse vector as a combination of others: a linear program."""

from functools import cache

import highspy
import numpy as np

from geometry_core.geometry.semantics.evaluation import Value


@cache
def _solver() -> highspy.Highs:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.setOptionValue("threads", 1)
    return solver


def cheapest_combination(
    codes: Value, weights: Value, prices: Value, one_way: Value = None
) -> Value | None:
    """The multiples of the other rows that make the last, at least total price for their sizes.

    The rows marked `one_way` may be added, and not subtracted.
    """
    distinct, places = np.unique(codes, return_inverse=True)
    places, present = places.reshape(codes.shape), weights != 0
    # A row is of no use if it has a quantity that nothing else could cancel.
    alive = np.arange(len(codes))
    while True:
        counts = np.bincount(places[alive][present[alive]], minlength=len(distinct))
        lonely = ((counts[places[alive]] == 1) & present[alive]).any(1)
        if lonely[-1]:
            return None
        if not lonely.any():
            break
        alive = alive[~lonely]
    used, numbers = alive[:-1], (counts > 0).cumsum() - 1
    wanted: Value = np.bincount(
        numbers[places[-1][present[-1]]], weights[-1][present[-1]], numbers[-1] + 1
    )
    if not len(used):
        return None
    # Each row is offered twice, to be added or to be subtracted.
    entries, values = numbers[places[used][present[used]]], weights[used][present[used]]
    starts = np.concatenate([[0], np.tile(present[used].sum(1), 2).cumsum()])
    solver, count = _solver(), 2 * len(used)
    most = np.full(count, highspy.kHighsInf)
    if one_way is not None:
        most[len(used) :][one_way[used]] = 0
    solver.clearModel()
    nothing = np.zeros(0, np.int32)
    solver.addRows(len(wanted), wanted, wanted, 0, nothing, nothing, np.zeros(0))
    solver.addCols(
        count,
        np.tile(prices[used], 2),
        np.zeros(count),
        most,
        2 * len(values),
        starts[:-1].astype(np.int32),
        np.tile(entries, 2).astype(np.int32),
        np.concatenate([values, -values]),
    )
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    added, subtracted = np.array(solver.getSolution().col_value).reshape(2, -1)
    multiples = np.zeros(len(codes) - 1)
    multiples[used] = np.where(abs(added - subtracted) > 1e-7, added - subtracted, 0)
    return multiples
