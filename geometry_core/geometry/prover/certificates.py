"""The equations, known or one rule away, that add up most cheaply to a wanted one.

The closure reasons about angles through the directions of lines, where sums of angles and
straight lines are invisible. Here they are put back, each as an instance of its rule.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise

import numpy as np

from geometry_core.geometry.kernel.step import Instance
from geometry_core.geometry.matching.cheapest_combination import cheapest_combination
from geometry_core.geometry.prover.closure import BY_ALGEBRA, Closure
from geometry_core.geometry.prover.equation_vectors import (
    Vectors,
    collect_like_terms,
    stacked,
    vectors_of,
)
from geometry_core.geometry.prover.fact_encoding import between_lines, is_kind, line_ends, unpacked
from geometry_core.geometry.prover.instances import forms_for, is_structural
from geometry_core.geometry.prover.linear_tables import LinearTable
from geometry_core.geometry.prover.network import Network
from geometry_core.geometry.rules import RULES
from geometry_core.geometry.semantics.evaluation import Value

Vector = dict[int, float]  # the weight of each quantity's code
_SMALL_FIGURE = 9
_ADDING = RULES["adding directed angles"]


@dataclass(frozen=True)
class Ingredient:
    terms: Vector
    fact: int | None = None  # in the closure's network
    inference: int | None = None  # None when it is known, or comes from another table
    identity: Instance | None = None  # for one that needs no premise to be proved


@dataclass(frozen=True)
class Certificate:
    family: int
    wanted: Vector
    ingredients: list[Ingredient]
    is_lifted: bool = False  # into directed angles


def terms_of(codes: Value, weights: Value) -> Vector:
    terms: Vector = {}
    for code, weight in zip(codes.tolist(), weights.tolist(), strict=True):
        terms[code] = terms.get(code, 0.0) + weight
    return {code: weight for code, weight in terms.items() if code and abs(weight) > 1e-9}


def _point_sets(codes: Value) -> Value:
    """For each row, the points of its angles, as bits."""
    bits = [(1 << np.maximum(points, 0)) * (points >= 0) for points in unpacked(codes, 4)]
    return np.bitwise_or.reduce(
        (bits[0] | bits[1] | bits[2] | bits[3]) * ~is_kind(codes, "letter"), axis=1
    )


class Certifier:
    def __init__(self, closure: Closure) -> None:
        self.closure, self.network = closure, closure.network

    def certificate(self, fact: int, proved: set[int]) -> Certificate | None:
        """Only what costs less than the fact is drawn on. What is `proved` is nearly free."""
        table = self.closure.tables[BY_ALGEBRA - self.closure.source[fact]]
        price, inference = self._prices(table, fact, proved)
        offer = _Offer(table, (price[table.vectors.facts] < np.inf).nonzero()[0], price, inference)
        target = table.row_of[fact : fact + 1]
        if not table.by_directions:
            return offer.combined(target, offer.rows)
        recipe = np.array(table.basis, np.intp)[abs(table.recipes(target)[0]) > 1e-6]
        involved = table.vectors.codes[np.concatenate([recipe, target])]
        is_identity = not len(recipe)
        needs_lifting = is_kind(involved[-1], "directed").any() or (
            self.network.task.lifted and not is_identity
        )
        found = None if needs_lifting else self._in_ordinary_angles(offer, target, involved)
        return found or self._in_directed_angles(offer, target, involved)

    def _prices(self, table: LinearTable, fact: int, proved: set[int]) -> tuple[Value, Value]:
        closure, network = self.closure, self.network
        cost = np.where(closure.cost < closure.cost[fact], closure.cost, np.inf)
        cost[list(proved)] = 0
        offers = network.costs + cost[network.premises].sum(0)
        usable = ((offers < np.inf) & (table.row_of[network.conclusions] >= 0)).nonzero()[0]
        usable = usable[(-offers[usable]).argsort(kind="stable")]
        price, inference = np.full(len(cost), np.inf), np.full(len(cost), -1)
        price[network.conclusions[usable]] = offers[usable]
        inference[network.conclusions[usable]] = usable
        is_foreign = (closure.source < 0) & (closure.source != closure.source[fact])
        ready = ((cost == 0) | is_foreign) & (cost <= price)
        price[ready], inference[ready] = cost[ready], -1
        return price + 0.3, inference

    @cached_property
    def _identities(self) -> tuple[Network, Vectors, Value, Value] | None:
        """Every angle sum, split angle and straight line: the cheapest instance of each."""
        network = self.network
        forms = [f for f in forms_for(network.task.allowed, frozenset()) if is_structural(f)]
        if len(network.figure.points) > _SMALL_FIGURE:
            forms = [form for form in forms if form.rule.cost <= 1.2]
        structure = Network(network.knowledge, network.coding, forms, network.task)
        if not len(structure.costs):
            return None
        order, inference = (-structure.costs).argsort(), np.zeros(len(structure.keys), np.intp)
        inference[structure.conclusions[order]] = order
        vectors = vectors_of(structure)[0]
        return structure, vectors, inference[vectors.facts], _point_sets(vectors.codes)

    def _in_ordinary_angles(
        self, offer: "_Offer", target: Value, involved: Value
    ) -> Certificate | None:
        if self._identities is None:
            return offer.combined(target, offer.rows)
        structure, vectors, inferences, point_sets = self._identities
        is_small = len(self.network.figure.points) <= _SMALL_FIGURE
        outside = 0 if is_small else ~np.bitwise_or.reduce(_point_sets(involved))
        codes = offer.table.vectors.codes[offer.rows]
        rows = offer.rows[~is_kind(codes, "directed").any(1) & (_point_sets(codes) & outside == 0)]
        near = (point_sets & outside == 0).nonzero()[0]
        extra = (
            vectors.codes[near],
            vectors.weights[near],
            structure.costs[inferences[near]] + 0.3,
        )
        multiples = offer.multiples(offer.table.vectors, target, rows, extra)
        if multiples is None:
            return None
        identities = [
            Ingredient(
                terms_of(vectors.codes[i], vectors.weights[i]),
                identity=structure.instance(inferences[i]),
            )
            for i in near[multiples[len(rows) :] != 0]
        ]
        return offer.certificate(
            offer.table.vectors, target, rows[multiples[: len(rows)] != 0], identities
        )

    def _in_directed_angles(
        self, offer: "_Offer", target: Value, involved: Value
    ) -> Certificate | None:
        coding, vectors = self.network.coding, offer.table.vectors
        if _ADDING not in self.network.task.allowed:
            return None
        start, end, signs = coding.arms(vectors.codes)
        codes, flips = between_lines(start, end)
        lifted = Vectors(
            vectors.family, vectors.facts, codes * (signs != 0), vectors.weights * signs * flips
        )
        collect_like_terms(lifted.codes, lifted.weights)
        first, second, is_angle = coding.arms(involved)
        lines = np.unique([first[is_angle != 0], second[is_angle != 0]])
        is_near = np.zeros(coding.line.max() + 1, bool)
        is_near[lines] = True
        fits = np.where(signs != 0, is_near[start] & is_near[end], vectors.codes == 0).all(1)
        rows = offer.rows[fits[offer.rows]]
        sides = np.array(list(combinations(lines.tolist(), 3)), np.int64).reshape(-1, 3)
        triangles, turns = between_lines(sides, np.roll(sides, -1, 1))
        # A chord of a longer cycle is needed from one line only.
        useful = (np.isin(triangles, lifted.codes[np.append(rows, target)]).sum(1) >= 2) | (
            sides[:, 0] == lines[:1]
        )
        extra = (triangles[useful], turns[useful] * 1.0, np.full(useful.sum(), 0.7))
        multiples = offer.multiples(lifted, target, rows, extra)
        if multiples is None:
            return None
        flow: dict[tuple[int, int], float] = {}
        amounts = multiples[len(rows) :]
        for three, amount in zip(
            sides[useful][amounts != 0].tolist(), amounts[amounts != 0], strict=True
        ):
            for a, b in pairwise([*three, three[0]]):
                flow[a, b], flow[b, a] = flow.get((a, b), 0) + amount, flow.get((b, a), 0) - amount
        identities = [self._adding(cycle) for cycle in _cycles(flow)]
        return offer.certificate(
            lifted, target, rows[multiples[: len(rows)] != 0], identities, True
        )

    def _adding(self, cycle: list[int]) -> Ingredient:
        form = next(form for form in _ADDING.forms if len(form.variables) == 2 * len(cycle))
        points = tuple(self.network.figure.points[end] for line in cycle for end in line_ends(line))
        codes, signs = between_lines(np.array(cycle), np.roll(cycle, -1))
        return Ingredient(terms_of(codes, signs * 1.0), identity=Instance(form, points))


@dataclass(frozen=True)
class _Offer:
    """The rows of a table that may be drawn on."""

    table: LinearTable
    rows: Value
    price: Value
    inference: Value

    def multiples(
        self, vectors: Vectors, target: Value, rows: Value, *extra: tuple[Value, Value, Value]
    ) -> Value | None:
        own, wanted = ((vectors.codes[r], vectors.weights[r]) for r in (rows, target))
        codes, weights = stacked(own, *(part[:2] for part in extra), wanted)
        prices = np.concatenate([self.price[vectors.facts[rows]], *(part[2] for part in extra)])
        return cheapest_combination(codes, weights, prices)

    def combined(self, target: Value, rows: Value) -> Certificate | None:
        multiples = self.multiples(self.table.vectors, target, rows)
        if multiples is None:
            return None
        return self.certificate(self.table.vectors, target, rows[multiples != 0], [])

    def certificate(
        self,
        vectors: Vectors,
        target: Value,
        rows: Value,
        identities: list[Ingredient],
        is_lifted: bool = False,
    ) -> Certificate:
        ingredients = []
        for row in rows.tolist():
            fact = int(vectors.facts[row])
            inference = int(self.inference[fact]) if self.inference[fact] >= 0 else None
            ingredients.append(
                Ingredient(terms_of(vectors.codes[row], vectors.weights[row]), fact, inference)
            )
        wanted = terms_of(vectors.codes[target[0]], vectors.weights[target[0]])
        return Certificate(vectors.family, wanted, ingredients + identities, is_lifted)


def _cycles(flow: dict[tuple[int, int], float], longest: int = 5) -> list[list[int]]:
    """A circulation among lines, as cycles. Each is one line of adding directed angles."""
    cycles = []
    while edges := sorted(edge for edge, amount in flow.items() if amount > 1e-7):
        path = list(edges[0])
        while path.count(path[-1]) == 1:
            onward = [b for a, b in edges if a == path[-1]]
            path.append(
                max(
                    onward, key=lambda line: (line in path, path.index(line) if line in path else 0)
                )
            )
        loop = path[path.index(path[-1]) :]
        amount = min(flow[edge] for edge in pairwise(loop))
        for a, b in pairwise(loop):
            flow[a, b], flow[b, a] = flow[a, b] - amount, flow[b, a] + amount
        loop.pop()
        while len(loop) > longest:
            cycles.append(loop[:longest])
            loop = [loop[0], *loop[longest - 1 :]]
        cycles.append(loop)
    return cycles
