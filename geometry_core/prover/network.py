"""The rule instances of a figure as a network: numbered facts, and inferences among them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from geometry_core.figure.measure import Value
from geometry_core.kernel.knowledge import Knowledge
from geometry_core.kernel.rule import Form, Rule
from geometry_core.kernel.rules import CHAPTERS, RULES
from geometry_core.kernel.step import Instance
from geometry_core.language.kinds import KINDS, POSITION_KINDS, pick
from geometry_core.language.parts import segments
from geometry_core.language.statements import (
    Atom,
    Equation,
    Fact,
    Inequality,
    points_of,
)
from geometry_core.prover.coding import Coding, is_kind, scrambled, unpacked
from geometry_core.prover.deadline import Deadline
from geometry_core.prover.instances import forms_for, instances_of
from geometry_core.prover.matching import spread
from geometry_core.prover.shapes import MIXED, RATIOS, Shape, shape_of

TRUE = 0  # the code, and the number, of a fact that needs no proof
_TACIT_COST = 0.02
_UNDRAWN_COST = 0.22
_DENOMINATORS = np.array([1, 2, 3, 4, 5, 9, 16, 25, 36, 49, 64])
_CHAPTER_NUMBER = {rule: n for n, rules in enumerate(CHAPTERS.values()) for rule in rules}
_LINE_KINDS = {"collinear": "012", "between": "012", "on_ray": "012", "meet": "012 034"}
_ADDING = next(f for f in RULES["adding directed angles"].forms if len(f.variables) == 6)


@dataclass(frozen=True)
class Task:
    """What stays the same throughout one search."""

    allowed: frozenset[Rule]
    drawn: frozenset[frozenset[str]]
    deadline: Deadline
    areas: bool = False
    directed: bool = False
    mixed: bool = False  # also combine sums, squares and products of lengths with each other


@dataclass(frozen=True)
class Terms:
    """Equations of one shape: the codes of their quantities, and the weights."""

    keys: Value
    shape: Shape
    codes: Value
    weights: Value


@dataclass(frozen=True)
class _Block:
    form: Form
    rows: Value
    premises: list[Value]
    conclusion: Value
    cost: Value


class Network:
    def __init__(self, knowledge: Knowledge, targets: Sequence[Atom], task: Task) -> None:
        self.knowledge, self.task, self.figure = knowledge, task, knowledge.figure
        self.coding = Coding(knowledge.naming, task.directed)
        self.terms: list[Terms] = []
        self._stroked = self._strokes()
        self._mirrors = task.directed or any(
            isinstance(t, Fact) and len(t.points) == 6 and len(set(t.points)) == 3 for t in targets
        )
        self.blocks = [
            block
            for form in forms_for(task.allowed, task.areas, task.directed)
            if len(rows := instances_of(form, self.figure, task.deadline))
            and (block := self._block(form, rows))
        ]
        known = {self.key(atom): atom for atom in reversed(self._known_atoms())}
        wanted = [self.key(target) for target in targets]
        if task.directed and _ADDING.rule in task.allowed:
            self.blocks += filter(None, [self._block(_ADDING, self._transversals())])
        bridges = self._constant_ratios()
        self._number(np.array([TRUE, *known, *wanted], np.int64), bridges)
        self.known = {int(self.number(key)): atom for key, atom in known.items()}
        self.targets = [int(self.number(key)) for key in wanted]
        self.wanted = np.zeros(len(self.keys), bool)
        self.wanted[self.premises] = self.wanted[self.targets] = True
        self.wanted[self.number(bridges)] = True

    def number(self, keys: Value) -> Value:
        return np.searchsorted(self.keys, np.asarray(keys, np.int64).view(np.uint64))

    def instance(self, inference: int) -> Instance:
        block = self.blocks[self._block_of[inference]]
        row = block.rows[self._row_of[inference]]
        return Instance(block.form, tuple(self.figure.points[number] for number in row))

    def form(self, inference: int) -> Form:
        return self.blocks[self._block_of[inference]].form

    def key(self, atom: Atom) -> int:
        columns = {name: np.array([self.figure.index[name]]) for name in points_of(atom)}
        return int(self._keys(atom, columns, 1)[0])

    def _known_atoms(self) -> list[Atom]:
        found: list[Atom] = []
        for item in self.knowledge.by_key.values():
            atom = item.atom
            if isinstance(atom, Equation) or (isinstance(atom, Fact) and atom.kind in KINDS):
                found.append(atom)
        for circle in self.knowledge.incidence.circles:
            points = sorted(circle.points)
            found += [Fact("concyclic", four) for four in combinations(points, 4)]
            found += [
                Fact("radii", (o, *two)) for o in circle.centres for two in combinations(points, 2)
            ]
        return found

    def _strokes(self) -> Value:
        """Which pairs of points are on a drawn line."""
        index, line = self.figure.index, self.coding.line
        pairs = [[index[name] for name in pair] for pair in self.task.drawn if len(pair) == 2]
        return np.isin(line, [line[a, b] for a, b in pairs])

    def _price(self, rule: Rule) -> float:
        """Earlier chapters are cheaper, and a circle that nobody has drawn is dear."""
        is_far_fetched = rule in CHAPTERS["Circles"] and not self.knowledge.incidence.circles
        return rule.cost + 0.02 * _CHAPTER_NUMBER.get(rule, 0) + 1.5 * is_far_fetched

    def _block(self, form: Form, rows: Value) -> _Block | None:
        needed, conclusion = [], form.conclusion
        for premise in form.premises:
            if isinstance(premise, Fact) and premise.kind in _LINE_KINDS:
                for line in pick(premise.points, _LINE_KINDS[premise.kind]):
                    rows = rows[
                        self.coding.in_line(*(rows[:, form.variables.index(p)] for p in line))
                    ]
            elif isinstance(premise, Fact) and premise.kind == "radii":
                centre, first, *others = premise.points
                needed += [Fact("radii", (centre, first, other)) for other in others]
            else:
                needed.append(premise)
        if isinstance(conclusion, Fact) and conclusion.kind in _LINE_KINDS:
            rows = rows[
                ~self.coding.in_line(*(rows[:, form.variables.index(p)] for p in conclusion.points))
            ]
        if isinstance(conclusion, Fact) and conclusion.kind in ("congruent", "similar"):
            # A triangle compared with itself turned over is sound, but baffles a student.
            both = np.sort(
                rows[:, [form.variables.index(p) for p in conclusion.points]].reshape(-1, 2, 3)
            )
            rows = rows[(both[:, 0] != both[:, 1]).any(1) | self._mirrors]
        if not len(rows):
            return None
        columns = dict(zip(form.variables, rows.T, strict=True))
        is_tacit = form.role in ("means", "unfolds") and not self.knowledge.strict
        cost = np.full(len(rows), _TACIT_COST if is_tacit else self._price(form.rule))
        for a, b in {tuple(sorted(p)) for atom in (*needed, conclusion) for p in segments(atom)}:
            cost += ~self._stroked[columns[a], columns[b]] * (0 if is_tacit else _UNDRAWN_COST)
        # Among spellings, the one with the earliest points reads best.
        cost += rows @ np.linspace(1.2e-4, 1e-4, rows.shape[1]) / rows.shape[1]
        premises = [self._keys(premise, columns, len(rows)) for premise in needed]
        return _Block(form, rows, premises, self._keys(conclusion, columns, len(rows)), cost)

    def _keys(self, atom: Atom, columns: dict[str, Value], count: int) -> Value:
        if isinstance(atom, Inequality) or (isinstance(atom, Fact) and atom.kind in POSITION_KINDS):
            return np.zeros(count, np.int64)
        if isinstance(atom, Fact):
            return self._fact_keys(atom.kind, [columns[name] for name in atom.points])
        shape = shape_of(atom)
        codes = np.zeros((count, len(shape.quantities)), np.int64)
        weights = np.tile(np.array(shape.weights), (count, 1))
        for place, (kind, names) in enumerate(shape.quantities):
            if kind == "letter":
                codes[:, place] = self.coding.letter(names[0])
            else:
                codes[:, place], signs = self.coding.quantity(kind, [columns[n] for n in names])
                weights[:, place] *= signs
        return self._equation_keys(shape, codes, weights * (codes != 0))

    def _equation_keys(self, shape: Shape, codes: Value, weights: Value) -> Value:
        hashes = scrambled(codes + shape.family * 2**56)
        if shape.family == MIXED:
            hashes = scrambled(hashes + np.arange(codes.shape[1]))
        keys = abs((hashes * _whole(weights)).sum(1))
        self.terms.append(Terms(keys, shape, codes, weights))
        return keys

    def _fact_keys(self, kind: str, columns: list[Value]) -> Value:
        keys, point = self.coding.fact(kind, columns), self.coding.point
        if kind in ("concyclic", "radii", "coincide"):
            for a, b in combinations(columns, 2):
                keys = keys * (point[a] != point[b])
        elif kind in _LINE_KINDS and len(columns) == 3:
            keys = keys * ~self.coding.in_line(*columns)
        return keys

    def _transversals(self) -> Value:
        """Rows that split a directed angle, between lines with no named meeting, at a third line."""
        codes = np.unique(np.concatenate([terms.codes.ravel() for terms in self.terms]))
        rows = []
        for a, b, c, d in zip(*unpacked(codes[is_kind(codes, "directed")], 4), strict=True):
            first, second = self.coding.on_line[a, b], self.coding.on_line[c, d]
            if not (first & second).any():
                ends = ((p, q) for p in first.nonzero()[0] for q in second.nonzero()[0])
                rows += [(a, b, p, q, c, d) for p, q in ends if not self.figure.together[p, q]]
        return np.array(rows, np.intp).reshape(-1, 6)

    def _constant_ratios(self) -> Value:
        """Lengths and areas with a simple value or ratio. These facts link the metric tables."""
        found = [terms.codes.ravel() for terms in self.terms]
        codes = np.unique(np.concatenate([np.zeros(1, np.int64), *found]))
        codes = codes[is_kind(codes, "length") | is_kind(codes, "area") | (codes == 0)]
        values = self.coding.measured(codes)
        codes, values = codes[values.min(0) > 1e-9], np.log(values[:, values.min(0) > 1e-9])
        drift = np.sin(np.arange(1, len(values))) @ (values[1:] - values[0])
        order = drift.argsort()
        first, last = (
            np.arange(1, len(order) + 1),
            np.searchsorted(drift[order], drift[order] + 1e-11),
        )
        a, b = (order[side] for side in spread(first, np.maximum(first, last)))
        squares = np.exp(2 * abs(values[0, a] - values[0, b]))[:, None] * _DENOMINATORS
        is_simple = ((abs(squares - np.rint(squares)) < 1e-9 * squares) & (squares < 2e3)).any(1)
        keep = is_simple | (codes[a] == 0) | (codes[b] == 0)
        pairs = np.stack([codes[a[keep]], codes[b[keep]]], axis=1)
        shape = Shape(RATIOS, (), (1.0, -1.0), {})
        return self._equation_keys(shape, pairs, np.array([1.0, -1.0]) * (pairs != 0))

    def _number(self, extra: Value, bridges: Value) -> None:
        """Number the facts, and keep the cheapest of the inferences that do the same."""
        sizes = [len(block.rows) for block in self.blocks]
        width = max((len(block.premises) for block in self.blocks), default=0) + 1
        keys = np.zeros((sum(sizes), width), np.int64)
        for block, start in zip(self.blocks, np.cumsum([0, *sizes]), strict=False):
            for place, column in enumerate([block.conclusion, *block.premises]):
                keys[start : start + len(column), place] = column
        cost = np.concatenate([np.zeros(0), *(block.cost for block in self.blocks)])
        useful = ((keys[:, 0] != TRUE) & (keys[:, 1:] != keys[:, :1]).all(1)).nonzero()[0]
        useful = useful[cost[useful].argsort(kind="stable")]
        signature = keys[useful, 0] * 3 + scrambled(keys[useful, 1:]).sum(1)
        kept = useful[np.unique(signature, return_index=True)[1]]
        self.keys = np.unique(np.concatenate([keys[kept].ravel(), extra, bridges]).view(np.uint64))
        numbers = self.number(keys[kept])
        self.conclusions, self.premises, self.costs = numbers[:, 0], numbers[:, 1:], cost[kept]
        self._block_of = np.repeat(np.arange(len(sizes)), sizes)[kept]
        kinds = [getattr(block.form.conclusion, "kind", "") for block in self.blocks]
        self.renames = np.isin(kinds, [*_LINE_KINDS, "coincide"])[self._block_of]
        self._row_of = kept - np.cumsum([0, *sizes])[self._block_of]


def _whole(weights: Value) -> Value:
    """Whole weights stay as they are, so that equal terms add up or cancel in a key."""
    is_whole = abs(weights - np.rint(weights)) < 1e-9
    return np.rint(np.where(is_whole, weights, weights * 1e6)).astype(np.int64)
