"""Quaternion polynomials as products of linear factors, and how those are related to their zeros.

A chain (c₁, …, cₙ) stands for the product (x − cₙ)⋯(x − c₁). Only c₁ need be a zero of it, because
the value of a product gf at q is g(hqh⁻¹)·h, where h = f(q) ≠ 0. Every procedure here rests on
that rule.
"""

from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.algorithms.quaternion_zeros import zero_classes
from geometry_core.algebra.procedure.algorithms.quaternions import (
    EVALUATION_HINT,
    Quaternion,
    are_similar,
    is_real,
    value_at,
)
from geometry_core.algebra.procedure.worksheet import Worksheet, rational_or_none
from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.tree import product

_MAX_QUATERNIONS = 6
_MULTIPLICITIES = (1, 2, 3, 4)


@procedure(
    "Reordering a chain",
    "The list c stands for a product of factors x − c, with its first term on the right. Move "
    "term m to place n, keeping the product.",
    "c = (1 + i + k, -1 + j, i + j + k); m = 3; n = 1",
    over="quaternions",
)
def reordering_a_chain(sheet: Worksheet) -> Steps:
    """Exchange of adjacent factors: (x − b)(x − a) = (x − h⁻¹ah)(x − h⁻¹bh), with h = b̄ − a.

    Givens: a chain c, and two different places m and n in it.
    Entries, for each exchange on the way from m to n:
        hk: b̄ − a.
        ak, bk: the new terms in the earlier and the later place, in either order.
    """
    chain = _given_quaternions(sheet, "c")
    start = sheet.given_count("m", default=1, maximum=len(chain))
    end = sheet.given_count("n", default=1, maximum=len(chain))
    sheet.require(start != end, "m and n must differ")
    # Places count from 1. Each step exchanges the term in one place with the term after it.
    places = range(start, end) if start < end else range(start - 1, end - 1, -1)
    for k, place in enumerate(places, 1):
        a, b = chain[place - 1], chain[place]
        h: Quaternion = yield Ask(
            f"h{k}",
            b.conjugate() - a,
            f"the conjugate of term {place + 1}, less term {place}",
            f"Those terms are {sheet.text(b)} and {sheet.text(a)}.",
        )
        if h == 0:
            h = sheet.multivector(1)
        chain[place - 1], chain[place] = yield [
            _ask_rotated(
                name,
                h.inverse(),
                term,
                f"the new term {new_place}",
                f"It is h⁻¹({sheet.text(term)})h. If h is 0, the two terms just change places.",
            )
            for name, term, new_place in ((f"a{k}", b, place), (f"b{k}", a, place + 1))
        ]
    return f"The chain ({', '.join(map(sheet.text, chain))}) has the same product."


@procedure(
    "Zeros from a chain",
    "The list c stands for a product of factors x − c, with its first term on the right. Find its "
    "zeros.",
    "c = (-1 + i - j, 1, -2k)",
    over="quaternions",
)
def zeros_from_a_chain(sheet: Worksheet) -> Steps:
    """The zeros of a factored quaternion polynomial, each of which is similar to one term.

    Givens: a chain c in which no two terms are similar.
    Entries:
        z1: the first term. Then for each later term cₖ:
        Rk: the product of the factors to its right.
        hk: the value at cₖ of the conjugate of Rk.
        zk: the zero h·cₖ·h⁻¹.
    """
    chain = _given_quaternions(sheet, "c")
    sheet.require(not _has_similar_pair(chain), "no two terms may be similar")
    yield Ask(
        "z1", chain[0], "the zero that can be read off", "The factor on the right gives a zero."
    )
    right_product = sheet.multivector(1)
    for k, (previous_term, term) in enumerate(pairwise(chain), 2):
        right_product = (sheet.x - previous_term) * right_product
        yield Ask(
            f"R{k}",
            right_product,
            f"the product of the factors to the right of term {k}",
            "Multiply in order, with the first term's factor on the right.",
        )
        h: Quaternion = yield Ask(
            f"h{k}",
            value_at(sheet, right_product.conjugate(), term),
            f"the value at term {k} of R{k} with its coefficients conjugated",
            EVALUATION_HINT,
            slips=[Slip(value_at(sheet, right_product, term), "Conjugate the coefficients first.")],
        )
        ask = _ask_rotated(
            f"z{k}",
            h,
            term,
            f"the zero that is similar to term {k}",
            f"It is h({sheet.text(term)})h⁻¹.",
        )
        not_rotated = Slip(term, "Only the factor on the right shows its zero.")
        yield replace(ask, slips=[not_rotated, *ask.slips])
    return "Each term is similar to one zero, but need not be one."


