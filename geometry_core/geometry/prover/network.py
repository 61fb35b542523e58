"""The ground rule instances of a figure, as Horn clauses over numbered facts.

Every instance that is true in the figure is listed in advance, so that forward chaining
(`closure.py`) needs no matching: it only looks at arrays of fact numbers.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, islice, pairwise

import numpy as np

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Form
from geometry_core.geometry.kernel.step import RuleInstance
from geometry_core.geometry.matching.arrays import (
    BoolArray,
    FloatArray,
    IntArray,
    are_coplanar,
    expand_ranges,
    name_two_triangles,
)
from geometry_core.geometry.matching.equation_shapes import EquationShape, Family
from geometry_core.geometry.prover.constant_ratios import find_constant_ratios
from geometry_core.geometry.prover.fact_encoding import TRUE, FactEncoding
from geometry_core.geometry.prover.form_layout import InstanceBlock, layout_of
from geometry_core.geometry.prover.inference_costs import instance_costs
from geometry_core.geometry.prover.instances import instances_of
from geometry_core.geometry.prover.quantity_codes import hash_codes
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.prover.statement_keys import (
    EquationBlock,
    KeyBatch,
    deduplicate,
    pattern_of,
)
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.terms.kinds import KINDS
from geometry_core.geometry.terms.statements import Atom, Equation, Fact

_INCIDENCES_IN_PLANE = ("collinear", "coincide")
_INCIDENCES_IN_SPACE = (*_INCIDENCES_IN_PLANE, "coplanar", "parallel", "parallelogram")
_MAX_FACTS_PER_CIRCLE = 2_000
_RATIO_SHAPE = EquationShape(Family.RATIOS, (), (1.0, -1.0))


class InferenceNetwork:
    """Facts and inferences, each numbered from 0. Building one may raise `OutOfTime`.

    A fact's number is the position of its key in `keys`, so `TRUE` is both a key and a number. A
    network that extends an `earlier` one keeps that one's inferences under the same numbers, but
    numbers its facts afresh.
    """

    keys: IntArray  # [fact], ascending as unsigned integers
    conclusions: IntArray  # [inference]: a fact
    premises: IntArray  # [position, inference]: a fact, or TRUE as padding
    costs: FloatArray  # [inference]
    known: dict[int, Atom]  # the facts that are known already, each with a statement of it
    targets: dict[Atom, int]  # the fact for each statement that is to be proved
    is_wanted: BoolArray  # [fact]: would it be of any use to prove it?
    equations: list[EquationBlock]  # the terms of all the equations, with repeats

    def __init__(
        self,
        knowledge: Knowledge,
        encoding: FactEncoding,
        forms: Sequence[Form],
        task: SearchTask,
        known: Sequence[Atom] = (),
        targets: Sequence[Atom] = (),
        earlier: "InferenceNetwork | None" = None,
    ) -> None:
        self.knowledge = knowledge
        self.encoding = encoding
        self.task = task
        self.figure = knowledge.figure
        self._forms = frozenset(forms)
        self._allows_self_comparison = _allows_self_comparison(task, targets)

        blocks = self._match_forms(forms, earlier)
        batch = KeyBatch(encoding)
        key_matrix, stated_keys = _compute_keys(batch, encoding, blocks, (*known, *targets))
        old_equations = earlier._distinct_equations if earlier else []
        ratio_keys: IntArray = np.zeros(0, np.int64)
        if known or targets:
            ratios = find_constant_ratios([*batch.equations, *old_equations], encoding)
            weights = np.tile(_RATIO_SHAPE.weights, (len(ratios), 1))
            ratio_keys = batch.add_equations(_RATIO_SHAPE, ratios, weights)
        # The last copy of an equation is the one used. So the old ones come last, and stay as
        # the linear systems of the earlier closure know them.
        self.equations = [*batch.equations, *old_equations]

        key_matrix = self._select_inferences(blocks, key_matrix, earlier)
        other_keys = [np.array([TRUE]), stated_keys, ratio_keys]
        if earlier:
            key_matrix = self._prepend_inferences(earlier, key_matrix)
            other_keys.append(earlier.keys.view(np.int64))
        self._number_facts(key_matrix, other_keys)

        stated = self.facts_of(stated_keys).tolist()
        # The order is reversed so that the first statement of each fact is the one kept.
        self.known = dict(zip(reversed(stated[: len(known)]), reversed(known), strict=True))
        self.targets = dict(zip(targets, stated[len(known) :], strict=True))
        self.is_wanted = np.zeros(len(self.keys), bool)
        self.is_wanted[self.premises] = True
        self.is_wanted[self.facts_of(ratio_keys)] = True
        self.is_wanted[stated] = True

    def can_extend_to(
        self,
        knowledge: Knowledge,
        encoding: FactEncoding,
        forms: Sequence[Form],
        task: SearchTask,
        targets: Sequence[Atom],
    ) -> bool:
        """Does all that follows here follow in such a network too, and at no greater cost?"""
        return (
            self.task.allowed == task.allowed
            and self.task.bars == task.bars
            and self.task.all_directed == task.all_directed
            and self.task.tracks_costs == task.tracks_costs
            and self.task.mixing in ("never", task.mixing)
            and self.task.drawn <= task.drawn
            and self._allows_self_comparison == _allows_self_comparison(task, targets)
            and self._forms <= set(forms)
            and {k.atom for k in self.knowledge.written} <= {k.atom for k in knowledge.written}
            and encoding.extends(self.encoding)
        )

    def facts_of(self, keys: IntArray) -> IntArray:
        """The numbers of the facts with these keys, which must all be in the network."""
        return self.keys.searchsorted(keys.view(np.uint64))

    def find_facts(self, keys: IntArray) -> tuple[IntArray, BoolArray]:
        """Like `facts_of`, for any keys. The second array says which of them are present."""
        facts = np.minimum(self.facts_of(keys), len(self.keys) - 1)
        return facts, self.keys[facts] == keys.view(np.uint64)

    def instance(self, inference: int) -> RuleInstance:
        form, rows = self._blocks[self._block_of[inference]]
        row = rows[self._row_of[inference]].tolist()
        return RuleInstance(form, tuple(self.figure.points[number] for number in row))

    def conclude_incidences(self, inferences: IntArray) -> BoolArray:
        """Which of these put points on one line, in one plane or at one position?"""
        kinds = _INCIDENCES_IN_SPACE if self.figure.is_solid else _INCIDENCES_IN_PLANE
        by_block = [layout_of(form).conclusion.pattern.group in kinds for form, _ in self._blocks]
        return np.array(by_block, bool)[self._block_of[inferences]]

    def _match_forms(
        self, forms: Sequence[Form], earlier: "InferenceNetwork | None"
    ) -> list[InstanceBlock]:
        """The usable instances of the forms, apart from those that the earlier network has."""
        blocks = []
        for form in forms:
            first_new_point = 0
            if earlier and form in earlier._forms:
                first_new_point = len(earlier.figure.points)
            if first_new_point == len(self.figure.points):
                continue
            rows = instances_of(form, self.encoding, self.task.deadline)
            if first_new_point:
                rows = rows[rows.max(1) >= first_new_point]
            if len(rows):
                rows = self._keep_usable(form, rows)
            if len(rows):
                blocks.append(InstanceBlock(form, rows))
        return blocks

    def _keep_usable(self, form: Form, rows: IntArray) -> IntArray:
        """The instances whose incidences are known, and whose conclusions are worth having."""
        layout, on_line = layout_of(form), self.encoding.on_line
        for a, b, c in layout.collinear:
            rows = rows[on_line[rows[:, a], rows[:, b], rows[:, c]]]
        if self.figure.is_solid:
            for columns in layout.coplanar:
                rows = rows[are_coplanar(self.encoding.planes, rows[:, columns])]
        kind, columns = layout.conclusion.pattern.group, layout.conclusion.columns
        if kind == "collinear":
            rows = rows[~on_line[tuple(rows[:, columns].T)]]
        if kind in ("congruent", "similar") and not self._allows_self_comparison:
            rows = rows[name_two_triangles(rows[:, columns])]
        return rows

    def _select_inferences(
        self, blocks: list[InstanceBlock], key_matrix: IntArray, earlier: "InferenceNetwork | None"
    ) -> IntArray:
        """Keep the cheapest instance of each new clause. Returns their columns of the matrix."""
        conclusions, premises = key_matrix[0], key_matrix[1:]
        useful = ((conclusions != TRUE) & (premises != conclusions).all(0)).nonzero()[0]
        costs: FloatArray = np.zeros(len(conclusions))
        if self.task.tracks_costs:
            costs = instance_costs(blocks, self.knowledge, self.encoding, self.task)
            useful = useful[costs[useful].argsort()]
        hashes, first = np.unique(_hash_clauses(key_matrix)[useful], return_index=True)
        kept = useful[first]
        if earlier and len(kept):
            kept = kept[~np.isin(hashes, earlier._clause_hashes, assume_unique=True)]
        kept.sort()
        self._blocks: list[InstanceBlock] = _select_rows(blocks, kept)
        self.costs = costs[kept]
        return key_matrix[:, kept]

    def _prepend_inferences(self, earlier: "InferenceNetwork", key_matrix: IntArray) -> IntArray:
        """Put the earlier network's inferences first. Returns the key matrix of them all."""
        old_costs = earlier.costs
        if self.task.tracks_costs:
            # A segment that has been drawn since makes what is said of it cheaper.
            old_costs = instance_costs(earlier._blocks, self.knowledge, self.encoding, self.task)
        self._blocks = earlier._blocks + self._blocks
        self.costs = np.concatenate([old_costs, self.costs])
        old = earlier._key_matrix
        merged = np.zeros((max(len(old), len(key_matrix)), len(self.costs)), np.int64)
        merged[: len(old), : old.shape[1]] = old
        merged[: len(key_matrix), old.shape[1] :] = key_matrix
        return merged

    def _number_facts(self, key_matrix: IntArray, other_keys: list[IntArray]) -> None:
        all_keys = np.concatenate([key_matrix.ravel(), *other_keys]).view(np.uint64)
        self.keys, facts = np.unique(all_keys, return_inverse=True)
        facts = facts[: key_matrix.size].reshape(key_matrix.shape)
        self.conclusions, self.premises = facts[0], facts[1:]
        self._block_of, self._row_of = _locate_rows(self._blocks)

    @cached_property
    def _distinct_equations(self) -> list[EquationBlock]:
        return deduplicate(self.equations)

    @cached_property
    def _key_matrix(self) -> IntArray:
        return self.keys[np.vstack([self.conclusions, self.premises])].view(np.int64)

    @cached_property
    def _clause_hashes(self) -> IntArray:
        return _hash_clauses(self._key_matrix)


