"""Fixed-point iteration and Newton's method, in floating point.

Each iterate is worked out from the student's own last one, so rounding errors do not add up
against the student.
"""

import math
from collections.abc import Callable
from itertools import pairwise

from geometry_core.algebra.common import graphs
from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, procedure
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers.calculus import derivative
from geometry_core.cas.numbers.float_functions import FloatFunction
from geometry_core.expressions.tree import Node, variables_of
from geometry_core.protocol.drawings import Plot, Spot

_MAX_ITERATE = 1e6
# A last step of at most this many tolerances counts as having settled.
_SETTLED_TOLERANCES = 10


@procedure(
    "Iteration",
    "Approach a solution of x = g(x) by n steps from a.",
    "g = cbrt(2x + 5); a = 2; n = 3",
    tolerance="0.0001",
)
def fixed_point_iteration(sheet: Worksheet) -> Steps:
    """Fixed-point iteration, drawn as a cobweb diagram.

    Givens: a formula g in x alone, a rational start a, and optionally the number n of steps.
    Entries:
        xk: g at the iterate before, to the tolerance.
    """
    g = graphs.plottable_function(_given_formula(sheet, "g"), sheet.system)
    iterates = [float(sheet.given_rational("a"))]

    def plot() -> Plot:
        cobweb: list[Spot] = []
        for x, following in pairwise(iterates):
            cobweb += [(x, x), (x, following), (following, following)]
        return graphs.plot_graphs(
            "The graph of g, the dashed line y = x, and the iterates.",
            [g, lambda x: x],
            _span_around(iterates),
            [(_iterate_label(k), (x, x)) for k, x in enumerate(iterates)],
            [cobweb],
            is_close=True,
        )

    sheet.plot = plot
    return _ask_iterates(sheet, iterates, g, "Work out g at {}.", slips_from=lambda _: [])


@procedure(
    "Newton's method",
    "Approach a root of f by n steps along tangents, from a.",
    "f = x^3 - 2x - 5; a = 2; n = 3",
    tolerance="0.0001",
)
def newton_method(sheet: Worksheet) -> Steps:
    """The Newton–Raphson method.

    Givens: a formula f in x alone, a rational start a, and optionally the number n of steps.
    Entries:
        f': the derivative, exactly.
        xk: x − f(x)/f′(x) at the iterate before, to the tolerance.
    """
    formula = _given_formula(sheet, "f")
    f = graphs.plottable_function(formula, sheet.system)
    slope_formula = derivative(formula, sheet.variable)
    slope = graphs.plottable_function(slope_formula, sheet.system)
    iterates = [float(sheet.given_rational("a"))]

    def step(x: float) -> float:
        return x - f(x) / slope(x) if slope(x) else math.nan

    def slips_from(x: float) -> list[Slip]:
        return [Slip(2 * x - step(x), "The quotient is subtracted.", "sign")]

    def plot() -> Plot:
        tangents: list[Spot] = []
        for x, following in pairwise(iterates):
            tangents += [(x, 0.0), (x, f(x)), (following, 0.0)]
        return graphs.plot_graphs(
            "The graph of f, with the tangents that lead from each iterate to the next.",
            [f],
            _span_around(iterates),
            [(_iterate_label(k), (x, 0.0)) for k, x in enumerate(iterates)],
            [tangents],
        )

    sheet.plot = plot
    yield Ask(
        "f'", sheet.evaluate(slope_formula), "the derivative of f", "Differentiate term by term."
    )
    hint = "Work out x − f(x)/f′(x) at x = {}."
    return (yield from _ask_iterates(sheet, iterates, step, hint, slips_from))


def _given_formula(sheet: Worksheet, name: str) -> Node:
    tree = sheet.given_tree(name)
    sheet.require(
        variables_of(tree) == [sheet.variable],
        f"{name} must be a formula in {sheet.variable} alone",
    )
    return tree


def _ask_iterates(
    sheet: Worksheet,
    iterates: list[float],
    step: FloatFunction,
    hint_template: str,
    slips_from: Callable[[float], list[Slip]],
) -> Steps:
    """Ask for n more iterates, and add each to `iterates`, which the plot reads.

    The iterate before is put into `hint_template`, and is passed to `step` and `slips_from`.
    """
    for k in range(1, sheet.given_count("n", default=3) + 1):
        x = iterates[-1]
        following = step(x)
        # A step with no value gives NaN, which fails this test too.
        sheet.require(
            abs(following) < _MAX_ITERATE,
            f"every iterate must have a value, and x{k} has none or is too large",
        )
        hint = hint_template.format(f"{x:.12g}".replace("-", "−"))
        answer: float = yield Ask(f"x{k}", following, "the next iterate", hint, slips=slips_from(x))
        iterates.append(answer)
    last_step = abs(iterates[-1] - iterates[-2])
    if last_step <= _SETTLED_TOLERANCES * sheet.tolerance:
        return "The iterates have all but settled."
    return f"The last step moved by {last_step:.2g}."


def _iterate_label(k: int) -> str:
    """Later iterates crowd together, so only the first two are labelled."""
    return f"x{k}" if k < 2 else ""


def _span_around(iterates: list[float]) -> tuple[float, float]:
    margin = (max(iterates) - min(iterates)) or 1.0
    return min(iterates) - margin, max(iterates) + margin
