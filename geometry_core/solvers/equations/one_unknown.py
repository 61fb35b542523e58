"""The next step of one equation or inequality in one unknown."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import lcm

from geometry_core.cas.decisions.extraneous_roots import is_two_valued
from geometry_core.cas.decisions.sign_cases import Exactly, exactly
from geometry_core.cas.decisions.truth import is_order
from geometry_core.cas.numbers import radicals, to_tree
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import SCALAR_KINDS, NumberSystem
from geometry_core.cas.numbers.scalars import ENGINE_FAILURES
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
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
    each_side,
    joined,
    rational,
    shape,
    swapped,
    terms_of,
    total,
    unsigned,
    variables_of,
    walk,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.solvers.algebraic.factorisation import pieces, scalar
from geometry_core.solvers.equations import trigonometric


@dataclass(frozen=True)
class Move:
    result: Condition
    look: str
    how: str


class Single:
    def __init__(self, system: NumberSystem, unknowns: list[str], deadline: Deadline) -> None:
        self._system, self._unknowns, self._deadline = system, unknowns, deadline

    def _evaluator(self, *trees: Node | Condition) -> Exactly:
        kinds = {n: "real" for n in variables_of(*trees) if self._system.kind(n) in SCALAR_KINDS}
        evaluate = exactly(
            replace(self._system, kinds={**self._system.kinds, **kinds}), 48, self._deadline
        )
        evaluate.numbers.has_complex_constants = True
        return evaluate

    def _of_relation(self, relation: Relation) -> Iterator[Move]:
        (name,) = set(variables_of(relation)) & set(self._unknowns)
        look, x = (
            f"Look at {write(relation)}."
            if len(write(relation)) < 80
            else "Look at your last line.",
            Sym(name),
        )
        for method in (
            self._as_product,
            self._as_wave,
            self._without_signs,
            self._by_inverting,
            self._as_polynomial,
        ):
            with suppress(*ENGINE_FAILURES):
                yield from (Move(result, look, how) for result, how in method(relation, x))

    def _as_product(self, relation: Relation, x: Sym) -> Iterator[tuple[Condition, str]]:
        above = getattr(unsigned(relation.left), "numerator", relation.left)
        factors = [piece for piece in dict.fromkeys(pieces(above)) if x.name in variables_of(piece)]
        if relation.sign == "=" and relation.right == ZERO and factors != [relation.left]:
            cases = []
            for factor in factors:
                evaluate = self._evaluator(factor)
                ring, value = Ring(evaluate(x)), scalar(evaluate, factor)
                is_linear = (
                    value.denominator.is_one()
                    and value.numerator.total_degree() == 1
                    and value.generators == [ring.generator]
                )
                cases.append(
                    Relation(x, "=", scalar_to_tree(ring.x - value / ring.lead(value)))
                    if is_linear
                    else Relation(factor, "=", ZERO)
                )
            yield joined("or", cases), "A product is zero just when one of its factors is."

    def _as_wave(self, relation: Relation, x: Sym) -> Iterator[tuple[Condition, str]]:
        """Where the unknown stands only within one sine, cosine or tangent."""
        found = {
            p
            for p in walk(relation)
            if isinstance(p, Call) and p.name in trigonometric.ADVICE and variables_of(p)
        }
        if len(found) != 1 or relation.sign != "=" or self._system.is_complex:
            return
        wave, held = found.pop(), Sym("wave")
        left, right = (swapped(side, {wave: held}) for side in (relation.left, relation.right))
        if variables_of(left, right) != [held.name]:
            return
        if left != held or variables_of(right):
            for move in Single(self._system, [held.name], self._deadline)._of_relation(
                Relation(left, "=", right)
            ):
                result = each_side(move.result, partial(swapped, changes={held: wave}))
                yield result, move.how.replace(held.name, write(wave))
        elif solution := trigonometric.general_solution(wave, right, x):
            yield solution, trigonometric.ADVICE[wave.name]

    def _without_signs(self, relation: Relation, x: Sym) -> Iterator[tuple[Condition, str]]:
        """Roots and absolute values."""

        def is_rooted(part: Node) -> bool:
            return (
                is_two_valued(part) or getattr(part, "name", "") == "cbrt"
            ) and x.name in variables_of(part)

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
                other_side = scalar_to_tree(scalar(self._evaluator(relation), other_side))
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
            raised = (scalar_to_tree(scalar(evaluate, side) ** index) for side in (left, right))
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
            root = scalar_to_tree(scalar(self._evaluator(), call("sqrt", right)))
            yield Relation(left.base, "=", Either(root)), "Take the square root, with both signs."
        if isinstance(left, Pow) and not variables_of(left.base, right):
            evaluate = self._evaluator(relation)
            if evaluate.numbers.sign(scalar(evaluate, right)) <= 0:
                yield NEVER, "A power of a positive number is always positive."
            else:
                value = scalar_to_tree(scalar(evaluate, call("ln", right) / call("ln", left.base)))
                yield Relation(left.exponent, "=", value), "Take logarithms of both sides."
        names = [
            getattr(part, "name", "")
            for part in walk(relation)
            if isinstance(part, Call) and x.name in variables_of(part)
        ]
        if names and set(names) <= {"ln", "log"}:
            evaluate = self._evaluator(relation)
            gap = scalar(evaluate, left - right)
            first = next(g for g in gap.generators if x.name in variables_of(g.tree))
            size = Ring(gap.field.of(first.poly)).derivative(gap)
            if size.is_constant:
                ratio = evaluate.numbers.function("exp", gap / size)
                top, bottom = (
                    scalar_to_tree(gap.field.of(part))
                    for part in (ratio.numerator, ratio.denominator)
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
        varying = [g for g in gap.generators if x.name in variables_of(g.tree)]
        if len(varying) != 1 or varying[0].relation:
            return
        ring, sign = Ring(field.of(varying[0].poly)), relation.sign
        subject, top = scalar_to_tree(ring.x), field.of(gap.numerator)
        if ring.has(field.of(gap.denominator)) or any(
            ring.has(field.of(p)) for p in evaluate.numbers.divisors
        ):
            if is_order(relation):
                yield (
                    Relation(scalar_to_tree(gap, True), sign, ZERO),
                    "Bring everything to one side, over one denominator, and factor.",
                )
            else:
                yield (
                    Relation(scalar_to_tree(ring.tidy(top)), sign, ZERO),
                    "Multiply through by the denominators. Values that make one of them zero must "
                    "be dropped at the end.",
                )
        elif ring.degree(gap) == 1:
            yield from _linear(relation, ring, gap, evaluate)
        elif ring.degree(gap) > 1:
            tidy = ring.tidy(top) * (
                1 if is_order(relation) or to_tree.primitive(field, top.numerator)[0] > 0 else -1
            )
            plain, factored = (
                Relation(scalar_to_tree(tidy, how), sign, ZERO) for how in (False, True)
            )
            if (
                shape(relation.right) != ZERO
                or (
                    isinstance(relation.left, Add)
                    and len(terms_of(relation.left)) != len(tidy.numerator)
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
                scalar_to_tree(numbers.root(square, 2) / (2 * a))
                if square.is_constant
                else call("sqrt", scalar_to_tree(square)) / scalar_to_tree(2 * a)
            )
            middle = scalar_to_tree(-b / (2 * a))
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
        return joined("or", (Relation(subject, "=", scalar_to_tree(root)) for root in found)), how


def _squared(ring: Ring, p: Scalar, subject: Node) -> Iterator[tuple[Condition, str]]:
    """Where completing the square takes whole numbers only."""
    if ring.degree(p) == 2 and ring.lead(p) == 1:
        c, b, _ = ring.coefficients(p)
        if b.rational and b.rational % 2 == 0 and ((b * b / 4 - c).rational or 0) > 0:
            square = (subject + scalar_to_tree(b / 2)) ** 2
            yield (
                Relation(square, "=", scalar_to_tree(b * b / 4 - c)),
                "Complete the square.",
            )


def _linear(
    relation: Relation, ring: Ring, gap: Scalar, evaluate: Exactly
) -> Iterator[tuple[Condition, str]]:
    rest, size = ring.coefficients(gap)
    subject, sign = scalar_to_tree(ring.x), relation.sign
    if (
        scale := lcm(
            *(int(rational(p.denominator) or 1) for p in walk(relation) if isinstance(p, Div))
        )
    ) > 1:
        left, right = (
            scalar_to_tree(scalar(evaluate, side) * scale)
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
            to_tree.times(scalar_to_tree(size), subject),
            sign,
            scalar_to_tree(-rest),
        )
        yield (
            collected,
            f"Collect the terms in {write(subject)} on the left, and the others on the right.",
        )
    is_turned = is_order(relation) and evaluate.numbers.sign(size) < 0
    solved = Relation(subject, REVERSED[sign] if is_turned else sign, scalar_to_tree(-rest / size))
    divisor = scalar_to_tree(size)
    how = f"Divide by {write(divisor)}." if size != 1 else "Move the other terms to the right."
    yield solved, how + " Dividing by a negative number reverses an inequality." * is_turned
    if sign == "=" and not size.is_constant:
        usual = joined("and", [Relation(divisor, "≠", ZERO), solved])
        special = joined(
            "and",
            [Relation(part, "=", ZERO) for part in (divisor, scalar_to_tree(rest)) if part != ZERO],
        )
        yield (
            joined("or", [usual, special]),
            f"You may divide by {write(divisor)} only where it is not zero, so take two cases.",
        )
