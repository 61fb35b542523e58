"""Factors and partial fractions: when they are finished, and the next step towards them."""

from collections.abc import Iterator
from dataclasses import replace

from flint import fmpz

from geometry_core.cas.decisions.sign_cases import Exactly, exactly
from geometry_core.cas.normal_forms.forms import Forms
from geometry_core.cas.numbers import radicals, to_tree
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.scalars import Undecided
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Div,
    Mul,
    Neg,
    Node,
    Pow,
    Sym,
    node,
    product,
    rational,
    terms_of,
    total,
    unsigned,
)
from geometry_core.protocol.hints import Suggestion
from geometry_core.solvers.algebraic import expansion, simplification


def pieces(tree: Node) -> list[Node]:
    """What is multiplied or divided, without signs and whole exponents."""
    match tree:
        case Neg(inner):
            return pieces(inner)
        case Mul(parts):
            return [piece for part in parts for piece in pieces(part)]
        case Div(top, bottom):
            return [*pieces(top), *pieces(bottom)]
        case Pow(base, exponent) if (rational(exponent) or 0.5) % 1 == 0:
            return pieces(base)
    return [tree]


def scalar(evaluate: Exactly, tree: Node) -> Scalar:
    if not isinstance(value := evaluate(tree), Scalar):
        raise Undecided
    return value


class Factoring:
    def __init__(self, forms: Forms, over: str) -> None:
        """Over the "rationals", the "reals" or the "complex" numbers."""
        self._forms, self._over = forms, over

    def _evaluator(self) -> Exactly:
        """Letters are mere unknowns here, whatever numbers the coefficients are."""
        system = replace(self._forms.system, is_complex=False)
        evaluate = exactly(system, deadline=self._forms.deadline)
        evaluate.numbers.has_complex_constants = True
        return evaluate

    def is_finished(self, tree: Node) -> bool:
        return next(self._splits(tree), None) is None and not self._has_surds(tree)

    def _has_surds(self, tree: Node) -> bool:
        evaluate = self._evaluator()

        def has(part: Node) -> bool:
            return any(g.is_constant and g.relation for g in scalar(evaluate, part).generators)

        return self._over == "rationals" and any(map(has, pieces(tree))) and not has(tree)

    def steps(self, tree: Node) -> Iterator[Suggestion]:
        for piece, better, how in self._splits(tree):
            line = (
                simplification.innermost(tree, {piece: better}.get)[0] if piece != tree else better
            )
            yield Suggestion(
                f"= {write(line)}", f"Look at {write(piece)}. It can be taken further.", how
            )
            break
        whole = scalar_to_tree(scalar(self._evaluator(), tree), factored=True)
        yield Suggestion(
            f"= {write(whole)}",
            "Look at the whole expression.",
            "Multiply it out, and factor it afresh.",
        )

    def _splits(self, tree: Node) -> Iterator[tuple[Node, Node, str]]:
        evaluate = self._evaluator()
        field, whole = evaluate.numbers.field, scalar(evaluate, tree)
        if (number := whole.rational) is not None and abs(number) > 1:
            for piece in pieces(tree):
                if (n := rational(piece)) is None or n % 1 or n > 10**24:
                    yield piece, node(scalar(evaluate, piece).rational or 0), "Work it out first."
                elif n > 1 and not fmpz(int(n)).is_prime():
                    primes = (node(int(p)) ** int(count) for p, count in fmpz(int(n)).factor())
                    yield piece, product(primes), "Divide by one prime after another."
            return
        for piece in pieces(tree):
            value = scalar(evaluate, piece)
            if value.is_constant or not isinstance(piece, Add | Sym):
                continue
            size, parts = to_tree.factors(field, value.numerator)
            is_alone = len(pieces(tree)) == 1 and abs(size).numerator != 1
            if sum(n for _, n in parts) > 1 or is_alone or not value.denominator.is_one():
                yield piece, *self._split(evaluate, value)
            elif not expansion.is_expanded(self._forms, piece) and self._over == "rationals":
                yield (
                    piece,
                    scalar_to_tree(value),
                    "Multiply it out, and collect like terms.",
                )
            elif self._over != "rationals" and (split := self._by_roots(evaluate, value)):
                yield piece, split, "Find its roots. Each root r gives a factor x − r."

    def _split(self, evaluate: Exactly, value: Scalar) -> tuple[Node, str]:
        field = evaluate.numbers.field
        size, parts = to_tree.factors(field, value.numerator)
        common = field.of(value.numerator.term_content()) * size
        if not value.denominator.is_one() or len(parts) == 1:
            return scalar_to_tree(
                value, factored=True
            ), "Take out what is common, and look for a perfect power."
        if common != 1 and common != -1:
            return to_tree.times(
                scalar_to_tree(common), scalar_to_tree(value / common)
            ), "Take out the factor that all its terms share."
        if len(value.numerator) == 2 and (squares := _squares(value)):
            return squares, "It is a difference of two squares: a² − b² = (a − b)(a + b)."
        first = field.of(parts[0][0])
        how = "Look for two factors whose first terms and last terms give those here."
        if (
            first.numerator.total_degree() == 1
            and len(first.generators) == 1
            and value.numerator.total_degree() > 2
        ):
            how = (
                "Try small values, and fractions made of the end coefficients. A root r gives the "
                "factor x − r."
            )
        return scalar_to_tree(first) * scalar_to_tree(value / first), how

    def _by_roots(self, evaluate: Exactly, value: Scalar) -> Node | None:
        numbers, field = evaluate.numbers, evaluate.numbers.field
        varying = [g for g in value.generators if not g.is_constant]
        if len(varying) > 1 or (ring := Ring(field.of(varying[0].poly))).degree(value) < 2:
            return None
        if self._over == "reals" and ring.degree(value) == 2:
            c, b, a = ring.coefficients(value)
            if numbers.sign(b * b - 4 * a * c) < 0:
                return None
        try:
            found = radicals.roots(numbers, ring, value)
        except Undecided:
            return scalar_to_tree(value)
        factors = [ring.lead(value)]
        for root in found:
            height = radicals.approximately(numbers, root).imag
            if self._over != "reals" or not height:
                factors.append(ring.x - root)
            elif height > 0:
                factors.append((ring.x - root) * (ring.x - numbers.conjugate(root)))
        return product(map(scalar_to_tree, factors))


