"""Lill's method, which finds a real root of a polynomial from a path with right-angled turns.

Points and directions in the diagram are complex numbers.
"""

from fractions import Fraction
from itertools import count, cycle
from random import Random

from geometry_core.algebra.common import graphs
from geometry_core.algebra.procedure.algorithm import Ask, Asking, Steps, procedure
from geometry_core.algebra.procedure.algorithms.horner import horner_row
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.protocol.drawings import Plot

# The path turns right after each coefficient.
_COMPASS: tuple[tuple[str, complex], ...] = (
    ("east", 1),
    ("south", -1j),
    ("west", -1),
    ("north", 1j),
)
# Regula falsi may creep up on a root from one side, so every third hint bisects instead.
_BISECTION_PERIOD = 3


def _random_cubic_with_interval(rng: Random) -> str:
    return f"f = x^3 + {rng.randint(1, 4)}x - {rng.randint(6, 9)}; a = 1; b = 2"


@procedure(
    "Lill's diagram",
    "Draw the path of f, and find the slope between a and b that closes a second path.",
    "f = x^3 + 2x - 5; a = 1; b = 2",
    tolerance="0.01",
    random_givens=_random_cubic_with_interval,
)
def lill_diagram(sheet: Worksheet) -> Steps:
    """Lill's method. A second path, started at the slope t, misses the first one's end by f(t).

    Givens: a rational polynomial f, and rationals a and b at which it has opposite signs.
    Entries:
        Pk: the corners (x, y) of the path whose sides have the coefficients for lengths.
        tk: any slope in the interval that is still known to hold a root.
        mk: f(tk), to the tolerance. The pairs go on until a tk is within the tolerance of a root.
    """
    f = sheet.given_rational_polynomial("f", 2, 6)
    coefficients = sheet.rational_coefficients(f)
    low, high = sorted((sheet.given_rational("a"), sheet.given_rational("b")))
    roots = [root for root in sheet.real_roots(f) if low < root < high]

    def miss(t: Fraction) -> Fraction:
        return horner_row(coefficients, t)[-1]

    sheet.require(miss(low) * miss(high) < 0, "f(a) and f(b) must have opposite signs")
    corners = [0j]
    second_path: list[complex] = []
    sheet.plot = lambda: _plot(corners, second_path)
    yield from _ask_corners(sheet, coefficients, corners)
    for k in count(1):
        if k % _BISECTION_PERIOD == 0:
            suggestion = (low + high) / 2
        else:
            suggestion = low - miss(low) * (high - low) / (miss(high) - miss(low))
        slope: float = yield Ask(
            f"t{k}",
            float(suggestion),
            f"a slope between {float(low):g} and {float(high):g}, where the miss changes sign",
            "Any will do. One nearer to the end with the smaller miss is better.",
            invariant=lambda slope: low <= slope <= high,
        )
        t = Fraction(slope)
        second_path = _second_path(corners, horner_row(coefficients, t))
        yield Ask(
            f"m{k}",
            float(miss(t)),
            "the miss at the end of the second path",
            f"The miss is f(t{k}). Horner's scheme gives it.",
        )
        if min(abs(t - root) for root in roots) <= sheet.tolerance:
            break
        if miss(t) * miss(low) > 0:
            low = t
        else:
            high = t
    return f"The paths all but meet: {float(t):g} is within the tolerance of a root."


def _ask_corners(
    sheet: Worksheet, coefficients: list[Fraction], corners: list[complex]
) -> Asking[None]:
    """Each corner is added to `corners` once it is accepted, so that the plot grows."""
    x = y = Fraction(0)
    for k, (coefficient, (heading, direction)) in enumerate(zip(coefficients, cycle(_COMPASS)), 1):
        x += coefficient * int(direction.real)
        y += coefficient * int(direction.imag)
        yield Ask(
            f"P{k}",
            [x, y],
            "the next corner (x, y) of a path that starts east from (0, 0) and turns right for "
            "each coefficient",
            f"Go {sheet.text(coefficient)} {heading}. A negative length goes backwards.",
        )
        corners.append(complex(float(x), float(y)))


def _second_path(corners: list[complex], row: list[Fraction]) -> list[complex]:
    """It meets each side short of that side's end by the matching number of Horner's row."""
    return [
        corner - float(shortfall) * direction
        for corner, shortfall, (_, direction) in zip(corners[1:], row, cycle(_COMPASS))
    ]


def _plot(corners: list[complex], second_path: list[complex]) -> Plot:
    first = tuple((z.real, z.imag) for z in corners)
    second = tuple((z.real, z.imag) for z in second_path)
    dots = [(f"P{n}" if n else "O", spot) for n, spot in enumerate(first)]
    caption = (
        "Lill's diagram: the path of the coefficients, and dashed, the path at your last slope."
    )
    return graphs.plot_plane(caption, dots, [("first", first), ("second", second)])
