"""Zeros of polynomials whose quaternion coefficients stand on the left."""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations
from random import Random
from typing import NamedTuple

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet, scalar_or_none
from geometry_core.cas.numbers import radicals
from geometry_core.cas.numbers.scalars import Value
from geometry_core.expressions.tree import product

_OVER = "quaternions"
_RIGHT = "Expand first. Then put each power of the quaternion to the right of its coefficient."


class _Class(NamedTuple):
    """The zeros of a polynomial among the quaternions similar to each other."""

    polynomial: Value  # real and monic, of degree 1 or 2
    spheres: int  # its power in the polynomial, if the class is not real
    zero: Value | None  # the one that is isolated, or that stands out on the sphere
    multiplicity: int


def _characteristic(sheet: Worksheet, q: Value) -> Value:
    return sheet.x**2 - 2 * q[0] * sheet.x + q.norm()


def _are_similar(p: Value, q: Value) -> bool:
    return bool(p[0] == q[0] and p.norm() == q.norm())


def _is_real(q: Value) -> bool:
    return not q.vector().parts


def _of_chain(sheet: Worksheet, chain: list[Value]) -> Value:
    return reduce(lambda right, term: (sheet.x - term) * right, chain, sheet.embed(1))


def _turned(h: Value, q: Value) -> Value:
    return h * q * h.inverse()


def _turning(name: str, h: Value, q: Value, what: str, how: str) -> Ask:
    slip = Slip(
        _turned(h.inverse(), q),
        "The quaternion and its inverse have changed places.",
        "factors-swapped",
    )
    return Ask(name, _turned(h, q), what, how, slips=[slip])


def _divided_out(sheet: Worksheet, p: Value, real: Value) -> tuple[Value, int]:
    power = 0
    while sheet.is_zero((division := sheet.ring.divide(p, real))[1]):
        p, power = division[0], power + 1
    return p, power


def _classes(sheet: Worksheet, p: Value) -> Iterator[_Class]:
    ring, x, companion = sheet.ring, sheet.x, p.norm()
    for root in radicals.roots(sheet.numbers, ring, companion):
        if not (height := sheet.approximate(root).imag):
            yield _Class(x - root, 0, sheet.embed(root), _divided_out(sheet, p, x - root)[1])
        elif height > 0:
            real = (x - root) * (x - sheet.numbers.conjugate(root))
            rest, spheres = _divided_out(sheet, p, real)
            if not (more := _divided_out(sheet, companion, real)[1] - 2 * spheres):
                yield _Class(real, spheres, None, 0)
                continue
            b, a = ring.coefficients(ring.remainder(rest, real))
            yield _Class(real, spheres, -a.inverse() * b, more + spheres)


def _quaternion(rng: Random) -> str:
    first, second = rng.sample("ijk", 2)
    return (
        f"{rng.randint(1, 2)} {rng.choice('+-')} {rng.choice(['', '2'])}{first} "
        f"{rng.choice('+-')} {second}"
    )


def _two_factors(rng: Random) -> str:
    return f"f = (x + {_quaternion(rng)})(x - {rng.choice(['', '2', '3'])}{rng.choice('ijk')})"


@procedure(
    "Similar quaternions",
    "Decide whether q = hph⁻¹ for some h.",
    "p = 1 + 3i + 4j + 2k; q = 1 + 2i + 3j + 4k",
    over=_OVER,
)
def similar(sheet: Worksheet) -> Steps:
    p, q = map(sheet.given_constant, "pq")
    yield [
        Ask("r", [p[0], q[0]], "the pair of real parts", "Take the terms without i, j or k."),
        Ask(
            "n",
            [p.norm(), q.norm()],
            "the pair of squared lengths",
            "Add the squares of all four parts.",
        ),
    ]
    yield ask_yes_or_no(
        "similar",
        _are_similar(p, q),
        "whether they are similar",
        "Both the real parts and the lengths must agree.",
    )
    return (
        "A rotation takes one vector part to the other."
        if _are_similar(p, q)
        else "Turning a quaternion keeps its real part and its length."
    )


