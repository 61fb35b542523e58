"""Everything that follows from what is known, cheapest first.

This is Knuth's generalisation of Dijkstra's algorithm, taking facts of about equal cost together.
A fact always costs more than those it rests on, so tracing back by cost cannot go in a circle.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.prover.equation_vectors import vectors_of
from geometry_core.geometry.prover.fact_encoding import FactEncoding
from geometry_core.geometry.prover.instances import forms_for, is_structural
from geometry_core.geometry.prover.linear_tables import LinearTable
from geometry_core.geometry.prover.network import TRUE, Network, SearchTask, known_atoms
from geometry_core.geometry.prover.statement_keys import pieces
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.statements import Atom

BY_ALGEBRA = -1  # `source` is this less the table's family, when it is no inference
_ASSUMED = -100
_WORTH_SAVING = 0.01


class Closure:
    """Stops at the goals; with none, it runs to the end.

    It goes on from the first of the `earlier` closures that it can extend: only the instances with
    a new point are added, and only the facts that become cheaper are settled again.
    """

    def __init__(
        self,
        knowledge: Knowledge,
        goals: Sequence[Atom],
        task: SearchTask,
        earlier: Iterable["Closure"] = (),
        assumed: Value = None,
    ) -> None:
        forms = forms_for(task.allowed, task.kinds)
        if task.by_directions:
            forms = [form for form in forms if not is_structural(form)]
        targets = [piece for goal in goals for piece in pieces(goal)]
        coding = FactEncoding(knowledge.naming)
        base = next(
            (c for c in earlier if c.network.leads_to(knowledge, coding, forms, task, targets)),
            None,
        )
        stated, old_network = known_atoms(knowledge), base.network if base else None
        network = Network(knowledge, coding, forms, task, stated, targets, old_network)
        self.network: Network = network
        self.tables: dict[int, LinearTable] = {
            vectors.family: LinearTable(
                network, vectors, base.tables.get(vectors.family) if base else None
            )
            for vectors in vectors_of(network)
        }
        count = len(network.keys)
        self.cost = np.full(count, np.inf)  # of the facts that are settled
        self.source = np.zeros(count, np.intp)
        self._offered = np.full(count, np.inf)
        self._level = 0.0  # a fact that costs no more than this is done with
        self._waiting = np.arange(len(network.costs))
        self._goals = list(network.targets.values())
        if base:
            self._inherit(base)
        known = np.array([TRUE, *network.known])
        if assumed is not None and not base:
            numbers, is_here = network.numbers_of(assumed)
            known = np.append(known, numbers[is_here])
        known = known[self.cost[known] > 0]
        self._offered[known], self.source[known] = 0, _ASSUMED
        self._run()

    @property
    def reached(self) -> bool:
        return bool(self._goals) and self.cost[self._goals].max() < np.inf

    def cost_of(self, goal: Atom) -> float:
        return float(sum(self.cost[self.network.targets[piece]] for piece in pieces(goal)))

    @property
    def settled_keys(self) -> Value:
        return self.network.keys[self.cost < np.inf]

    @property
    def size(self) -> int:
        """Roughly, in bytes."""
        return 200 * len(self.network.costs) + sum(table.size for table in self.tables.values())

    def _inherit(self, base: "Closure") -> None:
        numbers = self.network.number(base.network.keys)
        self.cost[numbers], self.source[numbers] = base.cost, base.source
        settled = numbers[base.cost < np.inf]
        self._follow(settled[self.cost[settled].argsort(kind="stable")], are_cheaper=False)

    def _run(self) -> None:
        while (least := self._offered.min()) < self._horizon():
            self.network.task.deadline.check()
            self._level = max(self._level, least * 1.1 + 0.5 * (least > 0))
            facts = (self._offered <= least * 1.1 + 0.5 * (least > 0)).nonzero()[0]
            facts = facts[self._offered[facts].argsort(kind="stable")]
            self.cost[facts], self._offered[facts] = self._offered[facts], np.inf
            self._follow(facts, are_cheaper=True)

    def _horizon(self) -> float:
        """An offer this dear can no longer make the goals cheaper."""
        dearest = float(self.cost[self._goals].max()) if self._goals else np.inf
        return dearest if dearest > self._level else 0.0

    def _follow(self, facts: Value, are_cheaper: bool) -> None:
        network, is_open = self.network, self.cost > self._level
        is_new = np.zeros(len(self.cost), bool)
        is_new[facts] = True
        self._waiting = waiting = self._waiting[is_open[network.conclusions[self._waiting]]]
        touched = waiting[is_new[network.premises[:, waiting]].any(0)]
        costs = network.costs[touched] + self.cost[network.premises[:, touched]].sum(0)
        self._offer(network.conclusions[touched], costs, touched)
        for family, table in self.tables.items():
            table.learn(facts, self.cost[facts], are_cheaper)
            if offers := table.offers(self.cost, is_open):
                self._offer(*offers, np.full(len(offers[0]), BY_ALGEBRA - family))

    def _offer(self, facts: Value, costs: Value, sources: Value) -> None:
        bar = np.minimum(self._offered[facts], self.cost[facts] - _WORTH_SAVING)
        better = (costs < bar).nonzero()[0]
        # Where a fact is offered twice, the last assignment stands: the cheapest.
        better = better[(-costs[better]).argsort(kind="stable")]
        self._offered[facts[better]], self.source[facts[better]] = costs[better], sources[better]

    def new_incidences(self) -> list[Atom]:
        """Points that have been shown to be in line or to coincide, which changes all naming."""
        facts = ((self.cost < np.inf) & (self.source >= 0)).nonzero()[0]
        inferences = self.source[facts[self.cost[facts].argsort(kind="stable")]]
        renaming = inferences[self.network.renames(inferences)]
        return [self.network.instance(inference).conclusion for inference in renaming]
