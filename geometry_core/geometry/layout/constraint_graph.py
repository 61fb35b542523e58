"""Constraints as a hypergraph, and its smallest parts that can be solved by themselves.

Everything here is done by counting unknowns and equations. A separable group is as in Ou and Liu,
and the merging of rigid clusters as in Lee.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

Nodes = frozenset[str]
RIGID_FREEDOMS = 3  # of a rigid body in the plane
_MAX_GROUPS_TRIED = 4_000


@dataclass(frozen=True)
class ConstraintGraph:
    freedoms: Mapping[str, int]  # the degrees of freedom of each node: 2 for a point
    edges: Sequence[tuple[Nodes, int]]  # the nodes of each constraint, and its number of equations

    def unknowns(self, group: Iterable[str]) -> int:
        return sum(self.freedoms[node] for node in group)

    def equations(self, group: Nodes, defined: Nodes = frozenset()) -> int:
        """How many there are within the group, or between it and the nodes already defined."""
        return sum(
            count for nodes, count in self.edges if nodes & group and nodes <= group | defined
        )

    def separable_groups(self, defined: Nodes) -> list[Nodes]:
        """The smallest connected groups that the defined nodes determine, by breadth-first search.

        Such a group has as many equations as unknowns. The list is empty if none is found.
        """
        groups = self._enlarge([frozenset()], defined)
        tried = 0
        while groups and tried < _MAX_GROUPS_TRIED:
            determined = [g for g in groups if self.equations(g, defined) >= self.unknowns(g)]
            if determined:
                return determined
            tried += len(groups)
            groups = self._enlarge(groups, defined)
        return []

    def _enlarge(self, groups: Iterable[Nodes], defined: Nodes) -> list[Nodes]:
        """Each group with one more neighbour. The empty group takes one of the defined nodes'."""
        larger = {
            group | {node}
            for group in groups
            for nodes, _ in self.edges
            if nodes & (group or defined)
            for node in nodes - group - defined
        }
        return sorted(larger, key=sorted)

    def merges(
        self, clusters: Sequence[Nodes], is_rigid: Callable[[Nodes], bool]
    ) -> list[tuple[Nodes, ...]]:
        """The smallest sets of rigid clusters and lone nodes that together are rigid.

        Counting misses constraints that repeat each other, so `is_rigid` must confirm each set.
        """
        clustered = frozenset[str]().union(*clusters)
        parts = [*clusters, *(frozenset([node]) for node in self.freedoms if node not in clustered)]
        for part_count in range(2, len(parts) + 1):
            candidates = self._rigid_by_counting(parts, part_count)
            rigid = [group for group in candidates if is_rigid(frozenset().union(*group))]
            if rigid:
                return rigid
        return []

    def _rigid_by_counting(
        self, parts: Sequence[Nodes], part_count: int
    ) -> Iterator[tuple[Nodes, ...]]:
        for group in combinations(parts, part_count):
            whole = frozenset().union(*group)
            freedoms = sum(
                RIGID_FREEDOMS if len(part) > 1 else self.unknowns(part) for part in group
            )
            between_parts = self.equations(whole) - sum(map(self.equations, group))
            if len(whole) > 2 and freedoms - between_parts <= RIGID_FREEDOMS:
                yield group
