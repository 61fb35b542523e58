"""Traces a closure back from its goal, into moves that are each one line for a student."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from geometry_core.algebra.consequence import eliminations
from geometry_core.kernel.knowledge import Knowledge, Known
from geometry_core.kernel.rule import Rule
from geometry_core.kernel.rules.basics import ALGEBRA, EARLIER, REFLEXIVE
from geometry_core.kernel.step import MOST_COMBINED, Instance
from geometry_core.language.statements import Atom, Equation, Fact, is_directed
from geometry_core.prover.certificates import Ingredient, certificate, terms_of
from geometry_core.prover.closure import BY_ALGEBRA, Closure
from geometry_core.prover.instances import SAME_CIRCLE
from geometry_core.prover.network import TRUE
from geometry_core.prover.shapes import ANGLES, MIXED, RATIOS, SUMS
from geometry_core.prover.wording import Unwritable, equation_from, equation_of

Vector = dict[int, float]


@dataclass(frozen=True)
class Move:
    statement: Atom
    rule: Rule | None  # None for a fact that is known already, and has only to be said


class Explainer:
    """Raises `Unwritable` where the closure was right but no lines could be found for it."""

    def __init__(self, closure: Closure) -> None:
        self.closure, self.network = closure, closure.network
        self.knowledge: Knowledge = self.network.knowledge
        self.moves: list[Move] = []
        self._proved = {TRUE, *self.network.known}
        self._spelt: dict[int, Atom] = dict(self.network.known)

    def state(self, goal: Atom, fact: int) -> None:
        """Prove the goal, and end on a line that says it in its own words."""
        before, rule = len(self.moves), None
        self.establish(goal, fact)
        source = self.closure.source[fact]
        if len(self.moves) > before and self.network.key(
            self.moves[-1].statement
        ) == self.network.key(goal):
            last = self.moves[-1]
            if is_directed(last.statement) == is_directed(goal) or is_directed(goal):
                self.moves[-1] = Move(goal, last.rule)
                return
            rule = ALGEBRA
        elif self.closure.layer[fact] > 0 and len(self.moves) > before:
            rule = self.network.form(source).rule if source >= 0 else ALGEBRA
        self._write(goal, EARLIER if rule is SAME_CIRCLE else rule)

    def _write(self, statement: Atom, rule: Rule | None) -> None:
        self.moves.append(Move(statement, rule))
        self.knowledge = self.knowledge.extended([Known(statement)])

    def _knows(self, atom: Atom) -> bool:
        return self.knowledge.support(atom) is not None

    def establish(self, atom: Atom, fact: int) -> None:
        self.network.task.deadline.check()
        if not self._knows(atom):
            source = int(self.closure.source[fact])
            if fact == TRUE:
                self._write(atom, REFLEXIVE)
            elif fact in self._proved:
                self._write(atom, ALGEBRA if isinstance(atom, Equation) else None)
            elif source >= 0:
                instance = self._premises(source)
                if not self._knows(atom):
                    self._write(self._worded(instance.conclusion, fact), instance.form.rule)
            else:
                assert isinstance(atom, Equation)
                self._combine(self._worded(atom, fact), fact)
        self._proved.add(fact)
        self._spelt.setdefault(fact, atom)

    def _worded(self, atom: Atom, fact: int) -> Atom:
        """In a proof by directed angles, a rule's ordinary equation is written with them."""
        angles = next((t for t in self.closure.tables if t.vectors.family == ANGLES), None)
        if (
            self.network.task.directed
            and angles
            and angles.row_of[fact] >= 0
            and not is_directed(atom)
        ):
            return self._equation(ANGLES, terms_of(angles, fact))
        return atom

    def _premises(self, inference: int) -> Instance:
        instance = self.network.instance(inference)
        for premise in instance.premises:
            pieces = [premise]
            if isinstance(premise, Fact) and premise.kind == "radii":
                centre, first, *others = premise.points
                pieces = [Fact("radii", (centre, first, other)) for other in others]
            for piece in pieces:
                if not self._knows(piece):
                    self.establish(piece, int(self.network.number(self.network.key(piece))))
        return instance

    def _equation(self, family: int, terms: Vector) -> Equation:
        decoded = {self.network.coding.decoded(code): weight for code, weight in terms.items()}
        return equation_of(family, decoded, self.knowledge.naming)

    def _combine(self, target: Atom, fact: int) -> None:
        table = self.closure.tables[BY_ALGEBRA - self.closure.source[fact]]
        family, wanted = table.vectors.family, terms_of(table, fact)
        ingredients = certificate(self.closure, fact, self._proved)
        if ingredients is None:
            raise Unwritable
        pending = _in_reading_order([i for i in ingredients if i.inference is not None], wanted)
        for ingredient in ingredients:
            if ingredient.inference is None and ingredient.fact not in self._spelt:
                self.establish(self._bridge(ingredient), ingredient.fact)
        pool = [ingredient.terms for ingredient in ingredients if ingredient.inference is None]
        while pending and not self._knows(target):
            # A rule may take in known numbers on its own line, and so give a value at once.
            valued = {code for terms in pool if len(terms) == 1 for code in terms}
            left = [set(ingredient.terms) - valued for ingredient in pending]
            place = min(range(len(pending)), key=lambda i: len(left[i]) != 1)
            ingredient = pending.pop(place)
            assert ingredient.inference is not None
            instance = self._premises(ingredient.inference)
            gives_value = family in (ANGLES, SUMS) and len(left[place]) == 1 < len(ingredient.terms)
            if gives_value and self._is_plain(left[place]):
                pool.append(dict.fromkeys(left[place], 1.0))
                is_target = set(wanted) == left[place]
                conclusion = target if is_target else self._equation(family, pool[-1])
            else:
                pool.append(ingredient.terms)
                conclusion = self._worded(instance.conclusion, ingredient.fact)
                conclusion = target if ingredient.fact == fact else conclusion
                self._proved.add(ingredient.fact)
                self._spelt.setdefault(ingredient.fact, conclusion)
            if not self._knows(conclusion):
                self._write(conclusion, instance.form.rule)
        if self._knows(target):
            return
        if family == MIXED:
            self._eliminate(target, [self._spelt[ingredient.fact] for ingredient in ingredients])
        else:
            self._add_up(family, wanted, pool)
        self._write(target, ALGEBRA)

    def _is_plain(self, codes: set[int]) -> bool:
        return all(self.network.coding.decoded(code).kind != "letter" for code in codes)

    def _bridge(self, ingredient: Ingredient) -> Equation:
        """A value or a ratio that another table has found, in that table's terms."""
        source = self.closure.source[ingredient.fact]
        table = self.closure.tables[BY_ALGEBRA - source]
        ratios = next((t for t in self.closure.tables if t.vectors.family == RATIOS), table)
        table = ratios if ratios.row_of[ingredient.fact] >= 0 else table
        return self._equation(table.vectors.family, terms_of(table, ingredient.fact))

    def _add_up(self, family: int, wanted: Vector, pool: list[Vector]) -> None:
        """Write partial sums until the rest can be combined in one line."""
        codes = sorted({code for terms in pool for code in terms} | set(wanted))
        matrix = np.array([[terms.get(code, 0.0) for code in codes] for terms in (*pool, wanted)])
        weights = np.linalg.lstsq(matrix[:-1].T, matrix[-1], rcond=None)[0]
        parts = [w * row for w, row in zip(weights, matrix, strict=False) if abs(w) > 1e-8]
        while len(parts) > MOST_COMBINED:
            group = _neatest(np.array(parts))
            total = sum(parts[place] for place in group)
            parts = [part for place, part in enumerate(parts) if place not in group] + [total]
            terms = {
                code: w for code, w in zip(codes, total.tolist(), strict=True) if abs(w) > 1e-8
            }
            if terms:
                self._write(self._equation(family, terms), ALGEBRA)

    def _eliminate(self, target: Atom, equations: list[Atom]) -> None:
        naming = self.knowledge.naming
        claim, *given = (
            naming.polynomial(e) for e in (target, *equations) if isinstance(e, Equation)
        )
        steps = eliminations(claim, given, naming.values, MOST_COMBINED)
        if steps is None:
            raise Unwritable
        for polynomial in steps:
            self._write(equation_from(polynomial), ALGEBRA)


