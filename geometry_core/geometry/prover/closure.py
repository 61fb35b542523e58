"""The deductive closure of some knowledge: forward chaining, with the cheapest facts first.

This is Knuth's generalisation of Dijkstra's algorithm to Horn clauses. As in Δ-stepping, the facts
of about equal cost are settled together, so that each round is a few numpy operations. A fact is
derived by an inference of the network, or by one of the linear tables. It always costs more than
the facts that it rests on, so tracing back by cost cannot go in a circle.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.matching.arrays import FloatArray, IntArray
from geometry_core.geometry.matching.equation_shapes import Family
from geometry_core.geometry.prover.equation_vectors import build_matrices
from geometry_core.geometry.prover.fact_encoding import TRUE, FactEncoding
from geometry_core.geometry.prover.form_selection import forms_for, is_angle_identity
from geometry_core.geometry.prover.linear_tables import LinearTable
from geometry_core.geometry.prover.network import InferenceNetwork, known_atoms
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.prover.statement_keys import split_statement
from geometry_core.geometry.terms.statements import Atom

# A fact's source is the number of an inference, or else one of these negative codes.
_FIRST_TABLE = -1  # less the table's family
_ASSUMED = -100

_MIN_SAVING = 0.01  # a settled fact is derived again only to save more than this
# A round settles the facts that cost up to this factor times the least, plus this margin.
_ROUND_FACTOR = 1.1
_ROUND_MARGIN = 0.5
_BYTES_PER_INFERENCE = 200


class Closure:
    """Computed when it is made: until the goals are settled or, with no goals, to the end.

    It continues the first of the `earlier` closures that it can extend. Then only the instances
    with a new point are added, and only the facts that become cheaper are settled again. If it can
    extend none, the facts with the `assumed_keys` count as known. Raises `OutOfTime`.
    """

    def __init__(
        self,
        knowledge: Knowledge,
        goals: Sequence[Atom],
        task: SearchTask,
        earlier: Iterable["Closure"] = (),
        assumed_keys: IntArray | None = None,
    ) -> None:
        forms = forms_for(task.allowed, task.kinds, task.bars)
        if task.uses_directions:
            forms = [form for form in forms if not is_angle_identity(form)]
        targets = [part for goal in goals for part in split_statement(goal)]
        encoding = FactEncoding(knowledge.canonicalizer)
        extensible = (
            closure
            for closure in earlier
            if closure.network.can_extend_to(knowledge, encoding, forms, task, targets)
        )
        base = next(extensible, None)
        old_network = base.network if base else None
        old_tables = base.tables if base else {}

        network = InferenceNetwork(
            knowledge, encoding, forms, task, known_atoms(knowledge), targets, old_network
        )
        self.network: InferenceNetwork = network
        self.tables: dict[Family, LinearTable] = {
            matrix.family: LinearTable(network, matrix, old_tables.get(matrix.family))
            for matrix in build_matrices(network)
        }
        fact_count = len(network.keys)
        self.cost = np.full(fact_count, np.inf)  # [fact]: infinite until it is settled
        self.source = np.zeros(fact_count, np.intp)  # [fact]: how it was derived
        self._tentative_cost = np.full(fact_count, np.inf)  # the priority queue
        self._final_cost = 0.0  # a settled fact that costs no more than this will not change
        self._live_inferences = np.arange(len(network.costs))  # whose conclusions may still change
        self._goals = list(network.targets.values())

        known = np.array([TRUE, *network.known])
        if base:
            self._inherit(base)
        elif assumed_keys is not None:
            assumed, is_present = network.find_facts(assumed_keys)
            known = np.append(known, assumed[is_present])
        known = known[self.cost[known] > 0]
        self._tentative_cost[known] = 0
        self.source[known] = _ASSUMED
        self._run()

    @property
    def reached(self) -> bool:
        """Are there goals, and are they all proved?"""
        return bool(self._goals) and self.cost[self._goals].max() < np.inf

    def cost_of(self, goal: Atom) -> float:
        """The cost of one of the goals, which is infinite if it does not follow."""
        return float(sum(self.cost[self.network.targets[part]] for part in split_statement(goal)))

    def table_of(self, fact: int) -> LinearTable:
        """The table that derived a fact that came by algebra."""
        return self.tables[Family(_FIRST_TABLE - int(self.source[fact]))]

    @property
    def settled_keys(self) -> IntArray:
        return self.network.keys[self.cost < np.inf]

    @property
    def nbytes(self) -> int:
        """A rough measure of its memory."""
        in_tables = sum(table.nbytes for table in self.tables.values())
        return _BYTES_PER_INFERENCE * len(self.network.costs) + in_tables

    def derived_incidences(self) -> list[Atom]:
        """The derived facts that put points on one line, plane or position, the cheapest first."""
        facts = ((self.cost < np.inf) & (self.source >= 0)).nonzero()[0]
        inferences = self.source[facts[self.cost[facts].argsort(kind="stable")]]
        inferences = inferences[self.network.conclude_incidences(inferences)]
        return [self.network.instance(inference).conclusion for inference in inferences]

    def _inherit(self, base: "Closure") -> None:
        facts = self.network.facts_of(base.network.keys)
        self.cost[facts] = base.cost
        self.source[facts] = base.source
        settled = facts[base.cost < np.inf]
        self._propagate(settled[self.cost[settled].argsort(kind="stable")], are_newly_settled=False)

    def _run(self) -> None:
        while (least := self._tentative_cost.min()) < self._cost_limit():
            self.network.task.deadline.check()
            threshold = least * _ROUND_FACTOR + _ROUND_MARGIN if least > 0 else 0.0
            self._final_cost = max(self._final_cost, threshold)
            facts = (self._tentative_cost <= threshold).nonzero()[0]
            facts = facts[self._tentative_cost[facts].argsort(kind="stable")]
            self.cost[facts] = self._tentative_cost[facts]
            self._tentative_cost[facts] = np.inf
            self._propagate(facts, are_newly_settled=True)

    def _cost_limit(self) -> float:
        """A fact that costs this much or more cannot make the goals any cheaper."""
        if not self._goals:
            return np.inf
        costliest_goal = float(self.cost[self._goals].max())
        return costliest_goal if costliest_goal > self._final_cost else 0.0

    def _propagate(self, facts: IntArray, are_newly_settled: bool) -> None:
        """Queue what the inferences and the tables give, now that these facts are settled."""
        network = self.network
        is_open = self.cost > self._final_cost
        is_new = np.zeros(len(self.cost), bool)
        is_new[facts] = True
        live = self._live_inferences[is_open[network.conclusions[self._live_inferences]]]
        self._live_inferences = live
        triggered = live[is_new[network.premises[:, live]].any(0)]
        # An inference with a premise that is not settled comes out at an infinite cost.
        costs = network.costs[triggered] + self.cost[network.premises[:, triggered]].sum(0)
        self._relax(network.conclusions[triggered], costs, triggered)
        for family, table in self.tables.items():
            table.add_facts(facts, self.cost[facts], are_newly_settled)
            if consequences := table.new_consequences(self.cost, is_open):
                sources = np.full(len(consequences.facts), _FIRST_TABLE - family)
                self._relax(consequences.facts, consequences.costs, sources)

    def _relax(self, facts: IntArray, costs: FloatArray, sources: IntArray) -> None:
        """Record those of the derivations that are cheaper than any so far."""
        to_beat = np.minimum(self._tentative_cost[facts], self.cost[facts] - _MIN_SAVING)
        better = (costs < to_beat).nonzero()[0]
        # Where a fact occurs twice, the last assignment stands, so the cheapest goes last.
        better = better[(-costs[better]).argsort(kind="stable")]
        self._tentative_cost[facts[better]] = costs[better]
        self.source[facts[better]] = sources[better]
