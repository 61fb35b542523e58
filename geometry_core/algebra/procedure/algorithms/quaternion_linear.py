"""Linear equations in a quaternion, solved through the real 4 by 4 matrix of a linear map."""

import math
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from geometry_core.algebra.procedure.algorithm import Ask, Slip, Steps, ask_yes_or_no, procedure
from geometry_core.algebra.procedure.algorithms.quaternions import (
    PART_NAMES,
    Quaternion,
    given_function,
    given_quaternion,
    parts_of_quaternion,
    quaternion_from_parts,
)
from geometry_core.algebra.procedure.worksheet import Worksheet
from geometry_core.cas.numbers import linear_systems
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import dot

_QuaternionMap = Callable[[Quaternion], Quaternion]


class _Elimination(NamedTuple):
    """Two equations in x and y, once y has been eliminated."""

    # The linear map that must take x to zero, and how it is written.
    x_map: _QuaternionMap
    x_map_text: str
    # The y that goes with such an x, and how it is written.
    y_from_x: _QuaternionMap
    y_text: str
    solvability_hint: str


def _random_pair_of_equal_length(rng: Random) -> str:
    real, *vector = (rng.randint(1, 4) for _ in range(4))
    a = "{} + {}i + {}j - {}k".format(real, *vector)
    b = "{} - {}i + {}j + {}k".format(real, *rng.sample(vector, 3))
    return f"a = {a}; b = {b}"


@procedure(
    "Semisimilarity",
    "Find x and y with yax = b and xby = a.",
    "a = 1 + 2i; b = 1 + 2k",
    over="quaternions",
    random_givens=_random_pair_of_equal_length,
)
def semisimilarity(sheet: Worksheet) -> Steps:
    """Semisimilarity of quaternions, which reduces to the Sylvester equation xb² = a²x.

    Givens: non-zero quaternions a and b.
    Entries:
        n: the pair of their squared lengths.
        solvable: yes or no. If not, the procedure ends.
        M: the real matrix of x ↦ xb² − a²x.
        x1: any non-zero constant quaternion in its null space.
        y1: the y that goes with the student's x.
    """
    a, b = given_quaternion(sheet, "a"), given_quaternion(sheet, "b")
    elimination = _Elimination(
        x_map=lambda x: x * b * b - a * a * x,
        x_map_text="xb² − a²x",
        y_from_x=lambda x: b * x.inverse() * a.inverse(),
        y_text="bx⁻¹a⁻¹",
        solvability_hint="The lengths must agree, and the real parts must agree but for sign.",
    )
    return _solve_pair(sheet, a, b, elimination)


@procedure(
    "Consemisimilarity",
    "Find x and y with K(y)ax = b and K(x)by = a, where K conjugates.",
    "a = 1 + 2i; b = 2 + k",
    over="quaternions",
    random_givens=_random_pair_of_equal_length,
)
def consemisimilarity(sheet: Worksheet) -> Steps:
    """Consemisimilarity of quaternions, which reduces to the Sylvester equation xab = bax.

    The givens and entries are those of `semisimilarity`, with the map x ↦ xab − bax.
    """
    a, b = given_quaternion(sheet, "a"), given_quaternion(sheet, "b")
    elimination = _Elimination(
        x_map=lambda x: x * a * b - b * a * x,
        x_map_text="xab − bax",
        y_from_x=lambda x: b.inverse() * x.conjugate().inverse() * a,
        y_text="b⁻¹K(x)⁻¹a",
        solvability_hint="Only the lengths must agree.",
    )
    return _solve_pair(sheet, a, b, elimination)


def _solve_pair(sheet: Worksheet, a: Quaternion, b: Quaternion, elimination: _Elimination) -> Steps:
    """The steps of both kinds of semisimilarity."""
    sheet.require(
        _is_nonzero_constant(a) and _is_nonzero_constant(b),
        "a and b must be quaternions other than 0, without letters",
    )
    columns = _columns_of(sheet, elimination.x_map)
    null_basis = (
        linear_systems.null_space(_transpose(columns))
        if a.squared_norm() == b.squared_norm()
        else []
    )
    yield Ask(
        "n",
        [a.squared_norm(), b.squared_norm()],
        "the pair of squared lengths of a and b",
        "Add the squares of all four parts.",
    )
    yield ask_yes_or_no(
        "solvable", bool(null_basis), "whether there is a solution", elimination.solvability_hint
    )
    if not null_basis:
        return "The two equations contradict each other."
    map_text = f"x ↦ {elimination.x_map_text}, which eliminating y makes zero"
    yield _ask_matrix(sheet, columns, map_text)
    denominators = (
        part.rational.denominator for part in null_basis[0] if part.rational is not None
    )
    x: Quaternion = yield Ask(
        "x1",
        quaternion_from_parts(sheet, null_basis[0]) * math.lcm(*denominators),
        "a quaternion other than 0 that M takes to zero",
        "Reduce M by rows, and give the free parts of x any values, not all zero.",
        invariant=lambda x: _is_nonzero_constant(x) and sheet.is_zero(elimination.x_map(x)),
    )
    yield Ask(
        "y1",
        elimination.y_from_x(x),
        "the y that goes with your x",
        f"Solve one of the equations for it: y = {elimination.y_text}.",
    )
    return f"The solutions x, with 0, make a space of dimension {len(null_basis)}."


