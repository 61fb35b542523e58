"""The next step of an equation, an inequality or a system, as a student would take it."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from math import lcm, prod

from geometry_core.algebra.deciding.cells import Exactly, exactly
from geometry_core.algebra.deciding.truth import in_cell, is_order
from geometry_core.algebra.numbers import linear, radicals, spelling
from geometry_core.algebra.numbers.evaluation import coordinates
from geometry_core.algebra.numbers.field import Scalar
from geometry_core.algebra.numbers.scalars import Undecided
from geometry_core.algebra.numbers.system import SCALAR_KINDS, System
from geometry_core.algebra.numbers.univariate import Ring
from geometry_core.deadline import Deadline
from geometry_core.language.formulas.tree import (
    ALWAYS,
    NEVER,
    REVERSED,
    ZERO,
    Add,
    Call,
    Condition,
    Div,
    Either,
    Node,
    Pow,
    Relation,
    Sym,
    call,
    joined,
    letters,
    parts_of,
    rational,
    shape,
    substituted,
    terms_of,
    total,
    unsigned,
    walk,
)
from geometry_core.language.formulas.writing import write
from geometry_core.methods.chain.factoring import pieces, scalar
from geometry_core.methods.solve.gains import is_two_valued
from geometry_core.methods.working.method import BEYOND_AN_ENGINE

_MOST_CASES = 256


@dataclass(frozen=True)
class Move:
    result: Condition
    look: str
    how: str


def isolated(relation: Relation, unknowns: list[str]) -> str | None:
    """The unknown that stands alone on one side and is not on the other."""
    for own, other in ((relation.left, relation.right), (relation.right, relation.left)):
        if isinstance(own, Sym) and own.name in unknowns and own.name not in letters(other):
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
    if not all(map(letters, parts)):
        return False  # "1 = 0" is still to be read as "no solution"
    found = [p for p in parts if isinstance(p, Relation) and set(letters(p)) & set(unknowns)]
    given = [isolated(relation, unknowns) for relation in found if relation.sign in "=≈"]
    bounded = {isolated(relation, unknowns) for relation in found if relation.sign not in "=≈"}
    if None in given or len(set(given) - bounded) < len(given):
        return False
    return all(
        (own := isolated(relation, unknowns)) and not (set(letters(relation)) - {own}) & set(given)
        for relation in found
    )


class Stepper:
    def __init__(self, system: System, unknowns: list[str], deadline: Deadline) -> None:
        self._system, self._unknowns, self._deadline = system, unknowns, deadline

    def _evaluator(self, *trees: Node | Condition) -> Exactly:
        kinds = {n: "real" for n in letters(*trees) if self._system.kind(n) in SCALAR_KINDS}
        evaluate = exactly(
            replace(self._system, kinds={**self._system.kinds, **kinds}), 48, self._deadline
        )
        evaluate.numbers.has_complex_constants = True
        return evaluate

    def moves(self, condition: Condition) -> Iterator[Move]:
        cases = list(parts_of(condition, "or"))
        for place, case in enumerate(cases):
            if not is_solved(case, self._unknowns):
                with suppress(*BEYOND_AN_ENGINE):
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
        if bare := next((p for p in parts if isinstance(p, Relation) and not letters(p)), None):
            rest = joined("and", (part for part in parts if part is not bare))
            is_true = in_cell(bare, self._evaluator())
            yield Move(
                rest if is_true else NEVER,
                f"Look at {write(bare)}.",
                "No letter is left in it, so it is always true or never.",
            )
            return
        if self._system.signature or any(self._system.kind(n) == "matrix" for n in self._unknowns):
            with suppress(*BEYOND_AN_ENGINE):
                yield from self._by_components(parts)
            if any(self._system.kind(name) not in SCALAR_KINDS for name in self._unknowns):
                return
        yield from self._by_substituting(parts)
        known = [p for p in parts if isinstance(p, Relation) and not isolated(p, self._unknowns)]
        for part in sorted(
            known, key=lambda part: (len(letters(part)), not _has_bare_letter(part))
        ):
            others = [other for other in parts if other is not part]
            is_alone = len(set(letters(part)) & set(self._unknowns)) == 1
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
        found = iter(linear.solution(rows, right) or ())
        solved = (
            [
                next(found) if isinstance(v, Scalar) else v.mapped(lambda _: next(found))
                for v in values
            ]
            if linear.solution(rows, right)
            else []
        )
        result = joined(
            "and",
            (
                Relation(Sym(n), "=", spelling.spelt_value(v, self._system))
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
        for source in sorted(sources, key=lambda source: len(letters(source))):
            name = isolated(source, self._unknowns) or ""
            value = source.right if source.left == Sym(name) else source.left
            if any(part is not source and name in letters(part) for part in parts):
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
        if not isinstance(part, Relation) or name not in letters(part):
            return part
        left, right = (substituted(side, {name: value}) for side in (part.left, part.right))
        evaluate = self._evaluator(left, right)
        if not letters(left, right) or (part.sign == "=" and evaluate.difference(left, right) == 0):
            return ALWAYS if in_cell(Relation(left, part.sign, right), evaluate) else NEVER
        if isinstance(left, Sym) and not set(letters(right)) & set(self._unknowns):
            right = spelling.spelt(scalar(evaluate, right))
        return Relation(left, part.sign, right)

    def _by_isolating(self, relation: Relation) -> Iterator[Move]:
        evaluate = self._evaluator(relation)
        gap = evaluate.numbers.field.of(scalar(evaluate, relation.left - relation.right).top)
        rings = [Ring(evaluate(Sym(name))) for name in self._unknowns[::-1]]
        linear_in = [ring for ring in rings if ring.degree(gap) == 1 and relation.sign == "="]
        for ring in sorted(
            linear_in, key=lambda ring: (not ring.lead(gap).is_constant, ring.lead(gap) ** 2 != 1)
        ):
            rest, size = ring.coefficients(gap)
            solved = Relation(ring.generator.tree, "=", spelling.spelt(-rest / size))
            yield Move(
                solved, f"Look at {write(relation)}.", f"Solve it for {write(ring.generator.tree)}."
            )
        if relation.sign == "=" and len(found := spelling.factors(gap.field, gap.top)[1]) > 1:
            cases = (
                Relation(spelling.polynomial(gap.field, factor), "=", ZERO) for factor, _ in found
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
            evaluate.numbers.field.of(scalar(evaluate, p.left - p.right).top) for p in equations
        ]
        for name in self._unknowns[::-1] if len(gaps) > 1 else ():
            ring = Ring(evaluate(Sym(name)))
            if (
                len(both := [gap for gap in gaps if ring.has(gap)]) > 1
                and (found := ring.resultant(*both[:2])) != 0
            ):
                extra = Relation(spelling.spelt(ring.tidy(found)), "=", ZERO)
                yield Move(
                    joined("and", [*parts, extra]),
                    f"Two equations both hold {name}.",
                    f"Combine them so that {name} drops out.",
                )

    def _of_relation(self, relation: Relation) -> Iterator[Move]:
        (name,) = set(letters(relation)) & set(self._unknowns)
        look, x = (
            f"Look at {write(relation)}."
            if len(write(relation)) < 80
            else "Look at your last line.",
            Sym(name),
        )
        for method in (
            self._as_product,
            self._without_signs,
            self._by_inverting,
            self._as_polynomial,
        ):
            with suppress(*BEYOND_AN_ENGINE):
                yield from (Move(result, look, how) for result, how in method(relation, x))

    def _as_product(self, relation: Relation, x: Sym) -> Iterator[tuple[Condition, str]]:
        above = getattr(unsigned(relation.left), "top", relation.left)
        factors = [piece for piece in dict.fromkeys(pieces(above)) if x.name in letters(piece)]
        if relation.sign == "=" and relation.right == ZERO and factors != [relation.left]:
            cases = []
            for factor in factors:
                evaluate = self._evaluator(factor)
                ring, value = Ring(evaluate(x)), scalar(evaluate, factor)
                is_linear = (
                    value.bottom.is_one()
                    and value.top.total_degree() == 1
                    and value.generators == [ring.generator]
                )
                cases.append(
                    Relation(x, "=", spelling.spelt(ring.x - value / ring.lead(value)))
                    if is_linear
                    else Relation(factor, "=", ZERO)
                )
            yield joined("or", cases), "A product is zero just when one of its factors is."

    def _without_signs(self, relation: Relation, x: Sym) -> Iterator[tuple[Condition, str]]:
        """Roots and absolute values."""

        def is_rooted(part: Node) -> bool:
            return (
                is_two_valued(part) or getattr(part, "name", "") == "cbrt"
            ) and x.name in letters(part)

        terms = [*terms_of(relation.left), *(-term for term in terms_of(relation.right))]
        rooted = [term for term in terms if any(map(is_rooted, walk(term)))]
        if not rooted or self._system.is_complex:
            return
        left, right = relation.left, relation.right
        if is_order(relation):
            if isinstance(left, Call) and left.name == "abs":
                bounds = (
                    Relation(-right, relation.sign, left.arguments[0]),
                    Relation(left.arguments[0], relation.sign, right),
                )
                yield (
                    joined("and" if relation.sign in "<≤" else "or", bounds),
                    "An absolute value is a distance from zero.",
                )
            return
        if left != unsigned(rooted[0]):
            others = [term for term in terms if term is not rooted[0]]
            other_side = total(
                term if rooted[0] != unsigned(rooted[0]) else -term for term in others
            )
            if len(rooted) == 1:
                other_side = spelling.spelt(scalar(self._evaluator(relation), other_side))
            yield (
                Relation(unsigned(rooted[0]), "=", other_side),
                "Get one root or absolute value alone on one side.",
            )
        elif isinstance(left, Call) and left.name == "abs":
            cases = (Relation(left.arguments[0], "=", side) for side in (right, -right))
            yield (
                joined("or", cases),
                "What is between the bars is the other side, or its negative.",
            )
        else:
            index = 3 if "cbrt" in repr(left) and "sqrt" not in repr(left) else 2
            evaluate = self._evaluator(relation)
            raised = (spelling.spelt(scalar(evaluate, side) ** index) for side in (left, right))
            how = (
                "Cube both sides."
                if index == 3
                else "Square both sides. That can add solutions, so check them at the end."
            )
            yield Relation(next(raised), "=", next(raised)), how

    def _by_inverting(self, relation: Relation, x: Sym) -> Iterator[tuple[Condition, str]]:
        """Squares, powers with the unknown above, and logarithms."""
        left, right = relation.left, relation.right
        if relation.sign != "=" or self._system.is_complex:
            return
        if (
            isinstance(left, Pow)
            and rational(left.exponent) == 2
            and isinstance(left.base, Add)
            and (rational(right) or 0) > 0
        ):
            root = spelling.spelt(scalar(self._evaluator(), call("sqrt", right)))
            yield Relation(left.base, "=", Either(root)), "Take the square root, with both signs."
        if isinstance(left, Pow) and not letters(left.base, right):
            evaluate = self._evaluator(relation)
            if evaluate.numbers.sign(scalar(evaluate, right)) <= 0:
                yield NEVER, "A power of a positive number is always positive."
            else:
                value = spelling.spelt(scalar(evaluate, call("ln", right) / call("ln", left.base)))
                yield Relation(left.exponent, "=", value), "Take logarithms of both sides."
        names = [
            getattr(part, "name", "")
            for part in walk(relation)
            if isinstance(part, Call) and x.name in letters(part)
        ]
        if names and set(names) <= {"ln", "log"}:
            evaluate = self._evaluator(relation)
            gap = scalar(evaluate, left - right)
            first = next(g for g in gap.generators if x.name in letters(g.tree))
            size = Ring(gap.field.of(first.poly)).derivative(gap)
            if size.is_constant:
                ratio = evaluate.numbers.function("exp", gap / size)
                top, bottom = (
                    spelling.spelt(gap.field.of(part)) for part in (ratio.top, ratio.bottom)
                )
                if not any(g.kind == "exp" and not g.is_constant for g in ratio.generators):
                    yield (
                        Relation(top, "=", bottom),
                        "Join the logarithms into one, and undo it. Check at the end that each "
                        "logarithm has a value.",
                    )

    def _as_polynomial(self, relation: Relation, x: Sym) -> Iterator[tuple[Condition, str]]:
        evaluate = self._evaluator(relation)
        field, gap = evaluate.numbers.field, scalar(evaluate, relation.left - relation.right)
        varying = [g for g in gap.generators if x.name in letters(g.tree)]
        if len(varying) != 1 or varying[0].relation:
            return
        ring, sign = Ring(field.of(varying[0].poly)), relation.sign
        subject, top = spelling.spelt(ring.x), field.of(gap.top)
        if ring.has(field.of(gap.bottom)) or any(
            ring.has(field.of(p)) for p in evaluate.numbers.divisors
        ):
            if is_order(relation):
                yield (
                    Relation(spelling.spelt(gap, True), sign, ZERO),
                    "Bring everything to one side, over one denominator, and factor.",
                )
            else:
                yield (
                    Relation(spelling.spelt(ring.tidy(top)), sign, ZERO),
                    "Multiply through by the denominators. Values that make one of them zero must "
                    "be dropped at the end.",
                )
        elif ring.degree(gap) == 1:
            yield from _linear(relation, ring, gap, evaluate)
        elif ring.degree(gap) > 1:
            tidy = ring.tidy(top) * (
                1 if is_order(relation) or spelling.primitive(field, top.top)[0] > 0 else -1
            )
            plain, factored = (
                Relation(spelling.spelt(tidy, how), sign, ZERO) for how in (False, True)
            )
            if (
                shape(relation.right) != ZERO
                or (
                    isinstance(relation.left, Add) and len(terms_of(relation.left)) != len(tidy.top)
                )
                or (
                    isinstance(relation.left, Add)
                    and any(isinstance(p, Add) for t in relation.left.terms for p in walk(t))
                )
            ):
                yield plain, "Multiply out, and bring every term to one side."
            if len(pieces(factored.left)) > 1 or factored.left != plain.left:
                yield (
                    factored,
                    "Factor it. Any rational root p/q has p dividing the last coefficient and q "
                    "the first."
                    if any(ring.degree(factor) == 1 for factor, _ in ring.factors(tidy))
                    else "It has no rational root, so try factors with unknown coefficients.",
                )
            elif sign == "=":
                yield from _squared(ring, tidy, subject)
                yield self._by_formula(ring, tidy, evaluate, subject)

    def _by_formula(
        self, ring: Ring, p: Scalar, evaluate: Exactly, subject: Node
    ) -> tuple[Condition, str]:
        numbers = evaluate.numbers
        if ring.degree(p) == 2:
            c, b, a = ring.coefficients(p)
            square = b * b - 4 * a * c
            if (
                square.is_constant
                and square.is_real
                and not self._system.is_complex
                and numbers.sign(square) < 0
            ):
                return NEVER, "The discriminant b² − 4ac is negative, so no real number solves it."
            spread = (
                spelling.spelt(numbers.root(square, 2) / (2 * a))
                if square.is_constant
                else call("sqrt", spelling.spelt(square)) / spelling.spelt(2 * a)
            )
            middle = spelling.spelt(-b / (2 * a))
            return Relation(
                subject, "=", middle + Either(unsigned(spread))
            ), "Use the quadratic formula, or complete the square."
        found = (radicals.roots if self._system.is_complex else radicals.real_roots)(
            numbers, ring, p
        )
        sizes = sum(size != 0 for size in ring.coefficients(p))
        how = {
            3: "Remove the second term. Use Cardan's formula, or cosines for three real roots.",
            4: "Use Ferrari's method, or treat it as a quadratic in a power.",
        }.get(ring.degree(p), "Treat it as an equation in a power of the unknown.")
        how = "Take every root of that order, not only the obvious one." if sizes == 2 else how
        return joined("or", (Relation(subject, "=", spelling.spelt(root)) for root in found)), how


def _squared(ring: Ring, p: Scalar, subject: Node) -> Iterator[tuple[Condition, str]]:
    """Where completing the square takes whole numbers only."""
    if ring.degree(p) == 2 and ring.lead(p) == 1:
        c, b, _ = ring.coefficients(p)
        if b.rational and b.rational % 2 == 0 and ((b * b / 4 - c).rational or 0) > 0:
            square = (subject + spelling.spelt(b / 2)) ** 2
            yield Relation(square, "=", spelling.spelt(b * b / 4 - c)), "Complete the square."


def _has_bare_letter(relation: Relation) -> bool:
    """It can then be isolated without fractions."""
    terms = (*terms_of(relation.left), *terms_of(relation.right))
    return any(isinstance(unsigned(term), Sym) for term in terms)


def _linear(
    relation: Relation, ring: Ring, gap: Scalar, evaluate: Exactly
) -> Iterator[tuple[Condition, str]]:
    rest, size = ring.coefficients(gap)
    subject, sign = spelling.spelt(ring.x), relation.sign
    if (
        scale := lcm(*(int(rational(p.bottom) or 1) for p in walk(relation) if isinstance(p, Div)))
    ) > 1:
        left, right = (
            spelling.spelt(scalar(evaluate, side) * scale)
            for side in (relation.left, relation.right)
        )
        yield Relation(left, sign, right), f"Clear the fractions: multiply both sides by {scale}."
    is_collected = (
        len(terms_of(relation.left)) == 1
        and not ring.has(scalar(evaluate, relation.right))
        and scalar(evaluate, relation.left) == size * ring.x
    )
    if (
        not is_collected
        and size != 1
        and not (
            size == -1 and relation.right != ZERO and not ring.has(scalar(evaluate, relation.left))
        )
    ):
        collected = Relation(
            spelling.times(spelling.spelt(size), subject), sign, spelling.spelt(-rest)
        )
        yield (
            collected,
            f"Collect the terms in {write(subject)} on the left, and the others on the right.",
        )
    is_turned = is_order(relation) and evaluate.numbers.sign(size) < 0
    solved = Relation(subject, REVERSED[sign] if is_turned else sign, spelling.spelt(-rest / size))
    divisor = spelling.spelt(size)
    how = f"Divide by {write(divisor)}." if size != 1 else "Move the other terms to the right."
    yield solved, how + " Dividing by a negative number reverses an inequality." * is_turned
    if sign == "=" and not size.is_constant:
        usual = joined("and", [Relation(divisor, "≠", ZERO), solved])
        special = joined(
            "and",
            [Relation(part, "=", ZERO) for part in (divisor, spelling.spelt(rest)) if part != ZERO],
        )
        yield (
            joined("or", [usual, special]),
            f"You may divide by {write(divisor)} only where it is not zero, so take two cases.",
        )
