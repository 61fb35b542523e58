"""Equations in a quaternion unknown, solved through its four real parts."""

from collections.abc import Callable
from functools import partial
from random import Random

import numpy as np

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    Slip,
    Steps,
    ask_in_any_order,
    ask_yes_or_no,
    procedure,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers import linear_systems, radicals
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import Matrix, dot
from geometry_core.cas.numbers.scalars import Value
from geometry_core.cas.numbers.univariate import Ring
from geometry_core.expressions.tree import RootOf, node

_OVER, _PARTS = "quaternions", "x0 x1 x2 x3"
_COLUMNS = "Apply the map to 1, i, j and k in turn. The four parts of each result make a column."


def _quaternion(sheet: Worksheet, parts: list[Value]) -> Value:
    return sheet.embed(0).having(enumerate(map(sheet.exact, parts)))


def _parts(q: Value) -> list[Scalar]:
    return [q[blade] for blade in range(4)]


def _function(sheet: Worksheet) -> Callable[[Value], Value]:
    """The given F, as a function of a quaternion."""
    tree, known = sheet.given_tree("F"), sheet.evaluate.letters

    def at(x: Value) -> Value:
        known[sheet.variable] = x
        value = sheet.evaluate(tree)
        del known[sheet.variable]
        sheet.require(not isinstance(value, Matrix), "F must be a quaternion")
        return sheet.embed(value)

    return at


def _matrix_of(sheet: Worksheet, change: Callable[[Value], Value]) -> Matrix:
    units = (_quaternion(sheet, [int(n == blade) for n in range(4)]) for blade in range(4))
    return sheet.matrix([_parts(change(unit)) for unit in units]).transpose()


def _ask_matrix(matrix: Matrix, of: str) -> Ask:
    slip = Slip(matrix.transpose(), "The results are its columns, not its rows.")
    return Ask(
        "M", matrix, f"the real matrix of {of}, in the order 1, i, j, k", _COLUMNS, slips=[slip]
    )


def _real_roots(sheet: Worksheet, ring: Ring, p: Scalar) -> list[Scalar]:
    """In radicals, unless the answers are to be rounded."""
    found = []
    for factor, _ in ring.factors(p):
        sizes = ring.coefficients(factor)
        if not (roots := sheet.real_roots(sheet.ring.of_row(sizes[::-1]))):
            continue
        is_easy = len(sizes) <= 3 or (len(sizes) == 5 and sizes[1] == 0 and sizes[3] == 0)
        sheet.require(
            is_easy or sheet.tolerance, "these roots have no simple form, so give a Tolerance:"
        )
        if len(sizes) <= 3 or not sheet.tolerance:
            found += radicals.real_roots(sheet.numbers, ring, factor)
        else:
            found += [
                sheet.numbers.root_of(
                    RootOf(tuple(node(s.rational) for s in sizes), complex(root)), sizes
                )
                for root in roots
            ]
    return found


def _solutions(sheet: Worksheet, found: list[Value], first: int, what: str, how: str) -> Asking:
    if not sheet.tolerance:
        yield from ask_in_any_order(sheet, "s", found, what, how, first)
        return
    left = [np.array([sheet.approximate(part).real for part in _parts(q)]) for q in found]
    for k in range(first, first + len(found)):
        given = yield Ask(
            f"s{k}",
            left[0],
            what,
            how,
            lambda v: any(abs(v - other).max() <= sheet.tolerance for other in left),
        )
        left.pop(int(np.argmin([abs(given - other).max() for other in left])))


def _on_the_sphere(
    sheet: Worksheet,
    real: Callable[[list[Scalar]], Scalar],
    rows: linear_systems.Rows,
    right: list[Scalar],
) -> list[list[Scalar]] | None:
    """Where the linear equations meet the sphere `real` = 0. None for infinitely many points."""
    if (start := linear_systems.solution(rows, right)) is None:
        return []
    ways = linear_systems.null_space(rows)

    def moved(point: list[Scalar], way: list[Scalar], size: Value) -> list[Scalar]:
        return [a + size * b for a, b in zip(point, way, strict=True)]

    slopes = [(real(moved(start, way, 1)) - real(moved(start, way, -1))) / 4 for way in ways]
    for way, size in zip(
        ways,
        linear_systems.solution([[dot(a, b) for b in ways] for a in ways], slopes) or (),
        strict=True,
    ):
        start = moved(start, way, size)
    if (sign := sheet.numbers.sign(height := real(start))) <= 0:
        return [start] * (sign == 0)
    if len(ways) > 1:
        return None
    reach = sheet.numbers.root(height / dot(ways[0], ways[0]), 2)
    return [moved(start, ways[0], reach), moved(start, ways[0], -reach)]


def _is_multiple(own: Scalar, other: Scalar) -> bool:
    return other != 0 and bool((other / own).is_constant)


