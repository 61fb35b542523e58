"""Searches for small sets of sparse vectors whose linear span contains a target vector."""

from collections import Counter
from collections.abc import Iterator, Sequence

from geometry_core.geometry.terms.statements import Quantity
from geometry_core.protocol.deadline import Deadline

SparseVector = dict[Quantity, float]  # the coefficient of each unknown; zeros are left out
_Pool = dict[int, SparseVector]  # vectors by their positions in the caller's list
_TOLERANCE = 1e-9


def is_in_span(target: SparseVector, vectors: Sequence[SparseVector]) -> bool:
    """Is the target a linear combination of the vectors? Decided by Gaussian elimination."""
    pool = dict(enumerate(vectors))
    for position in range(len(vectors)):
        if pivot := pool.pop(position):
            unknown = max(pivot, key=lambda each: abs(pivot[each]))
            pool = _eliminate(pool, pivot, unknown)
            if unknown in target:
                target = _reduce(target, pivot, unknown)
    return not target


def spanning_subsets(
    target: SparseVector,
    vectors: Sequence[SparseVector],
    free: Sequence[SparseVector],
    max_count: int,
    deadline: Deadline,
) -> Iterator[tuple[int, ...]]:
    """Sets of at most `max_count` vectors whose span contains the target, the smallest first.

    Each set is given once, as sorted positions in `vectors`. The `free` vectors, which define
    radicals, may always be used and are not counted. The search is iterative deepening over the
    pivots of Gaussian elimination. Raises `OutOfTime`.
    """
    pool = dict(enumerate(vectors))
    free_pool = dict(enumerate(free))
    for position in range(len(free)):
        if pivot := free_pool.pop(position):
            unknown = max(pivot, key=lambda each: each.kind == "radical")
            free_pool = _eliminate(free_pool, pivot, unknown)
            pool = _eliminate(pool, pivot, unknown)
            if unknown in target:
                target = _reduce(target, pivot, unknown)
    pool = _drop_useless(target, pool)
    if not is_in_span(target, list(pool.values())):
        return
    seen = set()
    for count in range(min(max_count, len(pool)) + 1):
        for subset in _search(target, pool, count, deadline):
            positions = tuple(sorted(subset))
            if positions not in seen:
                seen.add(positions)
                yield positions


def _drop_useless(target: SparseVector, pool: _Pool) -> _Pool:
    """A vector is of no use if it has an unknown that nothing else could cancel."""
    while True:
        occurrences = Counter(unknown for vector in (target, *pool.values()) for unknown in vector)
        useful = {
            position: vector
            for position, vector in pool.items()
            if vector and all(occurrences[unknown] > 1 for unknown in vector)
        }
        if len(useful) == len(pool):
            return pool
        pool = useful


def _search(
    target: SparseVector, pool: _Pool, max_count: int, deadline: Deadline
) -> Iterator[tuple[int, ...]]:
    """Depth-first search. It branches on the target's unknown that the fewest vectors have."""
    if not target:
        yield ()
        return
    if not max_count:
        return
    deadline.check()
    holders = {
        unknown: [position for position, vector in pool.items() if unknown in vector]
        for unknown in target
    }
    unknown = min(holders, key=lambda each: len(holders[each]))
    pool = dict(pool)
    for position in holders[unknown]:
        pivot = pool.pop(position)
        remainder = _reduce(target, pivot, unknown)
        if not remainder:
            yield (position,)
        elif max_count > 1:
            reduced_pool = _eliminate(pool, pivot, unknown)
            for others in _search(remainder, reduced_pool, max_count - 1, deadline):
                yield (position, *others)


def _eliminate(pool: _Pool, pivot: SparseVector, unknown: Quantity) -> _Pool:
    return {
        position: _reduce(vector, pivot, unknown) if unknown in vector else vector
        for position, vector in pool.items()
    }


def _reduce(vector: SparseVector, pivot: SparseVector, unknown: Quantity) -> SparseVector:
    """The vector less the multiple of the pivot that cancels the unknown."""
    factor = vector[unknown] / pivot[unknown]
    result = dict(vector)
    for name, coefficient in pivot.items():
        result[name] = result.get(name, 0.0) - factor * coefficient
        if abs(result[name]) < _TOLERANCE * (1 + abs(factor)):
            del result[name]
    return result
