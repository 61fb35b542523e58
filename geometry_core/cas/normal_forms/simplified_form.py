"""The test of whether an expression is fully simplified.

An expression is simplified when it is one of its normal forms, or when `simplify_outermost` finds
nothing to do in any subtree. So x + x and 6/4 are not simplified, but both (x + 1)² and
x² + 2x + 1 are.
"""

from contextlib import suppress
from itertools import combinations
from math import gcd

from flint import fmpz

from geometry_core.cas.errors import ENGINE_FAILURES
from geometry_core.cas.normal_forms.arithmetic import degrees_of
from geometry_core.cas.normal_forms.forms import NormalForms, complexity
from geometry_core.cas.normal_forms.tree_rewriting import rewrite_innermost
from geometry_core.cas.numbers import to_tree
from geometry_core.cas.numbers.calculus import derivative, expand_definitions
from geometry_core.cas.numbers.factorisation import factorise
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.cas.rings import content_of
from geometry_core.expressions.tree import (
    Add,
    Call,
    Derivative,
    Div,
    Grid,
    Mul,
    Neg,
    Node,
    Num,
    Pow,
    Sym,
    as_rational,
    call,
    children,
    product,
    replace_subtrees,
    strip_minus,
    structure_key,
    terms_of,
    total,
    variables_of,
    walk,
)

_MAX_COLLECTED_TERMS = 24  # every pair of terms is compared
# The factored form is preferred only if it is shorter than this share of the expanded form.
_FACTORED_FORM_SHARE = 0.6
_WEIGHT_TOLERANCE = 1e-9
_SMOOTH_BITS = 15  # A radicand is searched only for primes of up to this many bits.


def is_simplified(forms: NormalForms, tree: Node) -> bool:
    if structure_key(tree) in map(structure_key, forms.of(tree)):
        return True
    return not rewrite_innermost(tree, lambda subtree: simplify_outermost(forms, subtree)).replaced


def simplify_outermost(forms: NormalForms, tree: Node) -> Node | None:
    """A simpler equal expression, or None if there is nothing to collect, cancel or unnest.

    It is meant for a tree whose children are simplified already. A defined name or a derivative
    counts as unsimplified, and is replaced by what it stands for.
    """
    system = forms.system
    if isinstance(tree, Sym) and tree.name in system.definitions:
        return system.definitions[tree.name]
    if isinstance(tree, Derivative):
        return derivative(expand_definitions(tree.body, system), tree.variable)
    if calls_defined_function(system, tree):
        return expand_definitions(tree, system)
    if not children(tree) or isinstance(tree, Grid):
        return None
    normal_forms = forms.of(tree)
    if not normal_forms:
        return _extract_squares(forms, tree) or _simplify_around_absolute_values(forms, tree)
    if structure_key(tree) in map(structure_key, normal_forms):
        return None
    expanded, factored = normal_forms[0], normal_forms[-1]
    best = (
        factored if complexity(factored) < _FACTORED_FORM_SHARE * complexity(expanded) else expanded
    )
    is_longer = complexity(tree) > max(map(complexity, normal_forms)) + _WEIGHT_TOLERANCE
    if is_longer or _must_be_worked_out(forms, tree, best):
        return best
    return collect_like_terms(forms, tree)


def calls_defined_function(system: NumberSystem, tree: Node) -> bool:
    """Is it f(…) or a derivative f′(…), for a function f that a given or a Let line defines?"""
    return isinstance(tree, Call) and tree.name.rstrip("'") in system.functions


def algebra_units(system: NumberSystem) -> set[Node]:
    """The imaginary unit, and the units of the quaternions or of a Clifford algebra."""
    return {system.imaginary_unit, *system.units.values()}


def collect_like_terms(forms: NormalForms, tree: Node) -> Node | None:
    """The sum with its first pair of like terms merged, or None if it has no such pair.

    Like terms are rational multiples of each other: 2x + y + 3x becomes 5x + y.
    """
    terms = terms_of(tree)
    if not 1 < len(terms) <= _MAX_COLLECTED_TERMS or not forms.commutes(tree):
        return None
    with suppress(*ENGINE_FAILURES):
        evaluate = forms.evaluator()
        values = [evaluate(term) for term in terms]
        if evaluate.numbers.assumed_signs:
            # The evaluation assumed some signs, so terms may be alike only where those hold.
            return None
        scalars = [(n, v) for n, v in enumerate(values) if isinstance(v, Scalar) and v != 0]
        for (first_index, first), (second_index, second) in combinations(scalars, 2):
            if len(first.numerator) == len(second.numerator) and (first / second).rational:
                merged = list(terms)
                merged[first_index] = scalar_to_tree(
                    first + second, factored=len(first.numerator) > 1
                )
                del merged[second_index]
                return total(merged)
    return None


def _must_be_worked_out(forms: NormalForms, tree: Node, normal_form: Node) -> bool:
    """Is this an operation that is always carried out, even if the result is longer?

    Those are a double minus, a fraction within a fraction, a fraction that cancels, arithmetic
    with matrices, the multiplying or dividing out of units such as i, and `_has_work_on_numbers`.
    """
    if _has_work_on_numbers(forms, tree, normal_form):
        return True
    if isinstance(tree, Neg):
        return isinstance(tree.inner, Neg)
    if isinstance(tree, Add):
        return isinstance(normal_form, Grid)
    if isinstance(tree, Div):
        numerator_terms = map(strip_minus, terms_of(tree.numerator))
        if any(isinstance(term, Div) for term in numerator_terms):
            return True
    if isinstance(normal_form, Grid) or _operates_on_units(forms.system, tree):
        return forms.commutes(tree)
    return isinstance(tree, Div) and forms.commutes(tree) and _is_unreduced_fraction(forms, tree)


