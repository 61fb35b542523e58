"""Everything that follows from what is known, cheapest first.

This is Knuth's generalisation of Dijkstra's algorithm, taking facts of about equal cost together.
"""

from collections.abc import Sequence

import numpy as np

from geometry_core.figure.measure import Value
from geometry_core.kernel.knowledge import Knowledge
from geometry_core.language.statements import Atom
from geometry_core.prover.coding import Coding
from geometry_core.prover.instances import forms_for, is_structural
from geometry_core.prover.keys import pieces
from geometry_core.prover.network import TRUE, Network, Task, known_atoms
from geometry_core.prover.tables import Table
from geometry_core.prover.vectors import vectors_of

NEVER = 1 << 30
BY_ALGEBRA = -1  # `source` is this less the table's place, when it is no inference


class Closure:
    """Stops at the goals; with none, it runs to the end.

    It goes on from `earlier`, the closure of a part of the same knowledge, whose facts then count
    as known.
    """

    def __init__(
        self,
        knowledge: Knowledge,
        goals: Sequence[Atom],
        task: Task,
        earlier: "Closure | None" = None,
    ) -> None:
        forms = forms_for(task.allowed, task.kinds)
        if task.by_directions:
            forms = [form for form in forms if not is_structural(form)]
        targets = [piece for goal in goals for piece in pieces(goal)]
        coding = Coding(knowledge.naming)
        self.network = network = Network(
            knowledge, coding, forms, task, known_atoms(knowledge), targets
        )
        self.tables = [Table(network, vectors) for vectors in vectors_of(network)]
        count = len(network.keys)
        self.cost = np.full(count, np.inf)  # of the facts that are settled
        self.layer = np.full(count, NEVER)
        self.source = np.zeros(count, np.intp)
        self._offered = np.full(count, np.inf)
        self._offered[[TRUE, *network.known]] = 0
        if earlier:
            numbers, is_here = network.numbers_of(earlier.settled_keys)
            self._offered[numbers[is_here]] = 0
        self._waiting = np.arange(len(network.costs))
        self._goals = list(network.targets.values())
        self._run()

    @property
    def reached(self) -> bool:
        return bool(self._goals) and self.layer[self._goals].max() < NEVER

    def cost_of(self, goal: Atom) -> float:
        return float(sum(self.cost[self.network.targets[piece]] for piece in pieces(goal)))

    @property
    def settled_keys(self) -> Value:
        return self.network.keys[self.layer < NEVER]

    def _run(self) -> None:
        layer = 0
        while not self.reached and (least := self._offered.min()) < np.inf:
            self.network.task.deadline.check()
            facts = (self._offered <= least * 1.1 + 0.5 * (layer > 0)).nonzero()[0]
            facts = facts[self._offered[facts].argsort(kind="stable")]
            costs = self._offered[facts]
            self.cost[facts], self.layer[facts], self._offered[facts] = costs, layer, np.inf
            is_settled = self.layer < NEVER
            self._fire(is_settled)
            for place, table in enumerate(self.tables):
                table.learn(facts, costs)
                if offers := table.offers(is_settled):
                    self._offer(*offers, np.full(len(offers[0]), BY_ALGEBRA - place))
            layer += 1

    def _fire(self, is_settled: Value) -> None:
        network = self.network
        waiting = self._waiting[~is_settled[network.conclusions[self._waiting]]]
        is_ready = is_settled[network.premises[:, waiting]].all(0)
        ready, self._waiting = waiting[is_ready], waiting[~is_ready]
        costs = network.costs[ready] + self.cost[network.premises[:, ready]].sum(0)
        self._offer(network.conclusions[ready], costs, ready)

    def _offer(self, facts: Value, costs: Value, sources: Value) -> None:
        better = (costs < self._offered[facts]).nonzero()[0]
        # Where a fact is offered twice, the last assignment stands: the cheapest.
        better = better[(-costs[better]).argsort(kind="stable")]
        self._offered[facts[better]], self.source[facts[better]] = costs[better], sources[better]

    def concluded(self) -> Value:
        """The facts that an inference has settled, cheapest first."""
        facts = ((self.layer > 0) & (self.layer < NEVER) & (self.source >= 0)).nonzero()[0]
        return facts[self.cost[facts].argsort(kind="stable")]

    def new_incidences(self) -> list[Atom]:
        """Points that have been shown to be in line or to coincide, which changes all naming."""
        inferences = self.source[self.concluded()]
        renaming = inferences[self.network.renames(inferences)]
        return [self.network.instance(inference).conclusion for inference in renaming]