@procedure(
    "Given zeros",
    "Build a monic polynomial of least degree with the zeros z, of multiplicities m, and the "
    "spheres through s, of multiplicities n.",
    "z = (i, 1 + 2j); m = (2, 1)",
    over="quaternions",
)
def polynomial_with_given_zeros(sheet: Worksheet) -> Steps:
    """The construction of a quaternion polynomial with prescribed zeros, a factor at a time.

    Givens: isolated zeros z, or points s of spheres, or both. Their multiplicities m and n are 1
    unless they are given.
    Entries:
        possible: whether no two of z are similar and none of s is real. If not, it ends.
        hk, tk: the value h of the product so far at zₖ, unless k = 1, and the next term h·zₖ·h⁻¹.
        ck: the real quadratic of the k-th sphere.
        f: any monic polynomial with just those zeros and multiplicities.
    """
    has_only_spheres = sheet.is_given("s") and not sheet.is_given("z")
    zeros = [] if has_only_spheres else _given_quaternions(sheet, "z")
    spheres = _given_quaternions(sheet, "s") if sheet.is_given("s") else []
    is_possible = not any(map(is_real, spheres)) and not _has_similar_pair(zeros)
    yield ask_yes_or_no(
        "possible",
        is_possible,
        "whether such a polynomial exists",
        "Two similar zeros would bring their whole sphere with them, and a real number lies on no "
        "sphere.",
    )
    if not is_possible:
        return "No polynomial has just those zeros."
    f = sheet.multivector(1)
    factor_trees = []
    for k, (zero, m) in enumerate(_with_multiplicities(sheet, zeros, "m"), 1):
        term = yield from _ask_next_term(sheet, k, f, zero)
        factor_trees.append(sheet.to_tree(sheet.x - term) ** m)
        f = (sheet.x - term) ** m * f
    for k, (point, n) in enumerate(_with_multiplicities(sheet, spheres, "n"), 1):
        quadratic: Scalar = yield Ask(
            f"c{k}",
            sheet.x**2 - 2 * point[0] * sheet.x + point.squared_norm(),
            f"the real quadratic for the sphere through {sheet.text(point)}",
            "It is x² less twice the real part times x, plus the squared length.",
        )
        factor_trees.append(sheet.to_tree(quadratic) ** n)
        f = f * quadratic**n
    yield Ask(
        "f",
        f,
        "a polynomial with just those zeros, in factors if you like",
        "Write the factors from right to left in the order found, each to the power of its "
        "multiplicity.",
        invariant=partial(_is_monic_with_same_zeros, sheet, f),
        written_as=product(factor_trees[::-1]),
    )
    return "Where a zero is multiple, other polynomials would serve too."


def _ask_next_term(sheet: Worksheet, k: int, f: Quaternion, zero: Quaternion) -> Asking[Quaternion]:
    """Ask for the t that makes (x − t)·f vanish at this zero, and return it."""
    h = value_at(sheet, f, zero)
    zero_text = sheet.text(zero)
    if k == 1:
        hint = "The first is the zero itself."
    else:
        yield Ask(
            f"h{k}",
            h,
            f"the value of the product so far at {zero_text}",
            f"That product is {sheet.text(f)}. {EVALUATION_HINT}",
        )
        hint = f"It is h({zero_text})h⁻¹. Its factor goes on the left."
    description = f"the t for which a factor x − t brings the zero {zero_text}"
    term: Quaternion = yield _ask_rotated(f"t{k}", h, zero, description, hint)
    return term


