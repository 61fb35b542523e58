"""Checks the links of an inequality: by sampling for a counterexample, and then with z3."""

from contextlib import suppress
from fractions import Fraction

from flint import acb

from geometry_core.algebra.common.counterexamples import describe_point, describe_value
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.comparison.link_checker import (
    LinkChecker,
    LinkContext,
    LinkRejection,
    refute_equation,
)
from geometry_core.cas.decisions import sampling
from geometry_core.cas.decisions.results import Unsatisfiable
from geometry_core.cas.decisions.truth import UNORDERED, Query, holds_numerically
from geometry_core.cas.errors import Undecided, Undefined
from geometry_core.cas.numbers import balls
from geometry_core.cas.numbers.evaluation import Evaluator
from geometry_core.expressions.tree import REVERSED_SIGN, Relation, Sym
from geometry_core.protocol.errors import ReadError

_SAMPLE_POINTS = 16


class InequalityLinks(LinkChecker):
    """All the links must point the same way as the goal."""

    skill = "proving inequalities"

    def __init__(self, setting: AlgebraSetting, goal: Relation) -> None:
        if not setting.is_over_reals:
            raise ReadError(UNORDERED)
        super().__init__(setting, goal)
        self.strict_sign, self.weak_sign = ("<", "≤") if goal.sign in "<≤" else (">", "≥")
        self.signs = f"={self.weak_sign}{self.strict_sign}"

    def refute(self, link: Relation, context: LinkContext) -> LinkRejection | None:
        """The message gives the values of the two sides at a counterexample."""
        if link.sign == "=":
            return refute_equation(link, context)
        evaluate = self.find_counterexample(link, context)
        if evaluate is None:
            return None
        system = context.assumptions.system
        with balls.precision(balls.DEFAULT_BITS):
            free = (name for name in sorted(evaluate.variables) if name not in system.definitions)
            point = {name: evaluate(Sym(name)) for name in free}
            opening = f"With {describe_point(point, system)}, your" if point else "Your"
            try:
                left = describe_value(evaluate(link.left), system)
                right = describe_value(evaluate(link.right), system)
            except Undefined as cause:
                return LinkRejection(f"{opening} line has no value: {cause}.", "undefined")
        message = f"{opening} line says that {left} {link.sign} {right}."
        if left == right:
            return LinkRejection(f"{message} They can be equal, so try {self.weak_sign}.")
        if self.is_proved(Relation(link.left, REVERSED_SIGN[self.weak_sign], link.right), context):
            return LinkRejection(f"{message} It holds the other way round.", "not-reversed")
        return LinkRejection(message)

    def is_proved(self, inequality: Relation, context: LinkContext) -> bool:
        with suppress(Undecided):
            return self.find_counterexample(inequality, context) is None
        return False

    def find_counterexample(self, link: Relation, context: LinkContext) -> Evaluator[acb] | None:
        """An evaluator at a point where the link fails although both sides of the goal have values.

        None is a proof that there is no such point. Raises `Undecided` if z3 cannot tell.
        """
        goal_sides = self.goal.left, self.goal.right
        with balls.precision(balls.DEFAULT_BITS):
            for _, evaluate in sampling.sample_points(context.assumptions, _SAMPLE_POINTS):
                with suppress(Undecided, Undefined):
                    for side in goal_sides:
                        evaluate(side)  # raises if the point is outside the goal's domain
                    if not holds_numerically(link, evaluate):
                        return evaluate
        from geometry_core.cas.decisions import z3_encoding  # z3 is slow to load

        system = context.assumptions.system
        # A side is equal to itself just where it has a value.
        in_domain = (Relation(side, "=", side) for side in goal_sides)
        query = Query((*self.setting.conditions, *in_domain), (link,))
        result = z3_encoding.decide_query(system, query, context.deadline)
        if isinstance(result, Unsatisfiable):
            return None
        if not result.is_certain:
            raise Undecided
        with balls.precision(balls.DEFAULT_BITS):
            values = {name: balls.ball(Fraction(x.real)) for name, x in result.values.items()}
        evaluate = Evaluator(system, balls.BallDomain(False, lambda name, _: values[name]))
        evaluate.variables.update(values)
        return evaluate