@procedure(
    "Least norm",
    "Find the shortest quaternion x among those that make F shortest.",
    "F = (1 + i)x - x(1 + j) - (2 + k)",
    over="quaternions",
    variables=PART_NAMES,
)
def least_norm_solution(sheet: Worksheet) -> Steps:
    """The least-squares solution of least norm of F = Mx − c = 0, by the normal equations.

    Givens: F, which is linear in the quaternion x and its conjugate.
    Entries:
        M: the real matrix of the linear part of F.
        r: its rank.
        N, d: MᵀM and Mᵀc, in either order, if M is singular.
        s: the solution.
        m: the squared length of F there.
    """
    function = given_function(sheet, "F")
    unknowns = [sheet.new_variable(name) for name in PART_NAMES]
    c = -function(sheet.multivector(0))
    columns = _columns_of(sheet, lambda x: function(x) + c)
    rows = _transpose(columns)
    right_side = parts_of_quaternion(c)
    linear_part = parts_of_quaternion(function(quaternion_from_parts(sheet, unknowns)) + c)
    is_linear = linear_part == [dot(row, unknowns) for row in rows]
    is_constant = all(cell.is_constant for row in (*rows, right_side) for cell in row)
    sheet.require(
        is_linear and is_constant, "F must be linear in x and its conjugate, with no other letters"
    )
    yield _ask_matrix(sheet, columns, "the part of F that holds x")
    null_basis = linear_systems.null_space(rows)
    hint = "Reduce it by rows, and count those that are not zero."
    yield Ask("r", len(columns) - len(null_basis), "the rank of M", hint)
    if null_basis:
        rows = [[dot(a, b) for b in columns] for a in columns]
        right_side = [dot(column, right_side) for column in columns]
        yield _ask_normal_equations(sheet, rows, right_side)
        hint = (
            "Solve Nx = d. The shortest solution is the one at right angles to everything that M "
            "takes to zero."
        )
    else:
        hint = "M is regular, so solve F = 0 as four real equations."
    zeros = [sheet.field.zero] * len(null_basis)
    shortest = linear_systems.solve_linear(rows + null_basis, right_side + zeros)
    # Normal equations always have a solution, and just one is orthogonal to the null space.
    assert shortest is not None
    x: Quaternion = yield Ask(
        "s", quaternion_from_parts(sheet, shortest), "the shortest x that makes F shortest", hint
    )
    hint = "Put your x into F, and add the squares of the four parts."
    yield Ask("m", function(x).squared_norm(), "the least squared length of F", hint)
    if null_basis:
        return "Adding anything that M takes to zero would leave F the same."
    return "That x is the only one."


def _ask_normal_equations(
    sheet: Worksheet, rows: list[list[Scalar]], right_side: list[Scalar]
) -> list[Ask]:
    return [
        Ask(
            "N",
            sheet.matrix(rows),
            "the matrix MᵀM of the normal equations",
            "Its entries are the dot products of the columns of M.",
        ),
        Ask(
            "d",
            right_side,
            "their right side Mᵀc, where F = Mx − c",
            "Take the dot product of each column of M with c.",
        ),
    ]


def _columns_of(sheet: Worksheet, linear_map: _QuaternionMap) -> list[list[Scalar]]:
    """The columns of the map's real matrix, which are its values at 1, i, j and k."""
    units = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))
    return [parts_of_quaternion(linear_map(quaternion_from_parts(sheet, unit))) for unit in units]


def _transpose(rows: list[list[Scalar]]) -> list[list[Scalar]]:
    return [list(column) for column in zip(*rows, strict=True)]


def _ask_matrix(sheet: Worksheet, columns: list[list[Scalar]], map_text: str) -> Ask:
    return Ask(
        "M",
        sheet.matrix(_transpose(columns)),
        f"the real matrix of {map_text}, in the order 1, i, j, k",
        "Apply the map to 1, i, j and k in turn. The four parts of each result make a column.",
        slips=[Slip(sheet.matrix(columns), "The results are its columns, not its rows.")],
    )


def _is_nonzero_constant(q: Quaternion) -> bool:
    return q != 0 and all(part.is_constant for part in parts_of_quaternion(q))
