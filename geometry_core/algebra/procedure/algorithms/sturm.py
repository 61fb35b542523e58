"""Sturm's theorem, which counts and isolates the real roots of a polynomial."""

import math
from fractions import Fraction

from geometry_core.algebra.procedure.algorithm import Ask, Asking, Steps, procedure
from geometry_core.algebra.procedure.algorithms.sign_rules import (
    SIGN_SYMBOLS,
    ask_sign_changes,
    count_sign_changes,
    sign_of,
)
from geometry_core.algebra.procedure.worksheet import (
    Slot,
    TableCell,
    TableRows,
    Worksheet,
    as_rational,
)
from geometry_core.cas.numbers.field import Scalar
from geometry_core.expressions.tree import Sym

# The spacings of the round numbers that are tried for parting the roots, the coarsest first.
_GRID_SPACINGS = tuple(Fraction(1, parts) for parts in (1, 2, 4, *(10**n for n in range(1, 12))))
# Roots are known only in floating point. One within this share of a spacing from a grid point is
# taken to lie on it.
_GRID_SLACK = 1e-6


@procedure(
    "Sturm's theorem",
    "Count the real roots of f, and put each in an interval of its own.",
    "f = x^3 - 3x^2 - 4x + 13",
)
def sturm_theorem(sheet: Worksheet) -> Steps:
    """Real root isolation by Sturm's chain.

    Givens: a rational polynomial f with no repeated root.
    Entries:
        fk: the next term of the chain, or any positive constant times it.
        V1, V2: the numbers of changes of sign in the chain at −∞ and at ∞.
        N: the number of real roots.
        V3, V4, …: the numbers of changes of sign at some round numbers that part the roots.
        Ik: any interval (a, b) with rational ends that holds the k-th root and no other.
    """
    ring = sheet.ring
    f = sheet.given_rational_polynomial("f", 2, 8)
    sheet.require(ring.degree(ring.gcd(f, ring.derivative(f))) == 0, "f must have no repeated root")
    roots = sheet.real_roots(f)
    table: TableRows = [["", ""], [Sym("f"), f]]
    sheet.tables["Sturm's chain, and its signs"] = table
    chain = yield from _ask_chain(sheet, f, table)
    table.append(["changes", ""])

    # Far from 0, a polynomial has the sign of its leading term.
    far_left = [sheet.rational_coefficients(p)[0] * (-1) ** ring.degree(p) for p in chain]
    far_right = [sheet.rational_coefficients(p)[0] for p in chain]
    yield [_add_column(table, "V1", "−∞", far_left), _add_column(table, "V2", "∞", far_right)]
    hint = "One change of sign is lost at each root, so subtract."
    yield Ask("N", len(roots), "the number of real roots", hint)

    def chain_at(point: Fraction) -> list[Fraction]:
        return [as_rational(ring.evaluate(p, sheet.exact(point))) for p in chain]

    def count_roots_below(end: Scalar) -> int | None:
        """By Sturm's theorem. None if the end is irrational, or is itself a root."""
        if end.rational is None:
            return None
        values = chain_at(end.rational)
        if values[0] == 0:
            return None
        return count_sign_changes(far_left) - count_sign_changes(values)

    cuts = _parting_points(roots)
    if cuts:
        yield [
            _add_column(table, f"V{k}", sheet.text(cut), chain_at(cut))
            for k, cut in enumerate(cuts, 3)
        ]
    marks: list[tuple[str, float]] = []
    sheet.plot_polynomial(f, marks)
    for k, root in enumerate(roots, 1):
        yield Ask(
            f"I{k}",
            [max(cut for cut in cuts if cut < root), min(cut for cut in cuts if cut > root)],
            f"an interval (a, b) that holds root number {k} from the left, and no other",
            "Look for two columns between which the count drops by 1.",
            invariant=lambda ends: [count_roots_below(end) for end in ends] == [k - 1, k],
        )
        marks.append(("", root))
    if len(roots) == ring.degree(f):
        return "All the roots are real."
    return f"The other {ring.degree(f) - len(roots)} roots are not real."


def _ask_chain(sheet: Worksheet, f: Scalar, table: TableRows) -> Asking[list[Scalar]]:
    """Ask for the terms after f, each with a row of the table, and return the whole chain."""
    ring = sheet.ring
    chain = [f]
    while ring.degree(chain[-1]) > 0:
        name = f"f{len(chain)}"
        table.append([Sym(name), Slot(name)])
        if len(chain) == 1:
            term = ring.derivative(f)
            description = "the derivative of f"
            hint = "Differentiate f."
        else:
            term = -ring.remainder(chain[-2], chain[-1])
            description = "the next term of the chain"
            hint = "Divide the last term but one by the last, and change the sign of the remainder."
        answer: Scalar = yield Ask(
            name,
            ring.normalise(term),
            description,
            f"{hint} You may multiply by a positive number, never by a negative one.",
            invariant=sheet.multiple_of(term, must_be_positive=True),
        )
        chain.append(answer)
    return chain


def _add_column(table: TableRows, name: str, point_text: str, values: list[Fraction]) -> Ask:
    """Show the signs of the chain's values at a point, and return the ask for their changes."""
    signs = [SIGN_SYMBOLS[sign_of(value)] for value in values]
    column: list[TableCell] = [point_text, *signs, Slot(name)]
    for row, cell in zip(table, column, strict=True):
        row.append(cell)
    return ask_sign_changes(
        name,
        values,
        f"the number of changes of sign in the chain at {point_text}",
        "Read down that column of the table, passing over any zeros.",
    )


def _parting_points(roots: list[float]) -> list[Fraction]:
    """Round numbers, in order, such that each root lies strictly between two and is alone there."""
    points = set()
    for root in roots:
        for spacing in _GRID_SPACINGS:
            low = math.ceil(root / spacing - 1 - _GRID_SLACK) * spacing
            high = math.floor(root / spacing + 1 + _GRID_SLACK) * spacing
            margin = spacing * Fraction(_GRID_SLACK)
            if sum(low - margin < other < high + margin for other in roots) == 1:
                break
        points |= {low, high}
    return sorted(points)