def _with_a_zero(rng: Random) -> str:
    q = _quaternion(rng)
    return rng.choice(
        [f"f = (x + {_quaternion(rng)})(x - ({q})); q = {q}", f"f = (x + {q})(x^2 + 5); q = 2i - k"]
    )


@procedure(
    "Kind of zero",
    "Decide whether q is a zero of f, and if so whether it is isolated or spherical.",
    "f = x^3 + (1 - i + j)x^2 + 2x + 2 - 2i + 2j; q = i + j",
    over=_OVER,
    random_givens=_with_a_zero,
)
def kind_of_zero(sheet: Worksheet) -> Steps:
    f, q = sheet.given_any_polynomial("f"), sheet.given_constant("q")
    kind = (
        "isolated"
        if (yield Ask("a", sheet.ring.at(f, q), "the value of f at q", _RIGHT)) == 0
        else "none"
    )
    if kind != "none" and not _is_real(q):
        other = yield Ask(
            "b", sheet.ring.at(f, q.conjugate()), "the value of f at the conjugate of q", _RIGHT
        )
        kind = "spherical" if other == 0 else kind
    how = "A zero is spherical when it is not real and its conjugate is a zero too."
    yield Ask(
        "kind",
        kind,
        "the kind of zero that q is: isolated, spherical or none",
        how,
        choices=("isolated", "spherical", "none"),
    )
    return {
        "none": "It is no zero.",
        "isolated": "No other quaternion similar to q is a zero.",
    }.get(kind, "Every quaternion similar to q is a zero.")


def _within(sheet: Worksheet, f: Value, k: int, found: _Class) -> Asking:
    real, spheres, zero, multiplicity = found
    how = "A real root of C is a zero of f."
    if sheet.ring.degree(real) == 2:
        yield Ask(
            f"r{k}",
            sheet.ring.remainder(f, real),
            f"the remainder of f on division by c{k}",
            f"Replace x² by {sheet.text(sheet.x**2 - real)} until no higher power is left.",
        )
        how = "On this class f equals its remainder Ax + B, which is zero at −A⁻¹B."
    if spheres:
        yield Ask(
            f"s{k}",
            spheres,
            "the multiplicity of this sphere of zeros",
            f"Count how many times c{k} divides f.",
        )
        how = f"Divide c{k} out of f as often as it goes. What is left has one zero in this class."
    if zero is not None:
        yield Ask(
            f"z{k}",
            zero,
            "the zero that stands out on the sphere" if spheres else "the zero in this class",
            how,
        )
    if multiplicity > 1:
        how = f"Count how often c{k} divides C" + (
            f", and subtract s{k}."
            if spheres
            else "."
            if sheet.ring.degree(real) == 2
            else ", and halve that."
        )
        yield Ask(f"m{k}", multiplicity, "the multiplicity of that zero", how)


@procedure(
    "Quaternion zeros",
    "Find all the zeros of f, with their multiplicities.",
    "f = (x - k)(x - j)(x - 1 + i)",
    over=_OVER,
    random_givens=_two_factors,
)
def zeros(sheet: Worksheet) -> Steps:
    f = sheet.given_any_polynomial("f", 1, 6)
    sheet.require(
        sheet.ring.monic(f.norm()).generators == sheet.x.generators,
        "the coefficients must have rational parts",
    )
    yield Ask(
        "C",
        f.norm(),
        "the companion, f times its conjugate",
        "It is the sum of the squares of the four real parts of f. For a product, multiply the "
        "companions of the factors.",
    )
    left = list(_classes(sheet, f))
    spheres = sum(bool(each.spheres) for each in left)
    for k in range(1, len(left) + 1):

        def matching(real: Value) -> list[_Class]:
            return [each for each in left if sheet.are_equal(real, each.polynomial)]

        what = (
            f"{'another' if k > 1 else 'a'} monic factor of C that cannot be split over the reals"
        )
        (found,) = matching(
            (
                yield Ask(
                    f"c{k}",
                    left[0].polynomial,
                    what,
                    "Each such factor belongs to one class of similar quaternions.",
                    lambda v: bool(matching(v)),
                )
            )
        )
        left = [each for each in left if each is not found]
        yield from _within(sheet, f, k, found)
    return f"There are no other zeros. The number of whole spheres among them is {spheres}."


