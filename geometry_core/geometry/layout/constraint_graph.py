"""Constraints as a graph, and its smallest parts that can be solved by themselves.

A separable group is as in Ou and Liu, and the merging of rigid clusters as in Lee.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

Nodes = frozenset[str]
RIGID = 3  # the freedoms of a rigid body in the plane
_MOST_TRIED = 4_000


@dataclass(frozen=True)
class Graph:
    freedoms: Mapping[str, int]
    edges: Sequence[tuple[Nodes, int]]  # the nodes of each, and how many freedoms it removes

    def unknowns(self, group: Iterable[str]) -> int:
        return sum(self.freedoms[node] for node in group)

    def equations(self, group: Nodes, defined: Nodes = frozenset()) -> int:
        """Those within the group, and those that tie it to what is defined."""
        return sum(
            count for nodes, count in self.edges if nodes & group and nodes <= group | defined
        )

    def _grown(self, groups: Iterable[Nodes], defined: Nodes) -> list[Nodes]:
        larger = {
            group | {node}
            for group in groups
            for nodes, _ in self.edges
            if nodes & (group or defined)
            for node in nodes - group - defined
        }
        return sorted(larger, key=sorted)

    def separable_groups(self, defined: Nodes) -> list[Nodes]:
        """The smallest connected groups next to what is defined with equations enough, if any."""
        groups, tried = [frozenset[str]()], 0
        while (groups := self._grown(groups, defined)) and tried < _MOST_TRIED:
            if found := [g for g in groups if self.equations(g, defined) >= self.unknowns(g)]:
                return found
            tried += len(groups)
        return []

    def merges(
        self, clusters: Sequence[Nodes], is_rigid: Callable[[Nodes], bool]
    ) -> list[tuple[Nodes, ...]]:
        """The ways to make a rigid cluster of as few clusters and lone nodes as will do.

        Counting misses constraints that repeat each other, so `is_rigid` has the last word.
        """
        lone = [frozenset([n]) for n in self.freedoms if not any(n in own for own in clusters)]
        parts = [*clusters, *lone]
        for size in range(2, len(parts) + 1):
            if found := [
                group
                for group in self._by_count(parts, size)
                if is_rigid(frozenset().union(*group))
            ]:
                return found
        return []

    def _by_count(self, parts: Sequence[Nodes], size: int) -> Iterator[tuple[Nodes, ...]]:
        for group in combinations(parts, size):
            whole = frozenset().union(*group)
            freedoms = sum(RIGID if len(part) > 1 else self.unknowns(part) for part in group)
            ties = self.equations(whole) - sum(map(self.equations, group))
            if len(whole) > 2 and freedoms - ties <= RIGID:
                yield group
