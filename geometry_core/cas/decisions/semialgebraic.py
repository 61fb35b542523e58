"""Satisfiability of real polynomial constraints, decided by z3.

Only z3's answer "there is no such point" is trusted. A point that it offers is checked by the
caller.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import z3

from geometry_core.cas.decisions.results import CandidatePoint, Unknown, Unsatisfiable
from geometry_core.cas.errors import Undecided
from geometry_core.cas.flint_types import MPoly
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.exact import ExactDomain
from geometry_core.cas.numbers.field import FieldGenerator, Scalar
from geometry_core.expressions.tree import Sym
from geometry_core.protocol.deadline import Deadline

_MAX_TERMS = 300
_MAX_SECONDS = 1.5
_QUANTIFIER_FREE_TACTICS = ("simplify", "elim-term-ite", "qfnra-nlsat")
_APPROXIMATION_DIGITS = 40
# A constant is confined to an interval about its floating-point value, far wider than its error.
_RELATIVE_MARGIN = Fraction(1, 10**9)
_ABSOLUTE_MARGIN = Fraction(1, 10**30)


class ModelValue(NamedTuple):
    value: Fraction
    is_exact: bool  # False if the value is irrational and has been rounded


def find_model(
    constraints: Sequence[z3.BoolRef],
    deadline: Deadline,
    tactics: Sequence[str] = _QUANTIFIER_FREE_TACTICS,
) -> z3.ModelRef | Unsatisfiable:
    """Ask z3 for values that meet all the constraints. Raises `Undecided` if it gives up."""
    deadline.check()
    solver = z3.Then(*tactics).solver()
    solver.set("timeout", max(1, int(1000 * min(deadline.left, _MAX_SECONDS))))
    solver.add(*constraints)
    answer = solver.check()
    if answer == z3.unknown:
        raise Undecided
    return solver.model() if answer == z3.sat else Unsatisfiable()


def value_in(model: z3.ModelRef, term: z3.ArithRef) -> ModelValue:
    value = model.eval(term, model_completion=True)
    if z3.is_rational_value(value):
        return ModelValue(value.as_fraction(), is_exact=True)
    return ModelValue(value.approx(_APPROXIMATION_DIGITS).as_fraction(), is_exact=False)


def find_point(
    numbers: ExactDomain, nonzero: Sequence[Scalar], deadline: Deadline
) -> CandidatePoint | Unsatisfiable | Unknown:
    """Look for a point with the assumed signs at which one of `nonzero`, if any, is not zero.

    Each generator becomes a real variable that need only keep its relation and its bounds. That
    allows too many points, so one that is found may be spurious, but `Unsatisfiable` is a proof.
    """
    assumed = list(numbers.assumed_signs.values())
    polys = [poly for poly, _ in assumed] + [scalar.numerator for scalar in nonzero]
    generators = numbers.field.generators_needed_by(*polys)
    if not all(g.is_real for g in generators) or sum(map(len, polys)) > _MAX_TERMS:
        return Unknown()
    variables = {generator: z3.Real(f"g{generator.index}") for generator in generators}
    constraints = [_encode(poly, variables) * sign > 0 for poly, sign in assumed]
    if nonzero:
        constraints.append(z3.Or([_encode(s.numerator, variables) != 0 for s in nonzero]))
    for generator, variable in variables.items():
        if generator.relation is not None:
            constraints.append(_encode(generator.relation, variables) == 0)
        constraints += _bounds(numbers, generator, variable)
    try:
        model = find_model(constraints, deadline)
    except Undecided:
        return Unknown()
    if isinstance(model, Unsatisfiable):
        return model
    return CandidatePoint(
        {
            generator.tree.name: value_in(model, variable).value
            for generator, variable in variables.items()
            if isinstance(generator.tree, Sym)
        }
    )


def _encode(poly: MPoly, variables: Mapping[FieldGenerator, z3.ArithRef]) -> z3.ArithRef:
    terms = []
    for exponents, coefficient in poly.terms():
        powers = (x ** int(exponents[g.index]) for g, x in variables.items() if exponents[g.index])
        terms.append(z3.Product([z3.RealVal(str(coefficient)), *powers]))
    return z3.Sum([z3.RealVal(0), *terms])


def _bounds(
    numbers: ExactDomain, generator: FieldGenerator, variable: z3.ArithRef
) -> list[z3.BoolRef]:
    if generator.is_constant:
        with balls.precision(balls.DEFAULT_BITS):
            middle = Fraction(balls.midpoint(numbers.generator_ball(generator)).real)
        margin = abs(middle) * _RELATIVE_MARGIN + _ABSOLUTE_MARGIN
        return [variable > z3.RealVal(middle - margin), variable < z3.RealVal(middle + margin)]
    if generator.kind == "cos":
        return [variable * variable <= 1]
    return [variable > 0] if generator.is_positive else []