def _chain(sheet: Worksheet, name: str) -> list[Value]:
    terms = sheet.given_row(name)
    sheet.require(
        len(terms) <= 6 and all(p.is_constant for q in terms for p in q.parts.values()),
        f"{name} must list six quaternions at most, without letters",
    )
    return terms


@procedure(
    "Reordering a chain",
    "The list c stands for a product of factors x − c, with its first term on the right. Move "
    "term m to place n, keeping the product.",
    "c = (1 + i + k, -1 + j, i + j + k); m = 3; n = 1",
    over=_OVER,
)
def reordering(sheet: Worksheet) -> Steps:
    chain = _chain(sheet, "c")
    start, end = (sheet.given_count(name, 1, len(chain)) - 1 for name in "mn")
    sheet.require(start != end, "m and n must differ")
    for k, place in enumerate(
        range(start, end) if start < end else range(start - 1, end - 1, -1), 1
    ):
        a, b = chain[place : place + 2]
        what = f"the conjugate of term {place + 2}, less term {place + 1}"
        h = yield Ask(
            f"h{k}",
            b.conjugate() - a,
            what,
            f"Those terms are {sheet.text(b)} and {sheet.text(a)}.",
        )
        h = sheet.embed(1) if h == 0 else h
        chain[place : place + 2] = yield [
            _turning(
                f"{name}{k}",
                h.inverse(),
                q,
                f"the new term {place + number}",
                f"It is h⁻¹({sheet.text(q)})h. If h is 0, the two terms just change places.",
            )
            for name, number, q in (("a", 1, b), ("b", 2, a))
        ]
    return f"The chain ({', '.join(map(sheet.text, chain))}) has the same product."


@procedure(
    "Zeros from a chain",
    "The list c stands for a product of factors x − c, with its first term on the right. Find its "
    "zeros.",
    "c = (-1 + i - j, 1, -2k)",
    over=_OVER,
)
def from_chain(sheet: Worksheet) -> Steps:
    chain = _chain(sheet, "c")
    sheet.require(
        not any(_are_similar(*pair) for pair in combinations(chain, 2)),
        "no two terms may be similar",
    )
    yield Ask(
        "z1", chain[0], "the zero that can be read off", "The factor on the right gives a zero."
    )
    for k, term in enumerate(chain[1:], 2):
        right = _of_chain(sheet, chain[: k - 1])
        yield Ask(
            f"R{k}",
            right,
            f"the product of the factors to the right of term {k}",
            "Multiply in order, with the first term's factor on the right.",
        )
        slip = Slip(sheet.ring.at(right, term), "Conjugate the coefficients first.")
        h = yield Ask(
            f"h{k}",
            sheet.ring.at(right.conjugate(), term),
            f"the value at term {k} of R{k} with its coefficients conjugated",
            _RIGHT,
            slips=[slip],
        )
        ask = _turning(
            f"z{k}",
            h,
            term,
            f"the zero that is similar to term {k}",
            f"It is h({sheet.text(term)})h⁻¹.",
        )
        yield Ask(
            ask.name,
            ask.value,
            ask.description,
            ask.hint,
            slips=[Slip(term, "Only the factor on the right shows its zero."), *ask.slips],
        )
    return "Each term is similar to one zero, but need not be one."


def _counts(sheet: Worksheet, name: str, length: int) -> list[int]:
    found = (
        [getattr(scalar_or_none(size), "rational", None) for size in sheet.given_row(name)]
        if sheet.is_given(name)
        else [1] * length
    )
    sheet.require(
        len(found) == length and all(size in (1, 2, 3, 4) for size in found),
        f"{name} must give a multiplicity from 1 to 4 for each",
    )
    return [int(size or 0) for size in found]


