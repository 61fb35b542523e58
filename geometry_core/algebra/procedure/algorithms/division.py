"""Long division, Euclid's algorithm, and the series of a fraction."""

from itertools import count
from random import Random

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers import linear_systems
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.scalars import Value
from geometry_core.cas.numbers.to_tree import scalar_to_tree


def _divide(sheet: Worksheet, on_left: bool) -> Steps:
    ring, g = sheet.ring, sheet.given_any_polynomial("g")
    rest = sheet.given_any_polynomial("f", ring.degree(g))
    quotient, k = rest * 0, 0
    while ring.degree(rest) >= ring.degree(g):
        k += 1
        side = f", placed {'right' if on_left else 'left'} of g," * sheet.system.has_ijk
        how = f"Which term{side or ', times g,'} gives the leading term of {sheet.text(rest)}?"
        slip = Slip(
            ring.next_term(rest, g, not on_left),
            "That would serve on the other side of g.",
            "factors-swapped",
        )
        term = yield Ask(
            f"t{k}",
            ring.next_term(rest, g, on_left),
            "the next term of the quotient",
            how,
            slips=[slip],
        )
        own, other = (g * term, term * g) if on_left else (term * g, g * term)
        slips = [
            Slip(rest + own, "Subtract the product.", "sign"),
            Slip(rest - other, "The factors are in the wrong order.", "factors-swapped"),
        ]
        how = f"Subtract {f'g·t{k}' if on_left else f't{k}·g'} from {sheet.text(rest)}."
        rest = yield Ask(f"r{k}", rest - own, "what is left", how, slips=slips)
        quotient = term + quotient
    yield Ask(
        "q",
        quotient,
        "the quotient",
        "What is left is of lower degree than g, so add up the terms.",
    )
    return f"So f = {'gq' if on_left else 'qg'} + r, with the remainder r = {sheet.text(rest)}."


@procedure(
    "Long division",
    "Find q and r with f = qg + r, and r of lower degree than g.",
    "f = x^4 + 3x^2 - 2x + 1; g = x^2 - x + 2",
    allows_quaternions=True,
)
def division(sheet: Worksheet) -> Steps:
    return _divide(sheet, on_left=False)


@procedure(
    "Left division",
    "Find q and r with f = gq + r, and r of lower degree than g.",
    "f = x^2 + (2i - k)x + 3j; g = x - 2k",
    over="quaternions",
)
def left_division(sheet: Worksheet) -> Steps:
    return _divide(sheet, on_left=True)


def _remainders(sheet: Worksheet, f: Value, g: Value, k: int) -> Asking:
    """The last that is not zero, and how many there have been."""
    while g != 0:
        k, rest = k + 1, sheet.ring.remainder(f, g)
        how = (
            f"Divide {sheet.text(f)} by {sheet.text(g)}. Any multiple of the remainder will do, "
            "to clear fractions."
        )
        tidy = (
            sheet.ring.tidy(sheet.ring.monic(rest))
            if isinstance(rest, Scalar) and rest != 0
            else rest
        )
        f, g = g, (yield Ask(f"r{k}", tidy, "the next remainder", how, sheet.multiple_of(rest)))
    return f, k


@procedure(
    "Euclid's algorithm",
    "Find the monic greatest common divisor of the polynomials. Among quaternions it is a right "
    "divisor.",
    "f = x^3 - 2x^2 - 5x + 6; g = x^2 - 4x + 3",
    allows_quaternions=True,
)
def euclid(sheet: Worksheet) -> Steps:
    first, *others = sorted(
        (sheet.given_any_polynomial(name) for name in "fgh" if name != "h" or sheet.is_given(name)),
        key=sheet.ring.degree,
        reverse=True,
    )
    k = 0
    for other in others:
        lower, higher = sorted((other, first), key=sheet.ring.degree)
        first, k = yield from _remainders(sheet, higher, lower, k)
    how = (
        "Take the last divisor, and multiply on the left by the inverse of its leading coefficient."
    )
    slip = Slip(
        first * sheet.ring.lead(first).inverse(), "Multiply on the left.", "factors-swapped"
    )
    found = yield Ask(
        "d", sheet.ring.monic(first), "the monic greatest common divisor", how, slips=[slip]
    )
    return (
        "They have no common factor."
        if found == 1
        else f"Their greatest common divisor is {sheet.text(found)}."
    )


@procedure(
    "Bézout's identity",
    "Find A and B of least degree such that Af + Bg is the monic greatest common divisor.",
    "f = x^3 + 1; g = x^2 + 1",
)
def bezout(sheet: Worksheet) -> Steps:
    ring, one, zero = sheet.ring, sheet.field.one, sheet.field.zero
    before, last = (
        (sheet.given_any_polynomial("f"), one, zero),
        (sheet.given_any_polynomial("g"), zero, one),
    )
    for k in count(1):
        quotient, rest = ring.divide(before[0], last[0])
        how = f"Divide {sheet.text(before[0])} by {sheet.text(last[0])}."
        yield [
            Ask(f"q{k}", quotient, "the next quotient", how),
            Ask(f"r{k}", rest, "the next remainder", how),
        ]
        if rest == 0:
            break
        a, b = (old - quotient * new for old, new in zip(before[1:], last[1:], strict=True))
        how = (
            f"r{k} is the dividend less q{k} times the divisor. Write both of those in terms of f "
            "and g."
        )
        yield Ask(f"c{k}", [a, b], f"the pair (A, B) with Af + Bg = r{k}", how)
        before, last = last, (rest, a, b)
        if ring.degree(rest) == 0:
            break
    lead = ring.lead(last[0])
    how = f"Divide the last pair by {sheet.text(lead)}, to make the divisor monic."
    yield [
        Ask(name, size / lead, f"the multiplier of {of}", how)
        for name, of, size in zip("AB", "fg", last[1:], strict=True)
    ]
    return f"So Af + Bg = {sheet.text(last[0] / lead)}."


