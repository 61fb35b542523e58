"""A quadratic equation in a quaternion, with coefficients on both sides, solved by its real parts.

With x = x0 + x1·i + x2·j + x3·k, the equation is four real ones, E0 to E3. For a fixed x0 the last
three are linear in the vector part (x1, x2, x3), and E0 = 0 is a sphere.
"""

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Literal, NamedTuple

import numpy as np

from geometry_core.algebra.procedure.algorithm import (
    Ask,
    Asking,
    FloatArray,
    Steps,
    ask_in_any_order,
    procedure,
)
from geometry_core.algebra.procedure.algorithms.quaternions import (
    PART_NAMES,
    Quaternion,
    given_function,
    parts_of_quaternion,
    quaternion_from_parts,
)
from geometry_core.algebra.procedure.worksheet import Worksheet, as_rational
from geometry_core.cas.numbers import linear_systems, radicals
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.matrices import dot
from geometry_core.cas.numbers.univariate import UnivariateRing
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import RootOf, to_node

_PART_DESCRIPTIONS = ("real part", "i part", "j part", "k part")

_Vector = list[Scalar]


class _RealForm(NamedTuple):
    """The equation F = 0, with E1, E2 and E3 as a linear system in the vector part."""

    function: Callable[[Quaternion], Quaternion]  # F itself.
    ring: UnivariateRing  # Of the polynomials in x0, which the other fields may hold.
    rows: list[_Vector]
    right_side: _Vector
    determinant: Scalar


def _random_quadratic(rng: Random) -> str:
    first, second = rng.sample("ijk", 2)
    return f"F = x^2 + {rng.randint(1, 3)}{first} x + x {second} + {rng.randint(1, 5)}"


@procedure(
    "Quaternion quadratic",
    "Solve F = 0 for the quaternion x = x0 + x1 i + x2 j + x3 k.",
    "F = x^2 + i x + x j + 1",
    over="quaternions",
    variables=PART_NAMES,
    random_givens=_random_quadratic,
)
def two_sided_quadratic(sheet: Worksheet) -> Steps:
    """The two-sided quaternion quadratic equation, by elimination of the vector part.

    Givens: F, which is x² plus terms axb plus a constant, with rational parts.
    Entries, of which the E's, D and p may be multiplied by a non-zero constant:
        E0 to E3: the four parts of F, in any order.
        D: the determinant of E1, E2 and E3, as linear equations in the vector part.
        v: their solution in terms of x0, where D ≠ 0.
        p: the numerator of E0 at that solution.
        sk: the solutions with D ≠ 0, in any order. They are rounded if there is a tolerance.
        nk: for each real root of D, the number of solutions there. Further sk follow it.
    """
    function = given_function(sheet, "F")
    x0, *vector = (sheet.new_variable(name) for name in PART_NAMES)
    ring = UnivariateRing(x0)
    x = quaternion_from_parts(sheet, [x0, *vector])
    equations = parts_of_quaternion(function(x))
    sheet.require(
        all(_is_linear(sheet, part) for part in parts_of_quaternion(function(x) - x * x)),
        "F must be x² plus terms axb and a constant, with rational parts",
    )
    yield [
        Ask(
            f"E{n}",
            equation,
            f"the {_PART_DESCRIPTIONS[n]} of F",
            "Put in the four parts of x and multiply out, keeping the order.",
            invariant=partial(_is_constant_multiple, equation),
        )
        for n, equation in enumerate(equations)
    ]
    rows = [
        [UnivariateRing(unknown).derivative(equation) for unknown in vector]
        for equation in equations[1:]
    ]
    right_side = [-part for part in parts_of_quaternion(function(sheet.multivector(x0)))[1:]]
    determinant = sheet.determinant(rows)
    form = _RealForm(function, ring, rows, right_side, determinant)
    yield Ask(
        "D",
        ring.normalise(determinant),
        "the determinant of the last three equations",
        "Hold x0 fixed. Then E1, E2 and E3 are linear in x1, x2 and x3.",
        invariant=sheet.multiple_of(determinant, ring=ring),
    )
    solutions = yield from _ask_regular_case(sheet, form)
    return (yield from _ask_singular_case(sheet, form, len(solutions)))


def _ask_regular_case(sheet: Worksheet, form: _RealForm) -> Asking[list[Quaternion]]:
    """Ask for v, p and the solutions at which the determinant is not zero, and return those."""
    ring = form.ring
    v = linear_systems.solve_linear(form.rows, form.right_side)
    # The determinant has the leading term 8·x0³, so it is not the zero polynomial.
    assert v is not None
    yield Ask(
        "v",
        v,
        "the list (x1, x2, x3) in terms of x0, where D is not zero",
        "Solve those three equations, by Cramer's rule or by elimination.",
    )
    real_part = form.function(quaternion_from_parts(sheet, [ring.x, *v]))[0]
    p = sheet.field.from_poly(real_part.numerator)
    yield Ask(
        "p",
        ring.normalise(p),
        "the polynomial that x0 must then satisfy",
        "Put v into E0, bring it to one fraction in lowest terms, and take the numerator.",
        invariant=sheet.multiple_of(p, ring=ring),
    )
    # The formula for v does not hold at the roots of the determinant, so those are left out.
    while ring.degree(common_factor := ring.gcd(p, form.determinant)) > 0:
        p /= common_factor
    solutions = [
        quaternion_from_parts(sheet, [root, *(ring.evaluate(part, root) for part in v)])
        for root in _real_roots(sheet, ring, p)
    ]
    hint = "Take a real root x0 of p, and put it into v."
    yield from _ask_solutions(sheet, solutions, 1, "a solution with D not zero", hint)
    return solutions