@procedure(
    "Given zeros",
    "Build a monic polynomial of least degree with the zeros z, of multiplicities m, and the "
    "spheres through s, of multiplicities n.",
    "z = (i, 1 + 2j); m = (2, 1)",
    over=_OVER,
)
def given_zeros(sheet: Worksheet) -> Steps:
    points = _chain(sheet, "z") if sheet.is_given("z") or not sheet.is_given("s") else []
    spheres = _chain(sheet, "s") if sheet.is_given("s") else []
    is_possible = not any(map(_is_real, spheres)) and not any(
        _are_similar(*pair) for pair in combinations(points, 2)
    )
    how = (
        "Two similar zeros would bring their whole sphere with them, and a real number lies on no "
        "sphere."
    )
    yield ask_yes_or_no("possible", is_possible, "whether such a polynomial exists", how)
    if not is_possible:
        return "No polynomial has just those zeros."
    factors, found = [], sheet.embed(1)
    for k, (z, m) in enumerate(zip(points, _counts(sheet, "m", len(points)), strict=True), 1):
        h = sheet.ring.at(found, z)
        if k > 1:
            yield Ask(
                f"h{k}",
                h,
                f"the value of the product so far at {sheet.text(z)}",
                f"That product is {sheet.text(found)}. {_RIGHT}",
            )
        how = (
            f"It is h({sheet.text(z)})h⁻¹. Its factor goes on the left."
            if k > 1
            else "The first is the zero itself."
        )
        term = yield _turning(
            f"t{k}", h, z, f"the t for which a factor x − t brings the zero {sheet.text(z)}", how
        )
        factors.append(sheet.to_tree(sheet.x - term) ** m)
        found = (sheet.x - term) ** m * found
    for k, (s, n) in enumerate(zip(spheres, _counts(sheet, "n", len(spheres)), strict=True), 1):
        real = yield Ask(
            f"c{k}",
            _characteristic(sheet, s),
            f"the real quadratic for the sphere through {sheet.text(s)}",
            "It is x² less twice the real part times x, plus the squared length.",
        )
        factors.append(sheet.to_tree(real) ** n)
        found = found * real**n

    def is_alike(other: Value) -> bool:
        if not sheet.are_equal(other.norm(), found.norm()) or sheet.ring.lead(other) != 1:
            return False
        return sheet.are_equal(other, found) or list(_classes(sheet, other)) == list(
            _classes(sheet, found)
        )

    how = (
        "Write the factors from right to left in the order found, each to the power of its "
        "multiplicity."
    )
    yield Ask(
        "f",
        found,
        "a polynomial with just those zeros, in factors if you like",
        how,
        is_alike,
        written_as=product(factors[::-1]),
    )
    return "Where a zero is multiple, other polynomials would serve too."


@procedure(
    "Quaternion interpolation",
    "Find the polynomial of least degree that takes the values w at the quaternions z.",
    "z = (i, 1 + j); w = (2, 3k)",
    over=_OVER,
)
def interpolation(sheet: Worksheet) -> Steps:
    nodes, values = _chain(sheet, "z"), _chain(sheet, "w")
    sheet.require(len(nodes) == len(values) > 1, "z and w must be lists of the same length")
    sheet.require(
        not any(_are_similar(*pair) for pair in combinations(nodes, 2)),
        "no two of z may be similar",
    )
    found, vanishing, h = values[0], sheet.embed(1), sheet.embed(1)
    for k in range(1, len(nodes)):
        how = (
            "Multiply the last one on the left by x − hzh⁻¹, for the latest node z and its h. At "
            "first h = 1."
        )
        vanishing = yield Ask(
            f"R{k}",
            (sheet.x - _turned(h, nodes[k - 1])) * vanishing,
            f"the monic polynomial that is zero at the first {k} of the nodes",
            how,
        )
        h = yield Ask(
            f"h{k}",
            sheet.ring.at(vanishing, nodes[k]),
            f"the value of R{k} at the next node",
            _RIGHT,
        )
        size = (values[k] - sheet.ring.at(found, nodes[k])) * h.inverse()
        how = (
            f"Add c·R{k} to {sheet.text(found)}, where c is the value still lacking there, times "
            "h⁻¹ on the right."
        )
        found = yield Ask(
            f"f{k}",
            found + size * vanishing,
            f"the polynomial that fits the first {k + 1} nodes",
            how,
        )
    return "Each new term left the earlier values as they were."