def _in_reading_order(ingredients: list[Ingredient], wanted: Vector) -> list[Ingredient]:
    """Start from the target's quantities, and let each equation pick up from the one before."""
    ordered, recent = [], set(list(wanted)[:1])
    while ingredients:
        ordered.append(max(ingredients, key=lambda i: (len(recent & set(i.terms)), -len(i.terms))))
        ingredients = [ingredient for ingredient in ingredients if ingredient is not ordered[-1]]
        recent = set(ordered[-1].terms)
    return ordered


def _neatest(parts: np.ndarray) -> tuple[int, ...]:
    """Two to four of the equations whose sum is short, and which saves the most lines."""
    present = abs(parts) > 1e-8
    groups = {
        pair
        for pair in combinations(range(len(parts)), 2)
        if (present[pair[0]] & present[pair[1]]).any()
    }
    groups = groups or {(0, 1)}

    def size(group: tuple[int, ...]) -> int:
        return int((abs(parts[list(group)].sum(0)) > 1e-8).sum())

    best = sorted(groups, key=size)[:12]
    found = list(best)
    for _ in range(MOST_COMBINED - 2):
        grown = {
            tuple(sorted((*g, extra)))
            for g in best
            for extra in range(len(parts))
            if extra not in g
        }
        best = sorted(grown, key=size)[:12]
        found += best
    surplus = len(parts) - MOST_COMBINED
    return min(found, key=lambda g: (size(g) - 0.9 * min(len(g) - 1, surplus), len(g), g))
