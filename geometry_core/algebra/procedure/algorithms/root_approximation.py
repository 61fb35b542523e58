"""Roots by approximation. Each iterate is judged against the student's own last one."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise

from geometry_core.algebra.common import graphs
from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    procedure,
)
from geometry_core.algebra.procedure.algorithms.symmetric import complete_sums
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.scalars import Value
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.tree import variables_of
from geometry_core.protocol.drawings import Plot, Spot

_LARGEST = 1e6


def _function(sheet: Worksheet, name: str, order: int = 0) -> graphs.Function:
    tree = sheet.given_tree(name)
    sheet.require(
        variables_of(tree) == [sheet.variable],
        f"{name} must be a formula in {sheet.variable} alone",
    )
    return graphs.function_of(derivative(tree, sheet.variable) if order else tree, sheet.system)


def _iterates(
    sheet: Worksheet,
    xs: list[float],
    step: graphs.Function,
    how: str,
    slips: Callable[[float], list[Slip]],
) -> Asking:
    for k in range(1, sheet.given_count("n", 3) + 1):
        sheet.require(
            abs(after := step(xs[-1])) < _LARGEST,
            f"every iterate must have a value, and x{k} has none or is too large",
        )
        xs.append(
            (
                yield Ask(
                    f"x{k}",
                    after,
                    "the next iterate",
                    how.format(f"{xs[-1]:.12g}".replace("-", "−")),
                    slips=slips(xs[-1]),
                )
            )
        )
    is_settled = abs(xs[-1] - xs[-2]) <= 10 * sheet.tolerance
    return (
        "The iterates have all but settled."
        if is_settled
        else f"The last step moved by {abs(xs[-1] - xs[-2]):.2g}."
    )


def _span(xs: list[float]) -> tuple[float, float]:
    margin = max(xs) - min(xs) or 1.0
    return min(xs) - margin, max(xs) + margin


@procedure(
    "Iteration",
    "Approach a solution of x = g(x) by n steps from a.",
    "g = cbrt(2x + 5); a = 2; n = 3",
    tolerance="0.0001",
)
def iteration(sheet: Worksheet) -> Steps:
    g, xs = _function(sheet, "g"), [float(sheet.given_rational("a"))]

    def plot() -> Plot:
        web: list[Spot] = [
            spot for x, after in pairwise(xs) for spot in ((x, x), (x, after), (after, after))
        ]
        dots = [(f"x{k}" * (k < 2), (x, x)) for k, x in enumerate(xs)]
        return graphs.graph(
            "The graph of g, the dashed line y = x, and the iterates.",
            [g, lambda x: x],
            _span(xs),
            dots,
            [web],
            is_close=True,
        )

    sheet.plot = plot
    return str((yield from _iterates(sheet, xs, g, "Work out g at {}.", lambda _: [])))


@procedure(
    "Newton's method",
    "Approach a root of f by n steps along tangents, from a.",
    "f = x^3 - 2x - 5; a = 2; n = 3",
    tolerance="0.0001",
)
def newton(sheet: Worksheet) -> Steps:
    f, slope, xs = (
        _function(sheet, "f"),
        _function(sheet, "f", 1),
        [float(sheet.given_rational("a"))],
    )

    def step(x: float) -> float:
        return x - f(x) / slope(x) if slope(x) else math.nan

    def plot() -> Plot:
        path = [spot for x, after in pairwise(xs) for spot in ((x, 0.0), (x, f(x)), (after, 0.0))]
        dots = [(f"x{k}" * (k < 2), (x, 0.0)) for k, x in enumerate(xs)]
        return graphs.graph(
            "The graph of f, with the tangents that lead from each iterate to the next.",
            [f],
            _span(xs),
            dots,
            [path],
        )

    sheet.plot = plot
    yield Ask(
        "f'",
        sheet.evaluate(derivative(sheet.given_tree("f"), sheet.variable)),
        "the derivative of f",
        "Differentiate term by term.",
    )
    how = "Work out x − f(x)/f′(x) at x = {}."
    return str(
        (
            yield from _iterates(
                sheet,
                xs,
                step,
                how,
                lambda x: [Slip(2 * x - step(x), "The quotient is subtracted.", "sign")],
            )
        )
    )


def _dominant(sheet: Worksheet, count: int) -> list[complex]:
    roots = sorted(
        sheet.complex_roots(sheet.given_rational_polynomial("f", 2)), key=abs, reverse=True
    )
    gap = len(roots) == count or (
        len(roots) > count and abs(roots[count - 1]) > abs(roots[count]) * (1 + 1e-9)
    )
    sheet.require(
        gap,
        f"{('one root', 'two roots')[count - 1]} of f must be larger in modulus than all the "
        "others",
    )
    return roots[:count]


def _ratio(sheet: Worksheet, top: Value, bottom: Value, what: str, how: str) -> Ask:
    sheet.require(top != 0 and bottom != 0, "the last terms must not be zero: take another n")
    ratio = float((top / bottom).rational)
    return Ask("r", ratio, what, how, slips=[Slip(1 / ratio, "The later term goes on top.")])


@procedure(
    "Bernoulli's method",
    "Estimate the largest root of f from n complete sums of its roots.",
    "f = x^3 - 9x^2 - 10x + 11; n = 5",
    tolerance="0.001",
)
def bernoulli(sheet: Worksheet) -> Steps:
    (root,) = _dominant(sheet, 1)
    h = yield from complete_sums(sheet, sheet.given_count("n", 5))
    found = yield _ratio(
        sheet,
        h[-1],
        h[-2],
        "the estimate of the largest root",
        "The largest root comes to dominate, so divide the last term by the one before.",
    )
    sheet.plot_polynomial(sheet.given_element("f"), [("r", found)])
    return f"The root itself is about {root.real:.6g}."


@procedure(
    "Whittaker's series",
    "Find n terms of a series for 1 over the largest root of f.",
    "f = x^3 - 9x^2 - 10x + 11; n = 3",
)
def whittaker(sheet: Worksheet) -> Steps:
    (root,), n = _dominant(sheet, 1), sheet.given_count("n", 3, 8)
    h = yield from complete_sums(sheet, n)
    sheet.require(all(term != 0 for term in h), "no complete sum may be zero")
    yield Ask("t1", 1 / h[1], "the first term", "It is 1 over h1.")
    for k in range(1, n):
        how = (
            f"It is (h{k}² − h{k - 1}·h{k + 1})/(h{k}·h{k + 1}), with h0 = 1. Each part of that "
            "is a determinant of the coefficients."
        )
        yield Ask(f"t{k + 1}", h[k] / h[k + 1] - h[k - 1] / h[k], "the next term", how)
    yield Ask(
        "s", h[-2] / h[-1], "the sum of these terms, as a fraction", "Add them. Much cancels."
    )
    return f"The whole series comes to about {1 / root.real:.6g}."


@procedure(
    "Aitken's method",
    "Estimate the product of the two largest roots of f from n complete sums.",
    "f = x^3 - 3x^2 + 7x - 5; n = 5",
    tolerance="0.001",
)
def aitken(sheet: Worksheet) -> Steps:
    (first, second), n = _dominant(sheet, 2), sheet.given_count("n", 5)
    sheet.require(n >= 3, "n must be 3 or more")
    h = yield from complete_sums(sheet, n)
    before, last = yield [
        Ask(
            f"H{k}",
            h[k] ** 2 - h[k - 1] * h[k + 1],
            f"the determinant around h{k}",
            f"It is h{k}² − h{k - 1}·h{k + 1}, with h0 = 1.",
        )
        for k in (n - 2, n - 1)
    ]
    yield _ratio(
        sheet,
        last,
        before,
        "the estimate of the product",
        "Divide the later determinant by the earlier.",
    )
    return f"The product itself is about {(first * second).real:.6g}."


def _correction(sheet: Worksheet, g: Value, y: Value, what: str, how: str) -> Asking:
    g = yield Ask("g", g, what, how, sheet.multiple_of(g, ring=Ring(y)))
    p, q, r, *_ = [*Ring(y).coefficients(g), 0, 0]
    sheet.require(q != 0 and q * q != p * r, "a must be nearer to a simple root")
    how = (
        "Keep p + qy + ry², the three lowest terms. Roughly y = −p/q, so put that for one y of "
        "the square: y = −p/(q − pr/q)."
    )
    return (
        yield Ask(
            "y1",
            -p / (q - p * r / q),
            "the small root of g, to the second order, as a fraction",
            how,
            slips=[Slip(-p / q, "That is only the first order.")],
        )
    )


def _estimate(sheet: Worksheet, x: Value, how: str) -> Steps:
    yield Ask("x1", x, "the estimate of the root, as a fraction", how)
    value: Fraction = x.rational
    sheet.plot_polynomial(f := sheet.given_element("f"), [("x1", float(value))])
    error = min(abs(root - float(value)) for root in sheet.complex_roots(f))
    return f"That is {float(value):.10g}, which is {error:.1g} from a root."


@procedure(
    "Anderson's method",
    "Improve the estimate a of a root of f, by putting x = a(1 + y)/(1 − y).",
    "f = x^3 - 2x - 5; a = 2",
    variables=("y",),
)
def anderson(sheet: Worksheet) -> Steps:
    f, a, y = (
        sheet.given_rational_polynomial("f", 2, 6),
        sheet.given_rational("a"),
        sheet.new_variable("y"),
    )
    g = sheet.ring.at(f, a * (1 + y) / (1 - y)) * (1 - y) ** sheet.ring.degree(f)
    small = yield from _correction(
        sheet, g, y, "the polynomial in y", "Substitute, and clear the denominators."
    )
    return (
        yield from _estimate(
            sheet, a * (1 + small) / (1 - small), "Put y1 back into x = a(1 + y)/(1 − y)."
        )
    )


@procedure(
    "Maclaurin's method",
    "Improve the estimate a of a root of f, by putting x = a + y.",
    "f = x^3 - 15x^2 + 63x - 50; a = 1",
    variables=("y",),
)
def maclaurin(sheet: Worksheet) -> Steps:
    f, a, y = (
        sheet.given_rational_polynomial("f", 2, 6),
        sheet.given_rational("a"),
        sheet.new_variable("y"),
    )
    small = yield from _correction(
        sheet,
        sheet.ring.at(f, y + a),
        y,
        "the polynomial in y",
        "Substitute, or shift by Horner's scheme.",
    )
    return (yield from _estimate(sheet, small + a, "Add y1 to a."))