def _compute_keys(
    batch: KeyBatch, encoding: FactEncoding, blocks: list[InstanceBlock], stated: Sequence[Atom]
) -> tuple[IntArray, IntArray]:
    """The key matrix of the instances, and the keys of the stated atoms.

    The matrix has a column for each instance: the key of its conclusion, then those of its
    premises, padded with `TRUE`. An atom that has no pattern gets `TRUE` too.
    """
    starts = []  # [block][slot]: where the keys of that statement start in the batch
    for form, rows in blocks:
        layout = layout_of(form)
        slots = (layout.conclusion, *layout.premises)
        starts.append([batch.request(slot.pattern, rows[:, slot.columns]) for slot in slots])
    position_of = {
        atom: batch.request(pattern, np.array([encoding.number_names(pattern.names)]))
        for atom in stated
        if (pattern := pattern_of(atom))
    }
    keys = np.append(batch.compute(), TRUE)
    padding = len(keys) - 1  # where TRUE is
    height = max([2, *map(len, starts)])
    padded_starts = np.array([row + [padding] * (height - len(row)) for row in starts], np.intp)
    block_of, row_of = _locate_rows(blocks)
    positions = padded_starts.reshape(-1, height).T[:, block_of] + row_of
    stated_keys = keys[[position_of.get(atom, padding) for atom in stated]]
    return keys[np.minimum(positions, padding)], stated_keys


