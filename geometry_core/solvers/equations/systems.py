"""The next step of a system or of several cases, as a student would take it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from math import prod

from geometry_core.cas.decisions.truth import in_cell
from geometry_core.cas.numbers import linear_systems, to_tree
from geometry_core.cas.numbers.evaluation import coordinates
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import SCALAR_KINDS
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES, Undecided
from geometry_core.cas.numbers.to_tree import scalar_to_tree, value_to_tree
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.text_printer import chained, write
from geometry_core.expressions.tree import (
    ALWAYS,
    NEVER,
    ZERO,
    Condition,
    Junction,
    Node,
    Relation,
    Sym,
    joined,
    parts_of,
    substituted,
    terms_of,
    unsigned,
    variables_of,
)
from geometry_core.solvers.algebraic.factorisation import scalar
from geometry_core.solvers.equations.one_unknown import Move, Single

_MOST_CASES = 256


def isolated(relation: Relation, unknowns: list[str]) -> str | None:
    """The unknown that stands alone on one side and is not on the other."""
    for own, other in ((relation.left, relation.right), (relation.right, relation.left)):
        if isinstance(own, Sym) and own.name in unknowns and own.name not in variables_of(other):
            return own.name
    return None


def _cases(condition: Condition) -> list[Condition]:
    """With every "or" brought outside every "and"."""
    if isinstance(condition, Relation):
        return [condition]
    inner = [_cases(part) for part in condition.parts]
    if condition.word == "or":
        return [case for cases in inner for case in cases]
    if prod(map(len, inner)) > _MOST_CASES:
        raise Undecided
    return [joined("and", choice) for choice in product(*inner)]


def is_solved(case: Condition, unknowns: list[str]) -> bool:
    """Each unknown is given once at most, and in terms of none that is given."""
    parts = parts_of(case, "and")
    if not all(isinstance(part, Relation) for part in parts):
        return all(is_solved(inner, unknowns) for inner in _cases(case))
    is_worked = (
        isinstance(case, Junction) and chained(case) and variables_of(parts[0])
    )  # x = 6/2 = 3
    if not is_worked and not all(map(variables_of, parts)):
        return False  # "1 = 0" is still to be read as "no solution"
    found = [p for p in parts if isinstance(p, Relation) and set(variables_of(p)) & set(unknowns)]
    given = [isolated(relation, unknowns) for relation in found if relation.sign in "=≈"]
    bounded = {isolated(relation, unknowns) for relation in found if relation.sign not in "=≈"}
    if None in given or len(set(given) - bounded) < len(given):
        return False
    return all(
        (own := isolated(relation, unknowns))
        and not (set(variables_of(relation)) - {own}) & set(given)
        for relation in found
    )


class Stepper(Single):
    def moves(self, condition: Condition) -> Iterator[Move]:
        cases = list(parts_of(condition, "or"))
        for place, case in enumerate(cases):
            if not is_solved(case, self._unknowns):
                with suppress(*ENGINE_FAILURES):
                    for move in self._of_case(case):
                        results = [*cases[:place], move.result, *cases[place + 1 :]]
                        yield replace(move, result=joined("or", dict.fromkeys(results)))
                return

    def _of_case(self, case: Condition) -> Iterator[Move]:
        parts = list(parts_of(case, "and"))
        if not all(isinstance(part, Relation) for part in parts):
            yield Move(
                joined("or", _cases(case)),
                "There is more than one case here.",
                "Write out each by itself.",
            )
            return
        if bare := next(
            (p for p in parts if isinstance(p, Relation) and not variables_of(p)), None
        ):
            rest = joined("and", (part for part in parts if part is not bare))
            is_true = in_cell(bare, self._evaluator())
            yield Move(
                rest if is_true else NEVER,
                f"Look at {write(bare)}.",
                "No letter is left in it, so it is always true or never.",
            )
            return
        if self._system.signature or any(self._system.kind(n) == "matrix" for n in self._unknowns):
            with suppress(*ENGINE_FAILURES):
                yield from self._by_components(parts)
            if any(self._system.kind(name) not in SCALAR_KINDS for name in self._unknowns):
                return
        yield from self._by_substituting(parts)
        known = [p for p in parts if isinstance(p, Relation) and not isolated(p, self._unknowns)]
        for part in sorted(
            known, key=lambda part: (len(variables_of(part)), not _has_bare_letter(part))
        ):
            others = [other for other in parts if other is not part]
            is_alone = len(set(variables_of(part)) & set(self._unknowns)) == 1
            for move in self._of_relation(part) if is_alone else self._by_isolating(part):
                cases = (
                    [*parts[: parts.index(part)], each, *others[parts.index(part) :]]
                    for each in parts_of(move.result, "or")
                )
                yield replace(move, result=joined("or", (joined("and", each) for each in cases)))
        yield from self._by_eliminating(parts)

    def _by_components(self, parts: list[Condition]) -> Iterator[Move]:
        """For a quaternion or a matrix that occurs linearly."""
        evaluate = self._evaluator()
        values = [evaluate(Sym(name)) for name in self._unknowns]
        varying = [part.generators[0] for value in values for part in coordinates(value)]
        gaps = [
            c
            for p in parts
            if isinstance(p, Relation)
            for c in coordinates(evaluate.difference(p.left, p.right))
        ]
        rings = [Ring(evaluate.numbers.field.of(generator.poly)) for generator in varying]
        rows = [[ring.derivative(gap) for ring in rings] for gap in gaps]
        right = [
            sum((size * ring.x for size, ring in zip(row, rings, strict=True)), start=-gap)
            for row, gap in zip(rows, gaps, strict=True)
        ]
        if any(ring.has(cell) for row in rows for cell in row for ring in rings):
            raise Undecided
        found = iter(linear_systems.solution(rows, right) or ())
        solved = (
            [
                next(found) if isinstance(v, Scalar) else v.mapped(lambda _: next(found))
                for v in values
            ]
            if linear_systems.solution(rows, right)
            else []
        )
        result = joined(
            "and",
            (
                Relation(Sym(n), "=", value_to_tree(v, self._system))
                for n, v in zip(self._unknowns, solved, strict=False)
            ),
        )
        how = (
            "Write everything in components, compare the two sides part by part, and solve that "
            "linear system."
        )
        yield Move(result if solved else NEVER, "The unknown occurs only to the first power.", how)

    def _by_substituting(self, parts: list[Condition]) -> Iterator[Move]:
        sources = [
            p
            for p in parts
            if isinstance(p, Relation) and p.sign == "=" and isolated(p, self._unknowns)
        ]
        for source in sorted(sources, key=lambda source: len(variables_of(source))):
            name = isolated(source, self._unknowns) or ""
            value = source.right if source.left == Sym(name) else source.left
            if any(part is not source and name in variables_of(part) for part in parts):
                after = [
                    part if part is source else self._with(part, name, value) for part in parts
                ]
                look = f"You know that {write(source)}."
                yield Move(
                    NEVER if NEVER in after else joined("and", dict.fromkeys(after)),
                    look,
                    f"Put that in for {name} in the rest.",
                )
                return

    def _with(self, part: Condition, name: str, value: Node) -> Condition:
        if not isinstance(part, Relation) or name not in variables_of(part):
            return part
        left, right = (substituted(side, {name: value}) for side in (part.left, part.right))
        evaluate = self._evaluator(left, right)
        if not variables_of(left, right) or (
            part.sign == "=" and evaluate.difference(left, right) == 0
        ):
            return ALWAYS if in_cell(Relation(left, part.sign, right), evaluate) else NEVER
        if isinstance(left, Sym) and not set(variables_of(right)) & set(self._unknowns):
            right = scalar_to_tree(scalar(evaluate, right))
        return Relation(left, part.sign, right)

    def _by_isolating(self, relation: Relation) -> Iterator[Move]:
        evaluate = self._evaluator(relation)
        gap = evaluate.numbers.field.of(scalar(evaluate, relation.left - relation.right).numerator)
        rings = [Ring(evaluate(Sym(name))) for name in self._unknowns[::-1]]
        linear_in = [ring for ring in rings if ring.degree(gap) == 1 and relation.sign == "="]
        for ring in sorted(
            linear_in, key=lambda ring: (not ring.lead(gap).is_constant, ring.lead(gap) ** 2 != 1)
        ):
            rest, size = ring.coefficients(gap)
            solved = Relation(ring.generator.tree, "=", scalar_to_tree(-rest / size))
            yield Move(
                solved, f"Look at {write(relation)}.", f"Solve it for {write(ring.generator.tree)}."
            )
        if relation.sign == "=" and len(found := to_tree.factors(gap.field, gap.numerator)[1]) > 1:
            cases = (
                Relation(to_tree.polynomial(gap.field, factor), "=", ZERO) for factor, _ in found
            )
            yield Move(
                joined("or", cases),
                f"Look at {write(relation)}.",
                "Bring it all to one side, and factor it.",
            )

    def _by_eliminating(self, parts: list[Condition]) -> Iterator[Move]:
        equations = [p for p in parts if isinstance(p, Relation) and p.sign == "="]
        evaluate = self._evaluator(*equations)
        gaps = [
            evaluate.numbers.field.of(scalar(evaluate, p.left - p.right).numerator)
            for p in equations
        ]
        for name in self._unknowns[::-1] if len(gaps) > 1 else ():
            ring = Ring(evaluate(Sym(name)))
            if (
                len(both := [gap for gap in gaps if ring.has(gap)]) > 1
                and (found := ring.resultant(*both[:2])) != 0
            ):
                extra = Relation(scalar_to_tree(ring.tidy(found)), "=", ZERO)
                yield Move(
                    joined("and", [*parts, extra]),
                    f"Two equations both hold {name}.",
                    f"Combine them so that {name} drops out.",
                )


def _has_bare_letter(relation: Relation) -> bool:
    """It can then be isolated without fractions."""
    terms = (*terms_of(relation.left), *terms_of(relation.right))
    return any(isinstance(unsigned(term), Sym) for term in terms)
