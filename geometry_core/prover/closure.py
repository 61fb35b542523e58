"""Everything that follows from what is known, cheapest first.

This is Knuth's generalisation of Dijkstra's algorithm, taking facts of about equal cost together.
"""

from collections.abc import Sequence

import numpy as np

from geometry_core.figure.measure import Value
from geometry_core.kernel.knowledge import Knowledge
from geometry_core.language.statements import Atom, Fact
from geometry_core.prover.network import TRUE, Network, Task
from geometry_core.prover.tables import Table, vectors_of

NEVER = 1 << 30
BY_ALGEBRA = -1  # `source` is this less the table's place, when it is no inference


class Closure:
    def __init__(self, knowledge: Knowledge, targets: Sequence[Atom], task: Task) -> None:
        self.network = network = Network(knowledge, targets, task)
        self.tables = [Table(network, vectors) for vectors in vectors_of(network)]
        count = len(network.keys)
        self.cost = np.full(count, np.inf)  # of the facts that are settled
        self.layer = np.full(count, NEVER)
        self.source = np.zeros(count, np.intp)
        self._offered = np.full(count, np.inf)
        self._offered[[TRUE, *network.known]] = 0
        self._waiting = np.arange(len(network.costs))
        self._run()

    @property
    def reached(self) -> bool:
        return bool((self.layer[self.network.targets] < NEVER).all())

    def _run(self) -> None:
        layer = 0
        while not self.reached and (least := self._offered.min()) < np.inf:
            self.network.task.deadline.check()
            facts = (self._offered <= least * 1.06 + 0.4 * (layer > 0)).nonzero()[0]
            facts = facts[self._offered[facts].argsort(kind="stable")]
            self.cost[facts], self.layer[facts] = self._offered[facts], layer
            self._offered[facts] = np.inf
            for place, table in enumerate(self.tables):
                table.learn(facts, self.cost[facts])
                implied, costs = table.offers()
                self._offer(implied, costs, np.full(len(implied), BY_ALGEBRA - place))
            self._fire()
            layer += 1

    def _fire(self) -> None:
        network, waiting = self.network, self._waiting
        costs = network.costs[waiting] + self.cost[network.premises[waiting]].sum(1)
        ready = costs < np.inf
        self._waiting = waiting[~ready]
        self._offer(network.conclusions[waiting[ready]], costs[ready], waiting[ready])

    def _offer(self, facts: Value, costs: Value, sources: Value) -> None:
        better = ((costs < self._offered[facts]) & (self.layer[facts] == NEVER)).nonzero()[0]
        # Where a fact is offered twice, the last assignment stands: the cheapest.
        better = better[(-costs[better]).argsort(kind="stable")]
        self._offered[facts[better]], self.source[facts[better]] = costs[better], sources[better]

    def new_incidences(self) -> list[Atom]:
        """Points that have been shown to be in line or to coincide, which changes all naming."""
        network, found = self.network, []
        settled = ((self.layer > 0) & (self.layer < NEVER) & (self.source >= 0)).nonzero()[0]
        settled = settled[network.renames[self.source[settled]]]
        for fact in settled[self.cost[settled].argsort(kind="stable")]:
            conclusion = network.instance(self.source[fact]).conclusion
            assert isinstance(conclusion, Fact)
            found.append(conclusion)
        return list(found)
