"""Questions about real polynomials, put to z3. Only "there is no such point" is taken on trust."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import z3

from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.expressions.tree import Sym
from geometry_core.protocol.deadline import Deadline

_MOST_TERMS = 300
_LONGEST_SECONDS = 1.5
_WITHOUT_QUANTIFIERS = ("simplify", "elim-term-ite", "qfnra-nlsat")


def model_of(
    constraints: Sequence[Any], deadline: Deadline, tactics: Sequence[str] = _WITHOUT_QUANTIFIERS
) -> Any:
    """None if they cannot all hold. Raises `Undecided`."""
    deadline.check()
    solver = z3.Then(*tactics).solver()
    solver.set("timeout", max(1, int(1000 * min(deadline.left, _LONGEST_SECONDS))))
    solver.add(*constraints)
    if (answer := solver.check()) == z3.unknown:
        raise Undecided
    return solver.model() if answer == z3.sat else None


def value_in(model: Any, term: Any) -> tuple[Fraction, bool]:
    """And whether that is exact."""
    value = model.eval(term, model_completion=True)
    is_exact = z3.is_rational_value(value)
    return (value if is_exact else value.approx(40)).as_fraction(), is_exact


def point_of(
    numbers: ExactDomain, gaps: Sequence[Scalar], deadline: Deadline
) -> dict[str, Fraction] | None:
    """A point of the cell at which some gap, if any is given, is not zero.

    Each generator is only asked to keep its relation and its sign, so a point may be spurious,
    but None is a proof. An empty answer is no answer.
    """
    field = numbers.field
    polys = [poly for poly, _ in numbers.assumed_signs.values()] + [gap.numerator for gap in gaps]
    used = set(field.generators_in(*polys))
    for generator in reversed(field.generators):
        used.update(
            field.generators_in(generator.relation)
            if generator in used and generator.relation
            else ()
        )
    if not all(g.is_real for g in used) or sum(map(len, polys)) > _MOST_TERMS:
        return {}
    terms = {generator: z3.Real(f"g{generator.index}") for generator in used}

    def term(poly: MPoly) -> Any:
        monomials = (
            z3.Product(
                [
                    z3.RealVal(str(size)),
                    *(t ** int(n[g.index]) for g, t in terms.items() if n[g.index]),
                ]
            )
            for n, size in poly.terms()
        )
        return z3.Sum([z3.RealVal(0), *monomials])

    constraints = [term(poly) * sign > 0 for poly, sign in numbers.assumed_signs.values()]
    constraints += [z3.Or([term(gap.numerator) != 0 for gap in gaps])] if gaps else []
    for generator, variable in terms.items():
        constraints += [term(generator.relation) == 0] if generator.relation else []
        constraints += _bounds(numbers, generator, variable)
    try:
        model = model_of(constraints, deadline)
    except Undecided:
        return {}
    if model is None:
        return None
    return {g.tree.name: value_in(model, t)[0] for g, t in terms.items() if isinstance(g.tree, Sym)}


def _bounds(numbers: ExactDomain, generator: FieldGenerator, variable: Any) -> list[Any]:
    if generator.is_constant:
        with balls.precision(balls.DEFAULT_BITS):
            near = Fraction(balls.midpoint(numbers.measure(generator)).real)
        width = abs(near) / 10**9 + Fraction(1, 10**30)
        return [variable > z3.RealVal(near - width), variable < z3.RealVal(near + width)]
    if generator.kind == "cos":
        return [variable * variable <= 1]
    return [variable > 0] if generator.is_positive else []
