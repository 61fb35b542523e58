"""Where the real roots are: rational roots, bounds, and the rules of signs."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import count, pairwise
from random import Random

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Slot, Worksheet
from geometry_core.cas.numbers.scalars import Value
from geometry_core.expressions.tree import Sym

_CHANGES = "Read along the row, passing over any zeros, and count each change of sign."
_MOST_CANDIDATES = 60


def _changes(values: Iterable[Fraction]) -> int:
    return sum(a * b < 0 for a, b in pairwise(filter(None, values)))


def _count(name: str, values: list[Fraction], what: str, how: str = _CHANGES) -> Ask:
    careless = sum((a > 0) - (a < 0) != (b > 0) - (b < 0) for a, b in pairwise(values))
    return Ask(
        name, _changes(values), what, how, slips=[Slip(careless, "A zero is no change of sign.")]
    )


def _divisors(n: Fraction) -> list[int]:
    small = [d for d in range(1, math.isqrt(abs(int(n))) + 1) if n % d == 0]
    return [*small, *(abs(int(n)) // d for d in small)]


def _with_a_rational_root(rng: Random) -> str:
    p, q, b, c = (
        rng.choice([-3, -1, 1, 3, 5]),
        rng.choice([1, 2]),
        rng.randint(-3, 3),
        rng.choice([-2, 1, 2, 3]),
    )
    return f"f = {q}x^3 + {q * b - p}x^2 + {q * c - p * b}x + {-p * c}".replace("+ -", "- ")


@procedure(
    "Rational roots",
    "Find every rational root of f.",
    "f = 2x^3 - x^2 + 4x - 2",
    random_givens=_with_a_rational_root,
)
def rational_roots(sheet: Worksheet) -> Steps:
    ring, f = sheet.ring, sheet.given_rational_polynomial("f", 2)
    lead, *_, last = sheet.rational_coefficients(ring.tidy(f))
    sheet.require(
        last and abs(lead * last) < 10**9,
        "the constant term must not be zero, nor have more than nine digits",
    )
    candidates = sorted({Fraction(p, q) for p in _divisors(last) for q in _divisors(lead)})
    sheet.require(
        len(candidates) <= _MOST_CANDIDATES, f"there may be {_MOST_CANDIDATES} candidates at most"
    )
    how = f"A root p/q in lowest terms has p dividing {abs(last)} and q dividing {abs(lead)}."
    yield Ask("c", candidates, "the list of all positive candidates", how, is_set=True)
    marks: list[tuple[str, float]] = []
    sheet.plot_polynomial(f, marks)
    for k in count(1):
        if not (
            roots := [sign * c for c in candidates for sign in (1, -1) if ring.at(f, sign * c) == 0]
        ):
            break
        what = f"a rational root of {sheet.text(f)}"
        root = yield Ask(
            f"x{k}",
            roots[0],
            what,
            "Try the candidates and their negatives, by Horner's scheme.",
            lambda r: r.rational in roots,
        )
        marks.append((sheet.text(root), float(root.rational)))
        if ring.degree(f) == 1:
            return "Every root of f is rational."
        rest = ring.divide(f, sheet.x - root)[0]
        f = yield Ask(
            f"q{k}",
            ring.tidy(rest),
            "the quotient by that root's factor",
            "It is the bottom row of Horner's scheme. You may divide out a common factor.",
            sheet.multiple_of(rest),
        )
    return f"No candidate is a root of {sheet.text(f)}, so there are no more."


@procedure(
    "Newton's bound",
    "Find the least whole number at which f and all its derivatives are positive. No root is "
    "above it.",
    "f = x^3 - 9x^2 + 4x + 90",
)
def bound(sheet: Worksheet) -> Steps:
    ring, chain = sheet.ring, [sheet.given_rational_polynomial("f", 2)]
    sheet.require(
        sheet.rational_coefficients(chain[0])[0] > 0, "the leading coefficient must be positive"
    )
    for k in range(1, ring.degree(chain[0])):
        slope = ring.derivative(chain[-1])
        how = "Differentiate. You may divide by a positive number."
        chain.append(
            (
                yield Ask(
                    f"f{k}",
                    slope,
                    f"the derivative of {sheet.text(chain[-1])}",
                    how,
                    sheet.multiple_of(slope, True),
                )
            )
        )
    found: int | None = None
    for k, p in reversed(list(enumerate(chain))):
        past = [math.floor(root + 1e-9) + 1 for root in sheet.real_roots(p)]
        onwards = "" if found is None else f", from {found} on,"
        found = max([*past, *([] if found is None else [found])])
        yield Ask(
            f"b{k}",
            found,
            f"the least whole number{onwards} that makes {sheet.text(p)} positive",
            "Its derivatives are positive from there on, so it only grows. Try whole numbers in "
            "turn.",
        )
    sheet.plot_polynomial(chain[0], [("bound", float(found or 0))])
    return f"Every real root is less than {found}."


@procedure(
    "Descartes' rule",
    "Bound the numbers of positive and negative roots of f.",
    "f = x^5 - 3x^2 + 2x - 2",
)
def descartes(sheet: Worksheet) -> Steps:
    f = sheet.given_rational_polynomial("f", 2)
    row, mirrored = sheet.rational_coefficients(f), sheet.ring.at(f, -sheet.x)
    sheet.require(row[-1], "the constant term must not be zero")
    yield _count("p", row, "the number of changes of sign in f")
    yield Ask(
        "g",
        mirrored,
        "f with −x in place of x",
        "The odd powers change sign, and the even ones do not.",
    )
    yield _count("q", sheet.rational_coefficients(mirrored), "the number of changes of sign in g")
    p, q = _changes(row), _changes(sheet.rational_coefficients(mirrored))
    yield Ask(
        "c",
        len(row) - 1 - p - q,
        "the number of roots that these counts show cannot be real",
        "At most p roots are positive, and at most q negative. Take both from the degree.",
    )
    sheet.plot_polynomial(f)
    return f"The positive roots number {p}, and the negative ones {q}, or fewer by an even number."


@procedure(
    "Newton's sign rule",
    "Find how many roots of f, at least, are not real.",
    "f = x^3 + 3x^2 + 12x + 9",
)
def sign_rule(sheet: Worksheet) -> Steps:
    row = sheet.rational_coefficients(sheet.given_rational_polynomial("f", 2))
    sheet.require(all(row), "no coefficient may be zero")
    weights = [math.comb(len(row) - 1, k) for k in range(len(row))]
    plain = [size / weight for size, weight in zip(row, weights, strict=True)]
    yield Ask(
        "a",
        plain,
        "the row of coefficients without their binomial weights",
        f"Divide them in turn by {', '.join(map(str, weights))}.",
    )
    padded = [Fraction(0), *plain, Fraction(0)]
    tests = [b * b - a * c for a, b, c in zip(padded, plain, padded[2:], strict=False)]
    yield Ask(
        "A",
        tests,
        "the row of test numbers",
        "Square each entry, and subtract the product of its two neighbours. The ends are only "
        "squared.",
    )
    yield _count("c", tests, "the number of changes of sign in A")
    return f"At least {_changes(tests)} roots are not real. There may be more."


@procedure(
    "Sturm's theorem",
    "Count the real roots of f, and put each in an interval of its own.",
    "f = x^3 - 3x^2 - 4x + 13",
)
def sturm(sheet: Worksheet) -> Steps:
    ring, f = sheet.ring, sheet.given_rational_polynomial("f", 2, 8)
    sheet.require(ring.degree(ring.gcd(f, ring.derivative(f))) == 0, "f must have no repeated root")
    chain, roots = [f], sheet.real_roots(f)
    table = sheet.tables["Sturm's chain, and its signs"] = [["", ""], [Sym("f"), f]]
    while ring.degree(chain[-1]):
        name, is_first = f"f{len(chain)}", len(chain) == 1
        table.append([Sym(name), Slot(name)])
        own = ring.derivative(f) if is_first else -ring.remainder(*chain[-2:])
        how = (
            "Differentiate f."
            if is_first
            else "Divide the last term but one by the last, and change the sign of the remainder."
        )
        what = "the derivative of f" if is_first else "the next term of the chain"
        chain.append(
            (
                yield Ask(
                    name,
                    ring.tidy(own),
                    what,
                    f"{how} You may multiply by a positive number, never by a negative one.",
                    sheet.multiple_of(own, True),
                )
            )
        )
    table.append(["changes", ""])

    def column(k: int, heading: str, values: list[Fraction]) -> Ask:
        cells = [heading, *("0+−"[(v > 0) - (v < 0)] for v in values), Slot(f"V{k}")]
        for row, cell in zip(table, cells, strict=True):
            row.append(cell)
        return _count(
            f"V{k}",
            values,
            f"the number of changes of sign in the chain at {heading}",
            "Read down that column of the table, passing over any zeros.",
        )

    leads = [(sheet.rational_coefficients(p)[0], ring.degree(p)) for p in chain]
    yield [
        column(1, "−∞", [lead * (-1) ** n for lead, n in leads]),
        column(2, "∞", [lead for lead, _ in leads]),
    ]
    yield Ask(
        "N",
        len(roots),
        "the number of real roots",
        "One change of sign is lost at each root, so subtract.",
    )

    def at(point: Fraction) -> list[Fraction]:
        return [ring.at(p, point).rational for p in chain]

    cuts = _cuts(roots)
    if cuts:
        yield [column(k, sheet.text(cut), at(cut)) for k, cut in enumerate(cuts, 3)]
    below, marks = _changes(lead * (-1) ** n for lead, n in leads), list[tuple[str, float]]()
    sheet.plot_polynomial(f, marks)
    for k, root in enumerate(roots, 1):

        def isolates(ends: list[Value], k: int = k) -> bool:
            ats = [at(end.rational) for end in ends if end.rational is not None]
            return [below - _changes(values) for values in ats if values[0]] == [k - 1, k]

        ends = [max(cut for cut in cuts if cut < root), min(cut for cut in cuts if cut > root)]
        yield Ask(
            f"I{k}",
            ends,
            f"an interval (a, b) that holds root number {k} from the left, and no other",
            "Look for two columns between which the count drops by 1.",
            isolates,
        )
        marks.append(("", root))
    return (
        f"The other {ring.degree(f) - len(roots)} roots are not real."
        if len(roots) < ring.degree(f)
        else "All the roots are real."
    )


def _cuts(roots: list[float]) -> list[Fraction]:
    """Round numbers on both sides of each root, with none that is a root."""
    found = set()
    for root in roots:
        for unit in (Fraction(1, parts) for parts in (1, 2, 4, *(10**n for n in range(1, 12)))):
            low, high = (
                math.ceil(root / unit - 1 - 1e-6) * unit,
                math.floor(root / unit + 1 + 1e-6) * unit,
            )
            if sum(low - unit / 10**6 < other < high + unit / 10**6 for other in roots) == 1:
                break
        found |= {low, high}
    return sorted(found)
