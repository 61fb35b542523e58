"""The rule instances of a figure as a network: numbered facts, and inferences among them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import combinations, islice, pairwise
from typing import Literal, NamedTuple

import numpy as np

from geometry_core.geometry.kernel.incidence import flat_part
from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.kernel.rule import Form, Rule
from geometry_core.geometry.kernel.step import Instance
from geometry_core.geometry.matching.equation_shapes import RATIOS, Shape
from geometry_core.geometry.matching.figure_index import are_within, spread
from geometry_core.geometry.prover.fact_encoding import FactEncoding, is_kind, scrambled
from geometry_core.geometry.prover.instances import STRUCTURAL, instances_of
from geometry_core.geometry.prover.statement_keys import (
    KeyBatch,
    Pattern,
    Terms,
    pattern_of,
    pieces,
    without_repeats,
)
from geometry_core.geometry.rules import CHAPTERS, RULES
from geometry_core.geometry.semantics.evaluation import Value
from geometry_core.geometry.terms.kinds import DIMENSIONS, KINDS, kinds_in
from geometry_core.geometry.terms.statements import Atom, Equation, Expression, Fact
from geometry_core.protocol.deadline import Deadline

Blocks = list[tuple[Form, Value]]  # instances, as rows of point numbers
TRUE = 0  # the key, and the number, of a fact that needs no proof
_RENAMING_IN_SPACE = ("collinear", "coincide", "coplanar", "parallel", "parallelogram")
_TACIT_COST = 0.02
_UNDRAWN_COST = 0.22
_DENOMINATORS = np.array([1, 2, 3, 4, 5, 9, 16, 25, 36, 49, 64])
_CHAPTER_NUMBER = {rule: n for n, rules in enumerate(CHAPTERS.values()) for rule in rules}


@dataclass(frozen=True)
class SearchTask:
    """What stays the same throughout one search."""

    allowed: frozenset[Rule]
    drawn: frozenset[frozenset[str]]
    deadline: Deadline
    kinds: frozenset[str] = frozenset()  # of fact and quantity, beyond the everyday ones
    lifted: bool = False  # write every angle as a directed one
    # Whether sums, squares and products of lengths may be combined with each other, and for what.
    mixing: Literal["never", "goal", "anything"] = "never"
    for_experts: bool = False  # who know directed angles, and mind a long proof less
    priced: bool = True  # else it is asked only whether a fact follows, not at what cost

    def about(self, knowledge: Knowledge, *more: Atom | Expression) -> "SearchTask":
        """For the kinds of fact and quantity that are known, or are in these."""
        kinds = kinds_in(*more, *(item.atom for item in knowledge.written))
        return replace(self, kinds=kinds | ({"solid"} if knowledge.figure.is_solid else set()))

    @property
    def by_directions(self) -> bool:
        return "solid" not in self.kinds and all(RULES[name] in self.allowed for name in STRUCTURAL)


class _Layout(NamedTuple):
    """Where a form's statements are in its rows. The conclusion comes first."""

    slots: list[tuple[Pattern, list[int]]]
    premises: list[Atom]  # of the slots after the first
    in_line: list[list[int]]  # premises that must be known from the start
    in_plane: list[list[int]]  # likewise, in a solid
    segments: tuple[list[int], list[int]]
    spelling: Value


@cache
def layout_of(form: Form) -> _Layout:
    slots, said, in_line, drawn = [], [], [], set()
    for place, atom in enumerate([form.conclusion, *(p for a in form.premises for p in pieces(a))]):
        pattern = pattern_of(atom)
        assert pattern
        columns = [form.variables.index(name) for name in pattern.names]
        if place and pattern.group == "collinear":
            in_line.append(columns)
        elif not place or pattern.group != "coplanar":
            slots.append((pattern, columns))
            said.append(atom)
            drawn |= {tuple(sorted(columns[end] for end in ends)) for ends in pattern.segments}
    starts, ends = ([pair[side] for pair in sorted(drawn)] for side in (0, 1))
    # Among spellings, the one with the earliest points reads best.
    spelling = np.linspace(1.2e-4, 1e-4, len(form.variables)) / len(form.variables)
    flat = (*form.flat, *(p for p in form.premises if isinstance(p, Fact) and p.kind == "coplanar"))
    # A premise such as a parallel puts its own points in one plane, as soon as it is shown.
    own = [set(fact.points) for fact in map(flat_part, form.premises) if fact]
    flat = tuple(fact for fact in flat if not any(set(fact.points) <= points for points in own))
    in_plane = [[form.variables.index(name) for name in fact.points] for fact in flat]
    return _Layout(slots, said[1:], in_line, in_plane, (starts, ends), spelling)