def _locate_rows(blocks: list[InstanceBlock]) -> tuple[IntArray, IntArray]:
    """With the rows of all the blocks numbered in turn: the block of each, and its row there."""
    row_counts = np.array([len(block.rows) for block in blocks], np.intp)
    return expand_ranges(np.zeros_like(row_counts), row_counts)


def _select_rows(blocks: list[InstanceBlock], kept: IntArray) -> list[InstanceBlock]:
    """The blocks with only the `kept` rows, which are numbered through all blocks and ascend."""
    starts = np.cumsum([0, *(len(block.rows) for block in blocks)])
    cuts = pairwise(kept.searchsorted(starts).tolist())
    return [
        InstanceBlock(form, rows[kept[low:high] - start])
        for (form, rows), start, (low, high) in zip(blocks, starts.tolist(), cuts, strict=False)
        if low < high
    ]


def _hash_clauses(key_matrix: IntArray) -> IntArray:
    """A hash of each column, which ignores the padding and the order of the premises."""
    conclusions, premises = key_matrix[0], key_matrix[1:]
    return conclusions * 3 + np.where(premises != TRUE, hash_codes(premises), 0).sum(0)


def _allows_self_comparison(task: SearchTask, targets: Sequence[Atom]) -> bool:
    """May a triangle be compared with itself, as in △ABC ≅ △ACB?

    That is sound, but it baffles students. So it is kept for a goal of that sort, and for the last
    resort (directed angles) when the base angles theorem is barred.
    """
    if "directed" in task.kinds and RULES["base angles"] not in task.allowed:
        return True
    return any(
        isinstance(target, Fact) and len(target.points) == 6 and len(set(target.points)) == 3
        for target in targets
    )


def known_atoms(knowledge: Knowledge) -> list[Atom]:
    """What is known, as statements that can be facts of a network.

    Collinearity is not among them, since it is built into the encoding.
    """
    atoms: list[Atom] = []
    for known in knowledge.by_key.values():
        match known.atom:
            case Equation():
                atoms.append(known.atom)
            case Fact(kind) if kind in KINDS and kind != "meet":
                atoms.append(known.atom)
    for circle in knowledge.incidence.circles:
        points = sorted(circle.points)
        quadruples = islice(combinations(points, 4), _MAX_FACTS_PER_CIRCLE)
        atoms += [Fact("concyclic", quadruple) for quadruple in quadruples]
        for centre in circle.centres:
            atoms += [Fact("radii", (centre, *pair)) for pair in combinations(points, 2)]
    return atoms