def _ask_singular_case(sheet: Worksheet, form: _RealForm, solution_count: int) -> Steps:
    """Ask for the solutions at each real root of the determinant, after so many others."""
    has_infinitely_many = False
    for k, root in enumerate(_real_roots(sheet, form.ring, form.determinant), 1):
        singular = _solutions_at(sheet, form, root)
        if root.rational is not None:
            where = f"x0 = {sheet.text(root)}"
        else:
            where = f"x0 ≈ {sheet.approximate(root).real:.5g}"
        hint = (
            "The linear equations may now have no solution, or a line, plane or space of them. "
            "Cut that with the sphere E0 = 0."
        )
        yield Ask(
            f"n{k}",
            "many" if singular == "many" else str(len(singular)),
            f"the number of solutions with {where}, where D is zero: 0, 1, 2 or many",
            hint,
            choices=("0", "1", "2", "many"),
        )
        if singular == "many":
            has_infinitely_many = True
        else:
            description = f"a solution with {where}"
            yield from _ask_solutions(sheet, singular, solution_count + 1, description, hint)
            solution_count += len(singular)
    if has_infinitely_many:
        return "A whole circle or sphere of quaternions solves it."
    return f"The number of solutions is {solution_count}."


def _solutions_at(
    sheet: Worksheet, form: _RealForm, x0: Scalar
) -> list[Quaternion] | Literal["many"]:
    """The solutions with this real part, at which the linear system is singular.

    The system's solutions form a line, a plane or all of space. On them, E0 is a linear function
    less the squared length of the vector part, so it is greatest at one centre, and falls by the
    squared distance from there.
    """
    rows = [[form.ring.evaluate(cell, x0) for cell in row] for row in form.rows]
    centre = linear_systems.solve_linear(
        rows, [form.ring.evaluate(cell, x0) for cell in form.right_side]
    )
    if centre is None:
        return []
    directions = linear_systems.null_space(rows)

    def with_vector(vector: _Vector) -> Quaternion:
        return quaternion_from_parts(sheet, [x0, *vector])

    def e0(vector: _Vector) -> Scalar:
        return form.function(with_vector(vector))[0]

    # E0 is quadratic, so central differences give its slopes exactly, and one Newton step its peak.
    half_slopes = [(e0(_move(centre, d, 1)) - e0(_move(centre, d, -1))) / 4 for d in directions]
    gram_matrix = [[dot(a, b) for b in directions] for a in directions]
    steps = linear_systems.solve_linear(gram_matrix, half_slopes)
    assert steps is not None
    for direction, step in zip(directions, steps, strict=True):
        centre = _move(centre, direction, step)

    squared_radius = e0(centre)
    sign = sheet.numbers.sign(squared_radius)
    if sign < 0:
        return []
    if sign == 0:
        return [with_vector(centre)]
    if len(directions) > 1:
        return "many"
    (direction,) = directions
    reach = sheet.numbers.root(squared_radius / dot(direction, direction), 2)
    return [with_vector(_move(centre, direction, step)) for step in (reach, -reach)]


def _move(point: _Vector, direction: _Vector, step: Scalar | int) -> _Vector:
    return [a + step * b for a, b in zip(point, direction, strict=True)]


def _ask_solutions(
    sheet: Worksheet, solutions: list[Quaternion], first_number: int, description: str, hint: str
) -> Asking[None]:
    """Ask for the solutions in any order: exactly or, if there is a tolerance, rounded."""
    if not sheet.tolerance:
        yield from ask_in_any_order(sheet, "s", solutions, description, hint, first_number)
        return
    remaining = [
        np.array([sheet.approximate(part).real for part in parts_of_quaternion(solution)])
        for solution in solutions
    ]

    def distances(answer: FloatArray) -> list[float]:
        return [abs(answer - solution).max() for solution in remaining]

    for k in range(first_number, first_number + len(solutions)):
        answer: FloatArray = yield Ask(
            f"s{k}",
            remaining[0],
            description,
            hint,
            invariant=lambda answer: min(distances(answer)) <= sheet.tolerance,
        )
        remaining.pop(int(np.argmin(distances(answer))))


def _real_roots(sheet: Worksheet, ring: UnivariateRing, polynomial: Scalar) -> list[Scalar]:
    """The real roots, factor by factor. Those of high degree need a tolerance."""
    roots = []
    for factor, _ in ring.factors(polynomial):
        coefficients = ring.coefficients(factor)
        approximations = sheet.real_roots(sheet.ring.from_descending(coefficients[::-1]))
        if not approximations:
            continue
        degree = len(coefficients) - 1
        is_biquadratic = degree == 4 and coefficients[1] == 0 and coefficients[3] == 0
        if degree <= 2 or (is_biquadratic and not sheet.tolerance):
            roots += radicals.real_roots(sheet.numbers, ring, factor)
            continue
        sheet.require(sheet.tolerance, "these roots have no simple form, so give a Tolerance:")
        trees = tuple(to_node(as_rational(coefficient)) for coefficient in coefficients)
        for approximation in approximations:
            roots.append(sheet.numbers.root_of(RootOf(trees, complex(approximation)), coefficients))
    return roots


def _is_linear(sheet: Worksheet, value: Scalar) -> bool:
    """Is it of degree 1 at most in the parts of x, with rational coefficients?"""
    if not value.denominator.is_one() or value.numerator.total_degree() > 1:
        return False
    return all(
        generator.kind == "letter" and write(generator.tree).startswith("x")
        for generator in value.generators
    )


def _is_constant_multiple(expected: Scalar, answer: Scalar) -> bool:
    return answer != 0 and (answer / expected).is_constant
