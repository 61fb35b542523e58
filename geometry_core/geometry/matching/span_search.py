"""Small sets of sparse vectors whose span holds a target."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from geometry_core.geometry.terms.statements import Quantity

Vector = dict[Quantity, float]
_TINY = 1e-9


def spanning_subsets(
    target: Vector,
    vectors: Sequence[Vector],
    free: Sequence[Vector],
    most: int,
    tick: Callable[[], None],
) -> Iterator[tuple[int, ...]]:
    """The places of at most `most` vectors, fewest first. The `free` ones do not count."""
    pool = dict(enumerate([*free, target, *vectors], -len(free) - 1))
    for place in range(-len(free) - 1, -1):
        pivot = pool.pop(place)
        pool = _eliminate(pool, pivot, max(pivot, key=_is_radical)) if pivot else pool
    target = pool.pop(-1)
    pool = _relevant(target, pool)
    if not is_spanned(target, list(pool.values())):
        return
    seen = set()
    for size in range(min(most, len(pool)) + 1):
        for subset in _search(target, pool, size, tick):
            if (chosen := tuple(sorted(subset))) not in seen:
                seen.add(chosen)
                yield chosen


def _is_radical(unknown: Quantity) -> bool:
    return unknown.kind == "radical"


def is_spanned(target: Vector, vectors: Sequence[Vector]) -> bool:
    pool = dict(enumerate([target, *vectors], -1))
    for place in range(len(vectors)):
        if pivot := pool.pop(place):
            pool = _eliminate(pool, pivot, max(pivot, key=lambda u: abs(pivot[u])))
    return not pool[-1]


def _relevant(target: Vector, pool: dict[int, Vector]) -> dict[int, Vector]:
    """A vector is of no use if it has an unknown that nothing else could cancel."""
    while True:
        counts = Counter(unknown for vector in (target, *pool.values()) for unknown in vector)
        kept = {i: v for i, v in pool.items() if v and all(counts[unknown] > 1 for unknown in v)}
        if len(kept) == len(pool):
            return pool
        pool = kept


def _search(
    target: Vector, pool: dict[int, Vector], size: int, tick: Callable[[], None]
) -> Iterator[tuple[int, ...]]:
    if not target or not size:
        yield from [()] * (not target)
        return
    tick()
    holders = {u: [place for place, vector in pool.items() if u in vector] for u in target}
    unknown = min(holders, key=lambda u: len(holders[u]))
    pool = dict(pool)
    for place in holders[unknown]:
        pivot = pool.pop(place)
        rest = _reduced(target, pivot, unknown)
        if not rest:
            yield (place,)
        elif size > 1:
            for others in _search(rest, _eliminate(pool, pivot, unknown), size - 1, tick):
                yield (place, *others)


def _eliminate(pool: dict[int, Vector], pivot: Vector, unknown: Quantity) -> dict[int, Vector]:
    return {i: _reduced(v, pivot, unknown) if unknown in v else v for i, v in pool.items()}


def _reduced(vector: Vector, pivot: Vector, unknown: Quantity) -> Vector:
    factor = vector[unknown] / pivot[unknown]
    result = dict(vector)
    for name, value in pivot.items():
        result[name] = result.get(name, 0.0) - factor * value
        if abs(result[name]) < _TINY * (1 + abs(factor)):
            del result[name]
    return result