def _is_monic_with_same_zeros(sheet: Worksheet, f: Quaternion, answer: Quaternion) -> bool:
    if (
        not sheet.are_equal(answer.squared_norm(), f.squared_norm())
        or sheet.ring.leading_coefficient(answer) != 1
    ):
        return False
    if sheet.are_equal(answer, f):
        return True
    return list(zero_classes(sheet, answer)) == list(zero_classes(sheet, f))


@procedure(
    "Quaternion interpolation",
    "Find the polynomial of least degree that takes the values w at the quaternions z.",
    "z = (i, 1 + j); w = (2, 3k)",
    over="quaternions",
)
def newton_interpolation(sheet: Worksheet) -> Steps:
    """Newton's form of the interpolating polynomial, over the quaternions.

    Givens: nodes z, no two of them similar, and as many values w.
    Entries, for each node after the first:
        Rk: the monic polynomial of degree k that is zero at the first k nodes.
        hk: its value at the next node.
        fk: the polynomial of degree k at most that fits the first k + 1 nodes.
    """
    nodes = _given_quaternions(sheet, "z")
    values = _given_quaternions(sheet, "w")
    sheet.require(len(nodes) == len(values) > 1, "z and w must be lists of the same length")
    sheet.require(not _has_similar_pair(nodes), "no two of z may be similar")
    f = values[0]
    vanishing = h = sheet.multivector(1)
    for k in range(1, len(nodes)):
        vanishing = yield Ask(
            f"R{k}",
            (sheet.x - _rotate(h, nodes[k - 1])) * vanishing,
            f"the monic polynomial that is zero at the first {k} of the nodes",
            "Multiply the last one on the left by x − hzh⁻¹, for the latest node z and its h. At "
            "first h = 1.",
        )
        h = yield Ask(
            f"h{k}",
            value_at(sheet, vanishing, nodes[k]),
            f"the value of R{k} at the next node",
            EVALUATION_HINT,
        )
        coefficient = (values[k] - value_at(sheet, f, nodes[k])) * h.inverse()
        f = yield Ask(
            f"f{k}",
            f + coefficient * vanishing,
            f"the polynomial that fits the first {k + 1} nodes",
            f"Add c·R{k} to {sheet.text(f)}, where c is the value still lacking there, times h⁻¹ "
            "on the right.",
        )
    return "Each new term left the earlier values as they were."


def _given_quaternions(sheet: Worksheet, name: str) -> list[Quaternion]:
    quaternions = [sheet.multivector(value) for value in sheet.given_row(name)]
    are_constant = all(part.is_constant for q in quaternions for part in q.parts.values())
    sheet.require(
        len(quaternions) <= _MAX_QUATERNIONS and are_constant,
        f"{name} must list six quaternions at most, without letters",
    )
    return quaternions


def _with_multiplicities(
    sheet: Worksheet, zeros: list[Quaternion], name: str
) -> list[tuple[Quaternion, int]]:
    """Each zero with its multiplicity from the given list of this name, or else with 1."""
    if not sheet.is_given(name):
        return [(zero, 1) for zero in zeros]
    given = [rational_or_none(value) for value in sheet.given_row(name)]
    multiplicities = [int(m) for m in given if m is not None and m in _MULTIPLICITIES]
    sheet.require(
        len(multiplicities) == len(given) == len(zeros),
        f"{name} must give a multiplicity from 1 to 4 for each",
    )
    return list(zip(zeros, multiplicities, strict=True))


def _has_similar_pair(quaternions: list[Quaternion]) -> bool:
    return any(are_similar(p, q) for p, q in combinations(quaternions, 2))


def _rotate(h: Quaternion, q: Quaternion) -> Quaternion:
    return h * q * h.inverse()


def _ask_rotated(name: str, h: Quaternion, q: Quaternion, description: str, hint: str) -> Ask:
    """The ask for hqh⁻¹, with a slip for h⁻¹qh."""
    advice = "The quaternion and its inverse have changed places."
    slip = Slip(_rotate(h.inverse(), q), advice, "factors-swapped")
    return Ask(name, _rotate(h, q), description, hint, slips=[slip])