class Network:
    """One that extends an `earlier` network keeps its inferences, under the same numbers."""

    keys: Value  # of the facts, in order
    conclusions: Value
    premises: Value  # a column for each inference, filled up with TRUE

    def __init__(
        self,
        knowledge: Knowledge,
        coding: FactEncoding,
        forms: Sequence[Form],
        task: SearchTask,
        known: Sequence[Atom] = (),
        targets: Sequence[Atom] = (),
        earlier: "Network | None" = None,
    ) -> None:
        self.knowledge, self.coding, self.task = knowledge, coding, task
        self.figure, self._forms = knowledge.figure, frozenset(forms)
        self._mirrors = _needs_mirrors(task, targets)
        batch = KeyBatch(coding)
        blocks = [(form, rows) for form in forms if len(rows := self._rows(form, earlier))]
        starts = [
            [batch.ask(pattern, rows[:, columns]) for pattern, columns in layout_of(form).slots]
            for form, rows in blocks
        ]
        stated = {
            atom: batch.ask(pattern, np.array([coding.numbers(pattern.names)]))
            for atom in (*known, *targets)
            if (pattern := pattern_of(atom))
        }
        answers = np.append(batch.answers(), TRUE)
        # They come last, so that each equation keeps the spelling that its table knows.
        old_terms = earlier.distinct_terms if earlier else []
        bridges = self._constant_ratios(batch, old_terms) if known or targets else answers[:0]
        self.terms: list[Terms] = [*batch.terms, *old_terms]
        named = answers[[stated.get(atom, -1) for atom in (*known, *targets)]]
        extra = np.concatenate([answers[-1:], named, bridges])
        self._number(blocks, _key_matrix(blocks, answers, starts), extra, earlier)
        numbers = self.number(named).tolist()
        self.known = dict(zip(numbers[: len(known)][::-1], known[::-1], strict=True))
        self.targets = dict(zip(targets, numbers[len(known) :], strict=True))
        self.wanted = np.zeros(len(self.keys), bool)
        self.wanted[self.premises] = self.wanted[self.number(bridges)] = True
        self.wanted[numbers] = True

    def leads_to(
        self,
        knowledge: Knowledge,
        coding: FactEncoding,
        forms: Sequence[Form],
        task: SearchTask,
        targets: Sequence[Atom],
    ) -> bool:
        """Does all that follows here follow there too, and at no greater cost?"""
        mine = self.task
        return (
            (mine.allowed, mine.lifted, mine.priced) == (task.allowed, task.lifted, task.priced)
            and mine.mixing in ("never", task.mixing)
            and mine.drawn <= task.drawn
            and self._mirrors == _needs_mirrors(task, targets)
            and self._forms <= set(forms)
            and {k.atom for k in self.knowledge.written} <= {k.atom for k in knowledge.written}
            and coding.agrees_with(self.coding)
        )

    @cached_property
    def distinct_terms(self) -> list[Terms]:
        return without_repeats(self.terms)

    def number(self, keys: Value) -> Value:
        return self.keys.searchsorted(keys.view(np.uint64))

    def numbers_of(self, keys: Value) -> tuple[Value, Value]:
        """The numbers of keys that may not be here, and which of them are."""
        numbers = np.minimum(self.number(keys), len(self.keys) - 1)
        return numbers, self.keys[numbers] == keys.view(np.uint64)

    def form(self, inference: int) -> Form:
        return self._blocks[self._block_of[inference]][0]

    def instance(self, inference: int) -> Instance:
        form, rows = self._blocks[self._block_of[inference]]
        row = rows[self._row_of[inference]].tolist()
        return Instance(form, tuple(self.figure.points[number] for number in row))

    def renames(self, inferences: Value) -> Value:
        """Which of these put points in line or at one spot, and so change the names of angles?"""
        groups = [layout_of(form).slots[0][0].group for form, _ in self._blocks]
        renaming = _RENAMING_IN_SPACE if self.figure.is_solid else ("collinear", "coincide")
        flags = np.array([group in renaming for group in groups], bool)
        return flags[self._block_of[inferences]]

    def _rows(self, form: Form, earlier: "Network | None") -> Value:
        since = len(earlier.figure.points) if earlier and form in earlier._forms else 0
        if since == len(self.figure.points):
            return ()
        rows = instances_of(form, self.coding, self.task.deadline)
        rows = rows[rows.max(1) >= since] if since else rows
        if not len(rows):
            return rows
        layout = layout_of(form)
        for a, b, c in layout.in_line:
            rows = rows[self.coding.on_line[rows[:, a], rows[:, b], rows[:, c]]]
        for columns in layout.in_plane if self.figure.is_solid else ():
            rows = rows[are_within(self.coding.planes, rows[:, columns])]
        pattern, columns = layout.slots[0]
        if pattern.group == "collinear":
            rows = rows[~self.coding.on_line[tuple(rows[:, columns].T)]]
        if pattern.group in ("congruent", "similar") and not self._mirrors:
            # A triangle compared with itself turned over is sound, but baffles a student.
            corners = 1 << rows[:, columns]
            rows = rows[corners[:, :3].sum(1) != corners[:, 3:].sum(1)]
        return rows

    def _costs(self, blocks: Blocks) -> Value:
        index, line = self.figure.index, self.coding.line
        pairs = [[index[name] for name in pair] for pair in self.task.drawn if len(pair) == 2]
        undrawn = ~np.isin(line, [line[a, b] for a, b in pairs]) * _UNDRAWN_COST
        has_circles = bool(self.knowledge.incidence.circles)
        costs = [np.zeros(0)]
        for form, rows in blocks:
            layout = layout_of(form)
            if form.role in ("means", "unfolds") and not self.knowledge.strict:
                costs.append(_TACIT_COST + rows @ layout.spelling)
            else:
                starts, ends = layout.segments
                extra = undrawn[rows[:, starts], rows[:, ends]].sum(1) + rows @ layout.spelling
                costs.append(_price(form, has_circles, self.task.lifted) + extra)
        return np.concatenate(costs)

    def _constant_ratios(self, batch: KeyBatch, old_terms: list[Terms]) -> Value:
        """Sizes with a simple value or ratio. These facts link the metric tables."""
        found = [terms.codes.ravel() for terms in (*batch.terms, *old_terms) if terms.shape.family]
        codes = np.unique(np.concatenate([np.zeros(1, np.int64), *found]))
        codes = codes[np.any([codes == 0, *(is_kind(codes, kind) for kind in DIMENSIONS)], 0)]
        values = self.coding.measured(codes)
        codes, values = codes[values.min(0) > 1e-9], np.log(values[:, values.min(0) > 1e-9])
        drift = np.sin(np.arange(1, len(values))) @ (values[1:] - values[0])
        order = drift.argsort()
        first, last = np.arange(1, len(order) + 1), drift[order].searchsorted(drift[order] + 1e-11)
        a, b = (order[side] for side in spread(first, np.maximum(first, last)))
        squares = np.exp(2 * abs(values[0, a] - values[0, b]))[:, None] * _DENOMINATORS
        is_simple = ((abs(squares - np.rint(squares)) < 1e-9 * squares) & (squares < 2e3)).any(1)
        keep = is_simple | (codes[a] == 0) | (codes[b] == 0)
        pairs = np.stack([codes[a[keep]], codes[b[keep]]], axis=1)
        weights = np.tile([1.0, -1.0], (len(pairs), 1))
        return batch.equation_keys(Shape(RATIOS, (), (1.0, -1.0)), pairs, weights)

    def _number(self, blocks: Blocks, keys: Value, extra: Value, earlier: "Network | None") -> None:
        """Number the facts, and keep the cheapest of the inferences that do the same."""
        useful = ((keys[0] != TRUE) & (keys[1:] != keys[0]).all(0)).nonzero()[0]
        costs = self._costs(blocks) if self.task.priced else np.zeros(keys.shape[1])
        if self.task.priced:
            useful = useful[costs[useful].argsort()]
        signatures, first = np.unique(_signatures(keys)[useful], return_index=True)
        kept = useful[first]
        if earlier and len(kept):
            kept = kept[~np.isin(signatures, earlier._signatures, assume_unique=True)]
        kept.sort()
        self._blocks: Blocks = _only(blocks, kept)
        self.costs, keys = costs[kept], keys[:, kept]
        if earlier:
            old = earlier._key_matrix
            # A segment that the student has drawn makes what is said of it cheaper.
            old_costs = self._costs(earlier._blocks) if self.task.priced else earlier.costs
            self._blocks = earlier._blocks + self._blocks
            self.costs = np.concatenate([old_costs, self.costs])
            both = np.zeros((max(len(old), len(keys)), len(self.costs)), np.int64)
            both[: len(old), : old.shape[1]], both[: len(keys), old.shape[1] :] = old, keys
            keys, extra = both, np.concatenate([extra, earlier.keys.view(np.int64)])
        every = np.concatenate([keys.ravel(), extra]).view(np.uint64)
        self.keys, numbers = np.unique(every, return_inverse=True)
        numbers = numbers[: keys.size].reshape(keys.shape)
        self.conclusions, self.premises = numbers[0], numbers[1:]
        sizes = np.array([len(rows) for _, rows in self._blocks], np.intp)
        self._block_of, self._row_of = spread(np.zeros_like(sizes), sizes)

    @cached_property
    def _key_matrix(self) -> Value:
        return self.keys[np.vstack([self.conclusions, self.premises])].view(np.int64)

    @cached_property
    def _signatures(self) -> Value:
        return _signatures(self._key_matrix)