def _has_work_on_numbers(forms: NormalForms, tree: Node, normal_form: Node) -> bool:
    """True of √(18a²), cos 75°, (2x)² and (1 + √2)², though each is shorter than its value."""
    if root := _as_root(tree):
        return forms.commutes(tree) and _has_perfect_power(forms, *root)
    match tree:
        case Call() if not variables_of(tree):
            calls = (part for part in walk(normal_form) if isinstance(part, Call))
            return all(_as_root(part) or not part.arguments for part in calls)
        case Pow(Mul(factors), Num()):
            return any(isinstance(factor, Num) for factor in factors) and forms.commutes(tree)
        case Pow(Add(terms), Num()) if not variables_of(tree):
            return len(terms_of(normal_form)) <= len(terms)
    return False


def _as_root(tree: Node) -> tuple[Node, int] | None:
    """The radicand and the index, however the root is written."""
    match tree:
        case Call("sqrt", (radicand,)):
            return radicand, 2
        case Call("cbrt", (radicand,)):
            return radicand, 3
        case Call("root", (radicand, Num(index))) if index.denominator == 1 and index > 1:
            return radicand, int(index)
        case Pow(radicand, exponent) if (power := as_rational(exponent)) and power.denominator > 1:
            return radicand, power.denominator
    return None


def _has_perfect_power(forms: NormalForms, radicand: Node, index: int) -> bool:
    """Can a whole number or a polynomial be taken out of the root?"""
    with suppress(*ENGINE_FAILURES):
        value = forms.evaluator()(radicand)
        if isinstance(value, Scalar) and value != 0:
            content, factors = factorise(value.field, value.numerator)
            primes = fmpz(content.numerator).factor_smooth(_SMOOTH_BITS)
            return any(exponent >= index for _, exponent in (*factors, *primes))
    return False


def _operates_on_units(system: NumberSystem, tree: Node) -> bool:
    """True of i·i, 1/i and i², but not of 2i or i/2."""
    units = algebra_units(system)
    operands = (tree.denominator,) if isinstance(tree, Div) else children(tree)
    with_units = [operand for operand in operands if units.intersection(walk(operand))]
    return len(with_units) > 1 if isinstance(tree, Mul) else bool(with_units)


def _is_unreduced_fraction(forms: NormalForms, fraction: Div) -> bool:
    """Are its numerator and denominator anything but polynomials without a common factor?"""
    with suppress(*ENGINE_FAILURES):
        evaluate = forms.evaluator()
        polynomials = []
        for value in (evaluate(fraction.numerator), evaluate(fraction.denominator)):
            if not isinstance(value, Scalar):
                return False
            if not value.denominator.is_one():
                return True
            polynomials.append(value.numerator)
        if degrees_of(fraction) is None:
            contents = [content_of(poly) for poly in polynomials if not poly.is_zero()]
            if gcd(*(content.numerator for content in contents)) > 1 and all(
                content.denominator == 1 for content in contents
            ):
                return True
        return not polynomials[0].gcd(polynomials[1]).is_constant()
    return False


def _extract_squares(forms: NormalForms, tree: Node) -> Node | None:
    """Take square factors out of a real square root: √(x²y) becomes √y·|x|."""
    if not (isinstance(tree, Call) and tree.name == "sqrt") or forms.system.is_complex:
        return None
    with suppress(*ENGINE_FAILURES):
        evaluate = forms.evaluator()
        radicand = evaluate(tree.arguments[0])
        if not isinstance(radicand, Scalar):
            return None
        field = radicand.field
        extracted = field.one
        extracted_trees = []
        for polynomial, exponent_sign in ((radicand.numerator, 1), (radicand.denominator, -1)):
            for factor, multiplicity in factorise(field, polynomial)[1]:
                exponent = exponent_sign * (multiplicity // 2)
                extracted *= field.from_poly(factor) ** exponent
                base = to_tree.poly_to_tree(field, factor)
                if exponent % 2:
                    base = call("abs", base)
                extracted_trees.append(base**exponent)
        if extracted != 1:
            root = call("sqrt", scalar_to_tree(radicand / extracted**2))
            return product([next(iter(forms.of(root)), root), *extracted_trees])
    return None


def _simplify_around_absolute_values(forms: NormalForms, tree: Node) -> Node | None:
    """Simplify with each absolute value held fixed like a variable: |x| + |x| becomes 2|x|."""
    # No variable that a user can type starts with a bar.
    placeholders: dict[Node, Node] = {
        subtree: Sym(f"|{index}")
        for index, subtree in enumerate(walk(tree))
        if isinstance(subtree, Call) and subtree.name == "abs"
    }
    if not placeholders or tree in placeholders:
        return None
    simpler = simplify_outermost(forms, replace_subtrees(tree, placeholders))
    if simpler is None:
        return None
    return replace_subtrees(simpler, {symbol: subtree for subtree, symbol in placeholders.items()})
