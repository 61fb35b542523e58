"""Decomposes a circulation in a graph into cycles (flow decomposition).

The prover uses it to group directed angles into sums that are zero: the nodes are lines, and the
flow from u to v is the coefficient of the angle from line u to line v.
"""

from itertools import pairwise

# The flow along each edge (u, v), which is minus the flow along (v, u). As much flows into each
# node as flows out.
Circulation = dict[tuple[int, int], float]
_TOLERANCE = 1e-7


def add_cycle(circulation: Circulation, cycle: list[int], amount: float) -> None:
    """Add this much flow from each node of the cycle to the next, all the way round."""
    for u, v in pairwise([*cycle, cycle[0]]):
        circulation[u, v] = circulation.get((u, v), 0) + amount
        circulation[v, u] = circulation.get((v, u), 0) - amount


def decompose(circulation: Circulation, max_length: int) -> list[list[int]]:
    """Cycles of at most `max_length` nodes, some multiples of which add up to the circulation.

    A longer cycle is cut along chords: with a limit of 3, [1, 2, 3, 4] gives [1, 2, 3], [1, 3, 4].
    """
    remaining = dict(circulation)
    cycles = []
    while edges := sorted(edge for edge, amount in remaining.items() if amount > _TOLERANCE):
        cycle = _find_cycle(edges)
        add_cycle(remaining, cycle, -min(remaining[edge] for edge in pairwise([*cycle, cycle[0]])))
        while len(cycle) > max_length:
            cycles.append(cycle[:max_length])
            cycle = [cycle[0], *cycle[max_length - 1 :]]
        cycles.append(cycle)
    return cycles


def _find_cycle(edges: list[tuple[int, int]]) -> list[int]:
    """Walk on from the first edge, and close the shortest cycle as soon as one can be closed."""
    path = list(edges[0])
    while True:
        successors = [v for u, v in edges if u == path[-1]]
        visited = [path.index(node) for node in successors if node in path]
        if visited:
            return path[max(visited) :]
        path.append(successors[0])