def _key_matrix(blocks: Blocks, answers: Value, starts: list[list[int]]) -> Value:
    """A column for each instance: the key of its conclusion, then those of its premises."""
    sizes = np.array([len(rows) for _, rows in blocks], np.intp)
    width = max([2, *map(len, starts)])
    padded = np.array([row + [len(answers)] * (width - len(row)) for row in starts], np.intp)
    block_of, row_of = spread(np.zeros_like(sizes), sizes)
    places = padded.reshape(-1, width).T[:, block_of] + row_of
    return answers[np.minimum(places, len(answers) - 1)]


def _signatures(keys: Value) -> Value:
    return keys[0] * 3 + (scrambled(keys[1:]) * (keys[1:] != TRUE)).sum(0)


def _only(blocks: Blocks, kept: Value) -> Blocks:
    starts = np.cumsum([0, *(len(rows) for _, rows in blocks)])
    cuts = pairwise(kept.searchsorted(starts).tolist())
    return [
        (form, rows[kept[low:high] - start])
        for (form, rows), start, (low, high) in zip(blocks, starts.tolist(), cuts, strict=False)
        if low < high
    ]


def _needs_mirrors(task: SearchTask, targets: Sequence[Atom]) -> bool:
    return ("directed" in task.kinds and RULES["base angles"] not in task.allowed) or any(
        isinstance(t, Fact) and len(t.points) == 6 and len(set(t.points)) == 3 for t in targets
    )


@cache
def _price(form: Form, has_circles: bool, lifted: bool) -> float:
    """Early chapters are cheap. A circle that nobody has drawn is dear, as is a new notation."""
    rule = form.rule
    is_far_fetched = rule in CHAPTERS["Circles"] and not has_circles
    is_foreign = form.role == "directed" and not lifted
    return rule.cost + 0.02 * _CHAPTER_NUMBER.get(rule, 0) + 1.5 * is_far_fetched + 3 * is_foreign


def known_atoms(knowledge: Knowledge) -> list[Atom]:
    found: list[Atom] = [
        atom
        for item in knowledge.by_key.values()
        if isinstance(atom := item.atom, Equation)
        or (isinstance(atom, Fact) and atom.kind in KINDS and atom.kind != "meet")
    ]
    for circle in knowledge.incidence.circles:
        points = sorted(circle.points)
        found += [Fact("concyclic", four) for four in islice(combinations(points, 4), 2_000)]
        found += [
            Fact("radii", (o, *two)) for o in circle.centres for two in combinations(points, 2)
        ]
    return found