def _quadratic(rng: Random) -> str:
    first, second = rng.sample("ijk", 2)
    return f"F = x^2 + {rng.randint(1, 3)}{first} x + x {second} + {rng.randint(1, 5)}"


@procedure(
    "Quaternion quadratic",
    "Solve F = 0 for the quaternion x = x0 + x1 i + x2 j + x3 k.",
    "F = x^2 + i x + x j + 1",
    over=_OVER,
    variables=tuple(_PARTS.split()),
    random_givens=_quadratic,
)
def quadratic(sheet: Worksheet) -> Steps:
    at, (x0, *vector) = _function(sheet), map(sheet.new_variable, _PARTS.split())
    ring, x = Ring(x0), _quaternion(sheet, [x0, *vector])
    rest = _parts(at(x) - x * x)
    is_linear = all(
        p.denominator.is_one()
        and p.numerator.total_degree() <= 1
        and all(
            g.kind == "letter" and sheet.text(sheet.field.of(g.poly))[0] == "x"
            for g in p.generators
        )
        for p in rest
    )
    sheet.require(is_linear, "F must be x² plus terms axb and a constant, with rational parts")
    whole = _parts(at(x))
    how = "Put in the four parts of x and multiply out, keeping the order."
    yield [
        Ask(
            f"E{n}",
            whole[n],
            f"the {name} of F",
            how,
            partial(_is_multiple, whole[n]),
        )
        for n, name in enumerate(("real part", "i part", "j part", "k part"))
    ]
    rows, right = (
        [[Ring(v).derivative(part) for v in vector] for part in whole[1:]],
        [-part for part in _parts(at(sheet.embed(x0)))[1:]],
    )
    determinant = sheet.matrix(rows).determinant()
    how = "Hold x0 fixed. Then E1, E2 and E3 are linear in x1, x2 and x3."
    yield Ask(
        "D",
        ring.tidy(determinant),
        "the determinant of the last three equations",
        how,
        sheet.multiple_of(determinant, ring=ring),
    )
    general = linear_systems.solution(rows, right) or []
    yield Ask(
        "v",
        general,
        "the list (x1, x2, x3) in terms of x0, where D is not zero",
        "Solve those three equations, by Cramer's rule or by elimination.",
    )
    p = sheet.field.of(at(_quaternion(sheet, [x0, *general]))[0].numerator)
    how = "Put v into E0, bring it to one fraction in lowest terms, and take the numerator."
    yield Ask(
        "p",
        ring.tidy(p),
        "the polynomial that x0 must then satisfy",
        how,
        sheet.multiple_of(p, ring=ring),
    )
    while ring.degree(common := ring.gcd(p, determinant)):
        p /= common
    found = [
        _quaternion(sheet, [root, *(ring.at(part, root) for part in general)])
        for root in _real_roots(sheet, ring, p)
    ]
    yield from _solutions(
        sheet,
        found,
        1,
        "a solution with D not zero",
        "Take a real root x0 of p, and put it into v.",
    )
    total, is_endless = len(found), False
    for k, root in enumerate(_real_roots(sheet, ring, determinant), 1):
        where = (
            f"x0 = {sheet.text(root)}"
            if root.rational is not None
            else f"x0 ≈ {sheet.approximate(root).real:.5g}"
        )
        points = _on_the_sphere(
            sheet,
            lambda v: at(_quaternion(sheet, [root, *v]))[0],
            [[ring.at(c, root) for c in row] for row in rows],
            [ring.at(c, root) for c in right],
        )
        how = (
            "The linear equations may now have no solution, or a line, plane or space of them. "
            "Cut that with the sphere E0 = 0."
        )
        yield Ask(
            f"n{k}",
            "many" if points is None else str(len(points)),
            f"the number of solutions with {where}, where D is zero: 0, 1, 2 or many",
            how,
            choices=("0", "1", "2", "many"),
        )
        found = [_quaternion(sheet, [root, *point]) for point in points or ()]
        yield from _solutions(sheet, found, total + 1, f"a solution with {where}", how)
        total, is_endless = total + len(found), is_endless or points is None
    return (
        "A whole circle or sphere of quaternions solves it."
        if is_endless
        else f"The number of solutions is {total}."
    )