def _with_a_double_root(rng: Random) -> str:
    a, b = rng.sample([-4, -3, -2, -1, 1, 2, 3, 5], 2)
    return f"f = x^3 + {2 * a + b}x^2 + {a * a + 2 * a * b}x + {a * a * b}".replace("+ -", "- ")


@procedure(
    "Repeated roots",
    "Find the polynomial that has each root of f just once.",
    "f = x^3 - 3x + 2",
    random_givens=_with_a_double_root,
)
def repeated(sheet: Worksheet) -> Steps:
    ring, f = sheet.ring, sheet.given_any_polynomial("f", 2)
    slope = yield Ask(
        "f'",
        ring.derivative(f),
        "the derivative of f",
        "Multiply each term by its exponent, and lower that by 1.",
    )
    common, _ = yield from _remainders(sheet, f, slope, 0)
    common = yield Ask(
        "d",
        ring.tidy(ring.monic(common)),
        "the greatest common divisor of f and f′",
        "It is the last divisor.",
        sheet.multiple_of(common),
    )
    simple = ring.divide(f, common)[0]
    yield Ask(
        "s",
        ring.tidy(ring.monic(simple)),
        "the polynomial with each root once",
        "Divide f by d.",
        sheet.multiple_of(simple),
    )
    return (
        "The repeated roots of f are the roots of d."
        if ring.degree(common)
        else "No root of f is repeated."
    )


def _expand(sheet: Worksheet, f: Scalar, letter: str, advice: str) -> Steps:
    """In rising powers of x, which may stand for 1/x."""
    sheet.require(
        f != 0 and all(g.is_constant or g.kind == "letter" for g in f.generators),
        "f must be one polynomial over another",
    )
    top, bottom = (
        sheet.ring.coefficients(sheet.field.of(part)) for part in (f.numerator, f.denominator)
    )
    start, gap = (next(n for n, size in enumerate(sizes) if size != 0) for sizes in (top, bottom))
    top, bottom, found = top[start:], bottom[gap:], list[Scalar]()
    for k in range(sheet.given_count("n", 4)):
        known = sum(
            (size * earlier for size, earlier in zip(bottom[1:], found[::-1], strict=False)),
            start=sheet.field.zero,
        )
        own = top[k] if k < len(top) else 0
        how = (
            f"{advice} Multiply the series by the denominator, and compare the next coefficient "
            "with the numerator's."
        )
        found.append(
            (
                yield Ask(
                    f"u{k + 1}",
                    (own - known) / bottom[0],
                    f"the coefficient of {letter} to the power {start - gap + k}",
                    how,
                )
            )
        )
    return "Each further coefficient follows from those before it in the same way."


@procedure(
    "Ascending series",
    "Expand f in rising powers of x, for small x.",
    "f = x/(x^2 - 3x + 2); n = 4",
)
def ascending(sheet: Worksheet) -> Steps:
    return _expand(sheet, sheet.given_element("f"), sheet.variable, "Put the lowest powers first.")


@procedure(
    "Descending series",
    "Expand f in rising powers of 1/x, for large x.",
    "f = x/(x^2 - 3x + 2); n = 4",
)
def descending(sheet: Worksheet) -> Steps:
    return _expand(
        sheet,
        sheet.ring.at(sheet.given_element("f"), 1 / sheet.x),
        f"1/{sheet.variable}",
        "Put the highest powers of x first.",
    )


def _recurring(rng: Random) -> str:
    a, b, terms = rng.randint(1, 4), rng.choice([-2, -1, 1, 2, 3]), [1, rng.randint(2, 5)]
    for _ in range(2):
        terms.append(a * terms[-1] + b * terms[-2])
    return f"u = {tuple(terms)}"


@procedure(
    "Recurring series",
    "The list u holds the first coefficients of a recurring series in x. Find its sum.",
    "u = (1, 3, 7, 15)",
    random_givens=_recurring,
)
def recurring(sheet: Worksheet) -> Steps:
    terms, x = sheet.given_row("u"), sheet.x
    rules = (
        (linear_systems.solution([terms[n - m : n][::-1] for n in range(m, len(terms))], terms[m:]))
        for m in range(1, len(terms) // 2 + 1)
    )
    sizes = next(filter(None, rules), [])
    sheet.require(sizes, "u must list twice as many terms as its recurrence looks back")
    rule = " + ".join(f"a{k}·u(n − {k})" for k in range(1, len(sizes) + 1))
    how = "Write this out for each term that has enough before it, and solve those equations."
    yield [
        Ask(f"a{k}", size, f"a coefficient of the rule u(n) = {rule}", how)
        for k, size in enumerate(sizes, 1)
    ]
    bottom = sheet.ring.of_row([*(-size for size in sizes[::-1]), 1])
    slip = Slip(2 - bottom, "Bring the rule to one side first.", "sign")
    yield Ask(
        "D",
        bottom,
        "the denominator, with constant term 1",
        "It is 1 − a1·x − a2·x² and so on: times the series, it cancels every later term.",
        slips=[slip],
    )
    top = sheet.ring.remainder(bottom * sheet.ring.of_row(terms[::-1]), x ** len(sizes))
    yield Ask("N", top, "the numerator", "Multiply the series by D. Only the first terms survive.")
    yield Ask(
        "F",
        top / bottom,
        "the sum",
        "It is N over D.",
        written_as=scalar_to_tree(top) / scalar_to_tree(bottom),
    )
    return "That is the sum wherever the series converges."