def _squares(value: Scalar) -> Node | None:
    field = value.field
    halves = [
        field.context.from_dict({exponents: size}) for exponents, size in value.numerator.terms()
    ]
    plus, minus = sorted(halves, key=lambda half: half.leading_coefficient() < 0)
    if any(n % 2 for half in halves for n in half.degrees()) or minus.leading_coefficient() > 0:
        return None
    if not all(abs(c.p).is_square() and c.q.is_square() for c in value.numerator.coeffs()):
        return None
    a, b = field.of(plus.sqrt()), field.of((-minus).sqrt())
    return scalar_to_tree(a - b) * scalar_to_tree(a + b)


class Splitting:
    def __init__(self, forms: Forms, letter: str) -> None:
        self._forms, self._letter = forms, letter

    def is_finished(self, tree: Node) -> bool:
        evaluate = self._forms.exactly()
        ring = Ring(evaluate(Sym(self._letter)))
        kinds = [self._kind(ring, evaluate, term) for term in self._terms(tree)]
        return None not in kinds and len(set(kinds)) == len(kinds)

    def _terms(self, tree: Node) -> list[Node]:
        """A common factor such as ½ may stand outside the sum."""
        inner = [piece for piece in pieces(tree) if rational(piece) is None]
        is_scaled = not isinstance(tree, Add) and len(inner) == 1 and isinstance(inner[0], Add)
        is_scaled = is_scaled and inner[0] in (
            *getattr(unsigned(tree), "factors", ()),
            getattr(unsigned(tree), "numerator", None),
        )
        return list(terms_of(inner[0] if is_scaled else tree))

    def _kind(self, ring: Ring, evaluate: Exactly, term: Node) -> object:
        """What a finished term is over, or else its degree. None if it is not finished."""
        value = scalar(evaluate, term)
        top, bottom = (ring.field.of(part) for part in (value.numerator, value.denominator))
        if value == 0 or not ring.has(bottom):
            is_plain = sum(size != 0 for size in ring.coefficients(value)) == 1
            return (
                ring.degree(value)
                if is_plain and simplification.is_simple(self._forms, term)
                else None
            )
        (factor, power), *others = ring.factors(bottom)
        below = [
            scalar(evaluate, p) for p in pieces(getattr(unsigned(term), "denominator", node(1)))
        ]
        is_cancelled = all(
            len(ring.factors(p)) <= 1
            and (not ring.has(p) or (p / factor).is_constant or not ring.has(p / factor))
            for p in below
        )
        is_proper = not others and ring.degree(top) < ring.degree(factor)
        return (factor.key, power) if is_proper and is_cancelled else None

    def steps(self, tree: Node) -> Iterator[Suggestion]:
        evaluate = self._forms.exactly()
        ring, terms = Ring(evaluate(Sym(self._letter))), list(terms_of(tree))
        for place, term in enumerate(terms):
            if self._kind(ring, evaluate, term) is None:
                better, how = self._next(ring, scalar(evaluate, term), term)
                line = total([*terms[:place], better, *terms[place + 1 :]])
                yield Suggestion(f"= {write(line)}", f"Look at {write(unsigned(term))}.", how)
                break
        line = total(partial_fractions(ring, scalar(evaluate, tree)))
        yield Suggestion(
            f"= {write(line)}", "Which terms have the same denominator?", "Add them together."
        )

    def _next(self, ring: Ring, value: Scalar, term: Node) -> tuple[Node, str]:
        top, bottom = (ring.field.of(part) for part in (value.numerator, value.denominator))
        whole, rest = ring.divide(top, bottom)
        if whole != 0:
            how = "The top is of no lower degree than the bottom, so divide first."
            return scalar_to_tree(whole) + scalar_to_tree(rest / bottom), how
        if len(pieces(scalar_to_tree(value))) > len(pieces(term)):
            return scalar_to_tree(value), "Factor its denominator."
        part, factor = peeled(ring, value)
        how = f"Multiply through by the highest power of {write(scalar_to_tree(factor))}, and "
        how += (
            "put in its root."
            if ring.degree(factor) == 1
            else "take the remainder on dividing by it."
        )
        return scalar_to_tree(part) + scalar_to_tree(
            value - part
        ), f"{how} Subtract the fraction that this gives."


def peeled(ring: Ring, value: Scalar) -> tuple[Scalar, Scalar]:
    """The partial fraction over the highest power of one factor, and that factor."""
    top, bottom = (ring.field.of(part) for part in (value.numerator, value.denominator))
    factor, power = ring.factors(bottom)[0]
    return ring.bezout(bottom / factor**power, factor, top)[0] / factor**power, factor


def partial_fractions(ring: Ring, value: Scalar) -> list[Node]:
    whole = ring.divide(ring.field.of(value.numerator), ring.field.of(value.denominator))[0]
    found, rest = [scalar_to_tree(whole)], value - whole
    while rest != 0:
        part = peeled(ring, rest)[0]
        found.append(scalar_to_tree(part))
        rest -= part
    return found