def _pair(
    sheet: Worksheet,
    equation: str,
    change: Callable[[Value], Value],
    test: str,
    partner: Callable[[Value], Value],
    formula: str,
) -> Steps:
    a, b = map(sheet.given_constant, "ab")
    sheet.require(
        a != 0 and b != 0 and all(part.is_constant for part in _parts(a) + _parts(b)),
        "a and b must be quaternions other than 0, without letters",
    )
    matrix = _matrix_of(sheet, change)
    ways = linear_systems.null_space(matrix.rows) if a.norm() == b.norm() else []
    yield Ask(
        "n",
        [a.norm(), b.norm()],
        "the pair of squared lengths of a and b",
        "Add the squares of all four parts.",
    )
    yield ask_yes_or_no("solvable", bool(ways), "whether there is a solution", test)
    if not ways:
        return "The two equations contradict each other."
    yield _ask_matrix(matrix, f"x ↦ {equation}, which eliminating y makes zero")
    whole = _quaternion(sheet, ways[0]) * int(
        np.lcm.reduce([getattr(part.rational, "denominator", 1) for part in ways[0]])
    )
    how = "Reduce M by rows, and give the free parts of x any values, not all zero."
    x = yield Ask(
        "x1",
        whole,
        "a quaternion other than 0 that M takes to zero",
        how,
        lambda x: x != 0 and all(p.is_constant for p in _parts(x)) and sheet.is_zero(change(x)),
    )
    yield Ask(
        "y1",
        partner(x),
        "the y that goes with your x",
        f"Solve one of the equations for it: y = {formula}.",
    )
    return f"The solutions x, with 0, make a space of dimension {len(ways)}."


def _equally_long(rng: Random) -> str:
    real, *parts = (rng.randint(1, 4) for _ in range(4))
    return "a = {} + {}i + {}j - {}k; b = {} - {}i + {}j + {}k".format(
        real, *parts, real, *rng.sample(parts, 3)
    )


@procedure(
    "Semisimilarity",
    "Find x and y with yax = b and xby = a.",
    "a = 1 + 2i; b = 1 + 2k",
    over=_OVER,
    random_givens=_equally_long,
)
def semisimilar(sheet: Worksheet) -> Steps:
    a, b = map(sheet.given_constant, "ab")
    test = "The lengths must agree, and the real parts must agree but for sign."
    return _pair(
        sheet,
        "xb² − a²x",
        lambda x: x * b * b - a * a * x,
        test,
        lambda x: b * x.inverse() * a.inverse(),
        "bx⁻¹a⁻¹",
    )


@procedure(
    "Consemisimilarity",
    "Find x and y with K(y)ax = b and K(x)by = a, where K conjugates.",
    "a = 1 + 2i; b = 2 + k",
    over=_OVER,
    random_givens=_equally_long,
)
def consemisimilar(sheet: Worksheet) -> Steps:
    a, b = map(sheet.given_constant, "ab")
    return _pair(
        sheet,
        "xab − bax",
        lambda x: x * a * b - b * a * x,
        "Only the lengths must agree.",
        lambda x: b.inverse() * x.conjugate().inverse() * a,
        "b⁻¹K(x)⁻¹a",
    )


@procedure(
    "Least norm",
    "Find the shortest quaternion x among those that make F shortest.",
    "F = (1 + i)x - x(1 + j) - (2 + k)",
    over=_OVER,
    variables=tuple(_PARTS.split()),
)
def least_norm(sheet: Worksheet) -> Steps:
    at, unknown = _function(sheet), list(map(sheet.new_variable, _PARTS.split()))
    wanted = -at(sheet.embed(0))
    matrix = _matrix_of(sheet, lambda x: at(x) + wanted)
    is_linear = _parts(at(_quaternion(sheet, unknown)) + wanted) == [
        dot(row, unknown) for row in matrix.rows
    ]
    sheet.require(
        is_linear and all(cell.is_constant for cell in (*matrix.cells, *_parts(wanted))),
        "F must be linear in x and its conjugate, with no other letters",
    )
    yield _ask_matrix(matrix, "the part of F that holds x")
    ways, columns = linear_systems.null_space(matrix.rows), matrix.transpose().rows
    yield Ask(
        "r", 4 - len(ways), "the rank of M", "Reduce it by rows, and count those that are not zero."
    )
    rows, right, how = (
        matrix.rows,
        _parts(wanted),
        "M is regular, so solve F = 0 as four real equations.",
    )
    if ways:
        rows, right = (matrix.transpose() * matrix).rows, [dot(column, right) for column in columns]
        yield [
            Ask(
                "N",
                sheet.matrix(rows),
                "the matrix MᵀM of the normal equations",
                "Its entries are the dot products of the columns of M.",
            ),
            Ask(
                "d",
                right,
                "their right side Mᵀc, where F = Mx − c",
                "Take the dot product of each column of M with c.",
            ),
        ]
        how = (
            "Solve Nx = d. The shortest solution is the one at right angles to everything that M "
            "takes to zero."
        )
    best = linear_systems.solution([*rows, *ways], [*right, *[sheet.field.zero] * len(ways)]) or []
    x = yield Ask("s", _quaternion(sheet, best), "the shortest x that makes F shortest", how)
    yield Ask(
        "m",
        at(x).norm(),
        "the least squared length of F",
        "Put your x into F, and add the squares of the four parts.",
    )
    return (
        "Adding anything that M takes to zero would leave F the same."
        if ways
        else "That x is the only one."
    )
