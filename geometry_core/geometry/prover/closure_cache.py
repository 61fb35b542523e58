"""Keeps recent closures, so that one with a further line or point need not start from nothing."""

from collections.abc import Sequence

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.terms.statements import Atom

_MAX_BYTES = 16_000_000
_MAX_CLOSURES = 60
_recent: list[Closure] = []  # the first is the next to be evicted


def resume_closure(knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask) -> Closure:
    """The closure, continued from the cached one that knows most, if any can be extended."""
    related = [cached for cached in _recent if knowledge.figure.extends(cached.network.figure)]
    related.sort(key=lambda cached: len(cached.network.knowledge.written))
    closure = Closure(knowledge, goals, task, reversed(related))
    _recent.append(closure)
    if related:
        # The one that knows least can serve every student on this problem, so it is kept longest.
        _recent.remove(related[0])
        _recent.append(related[0])
    while len(_recent) > _MAX_CLOSURES or sum(cached.nbytes for cached in _recent) > _MAX_BYTES:
        del _recent[0]
    return closure
