"""Keeps recent closures, so that one with a line or a point more can go on from there."""

from collections.abc import Sequence

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.prover.closure import Closure
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.terms.statements import Atom

_ROOM = 16_000_000  # bytes
_MOST_KEPT = 60
_recent: list[Closure] = []


def resumed(knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask) -> Closure:
    related = [kept for kept in _recent if knowledge.figure.grew_from(kept.network.figure)]
    related.sort(key=lambda kept: len(kept.network.knowledge.written))
    closure = Closure(knowledge, goals, task, reversed(related))
    # The one that knows least can serve every student, so it is the last to go.
    for kept in related[:1]:
        _recent.remove(kept)
    _recent.extend([closure, *related[:1]])
    while len(_recent) > _MOST_KEPT or sum(kept.size for kept in _recent) > _ROOM:
        del _recent[0]
    return closure
