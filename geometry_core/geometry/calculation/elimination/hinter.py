"""Hints for the methods that eliminate points: remove the point that was constructed last."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import Generic, TypeVar

from geometry_core.cas.normal_forms.forms import complexity
from geometry_core.cas.numbers.field import Scalar
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import (
    Add,
    Neg,
    Node,
    Relation,
    Sym,
    as_rational,
    factors_of,
    product,
    replace_subtrees,
    terms_of,
    total,
)
from geometry_core.geometry.calculation.elimination.area import AreaCalculus
from geometry_core.geometry.calculation.elimination.area_lemmas import elimination_images
from geometry_core.geometry.calculation.elimination.calculus import (
    MAX_TERMS_TO_WRITE,
    EliminationState,
    PointCalculus,
    count_terms,
)
from geometry_core.geometry.calculation.elimination.complex_numbers import ComplexCalculus
from geometry_core.geometry.calculation.elimination.substitution import (
    Substitution,
    substitute_generators,
)
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.hints import Suggestion

_MAX_DENOMINATOR = 10_000  # of a value that is guessed from the figure
# Longer formulas than these are not put into a hint.
_MAX_VECTOR_CHARACTERS = 50
_MAX_COMPLEX_CHARACTERS = 69
_MAX_COMPLEX_TERMS = 29
_MAX_UNSIMPLIFIED_WEIGHT = 80

_CalculusT = TypeVar("_CalculusT", bound=PointCalculus)


class EliminationHinter(ABC, Generic[_CalculusT]):
    def __init__(self, calculus: _CalculusT) -> None:
        self._calculus = calculus

    def steps(self, state: EliminationState, deadline: Deadline) -> Iterator[Suggestion]:
        calculus = self._calculus
        calculus.set_deadline(deadline)
        points = calculus.removable_points(state.value)
        if not points:
            yield from self._last_steps(state.value)
            return
        point = points[0]
        result = calculus.eliminate(state.value, point).value
        look = f"Of the points in your last line, {point} was made last. Remove it."
        how = self._explain(state.value, point)
        if tree := self._unsimplified(state, point, result):
            yield Suggestion(f"= {write(tree)}", look, how)
        if count_terms(result) <= MAX_TERMS_TO_WRITE:
            yield Suggestion(f"= {write(calculus.to_tree(result))}", look, how)
        else:
            yield Suggestion(f"eliminate {point}", look, how)
        if not state.has_working and (parts := calculus.split(state.value)) is not None:
            yield Suggestion(
                f"= {write(calculus.to_tree(parts))}",
                f"Look at what the givens say about {point}.",
                "Write the quantity as a sum of others, so that the givens apply to them.",
            )

    def outlook(self, state: EliminationState) -> str:
        end = "0" if self._calculus.setting.sought is None else "a number"
        return f"Remove the constructed points, the last first, until {end} is left."

    @abstractmethod
    def _explain(self, value: Scalar, point: str) -> str:
        """How to eliminate the point from the value."""

    @abstractmethod
    def _unsimplified(self, state: EliminationState, point: str, result: Scalar) -> Node | None:
        """The result before its terms are collected, if that is the better line to write."""

    @abstractmethod
    def _last_steps(self, value: Scalar) -> Iterator[Suggestion]:
        """The lines to try when no point is left to eliminate."""


class AreaHinter(EliminationHinter[AreaCalculus]):
    _identities = (
        "Use S_ABC = S_ABD + S_ADC + S_DBC, P_ABC = AB² + CB² − AC², and 16 S_ABC² = 4AB²·CB² "
        "− P_ABC²."
    )

    def _explain(self, value: Scalar, point: str) -> str:
        return self._calculus.formulas_for(value, point)[0].explanation

    def _unsimplified(self, state: EliminationState, point: str, result: Scalar) -> Node | None:
        """It is needed when the first step would give the answer, which is refused as no work."""
        calculus = self._calculus
        if state.has_working or result.rational is None:
            return None
        formula = calculus.formulas_for(state.value, point)[0]
        images = elimination_images(calculus.quantities, state.value, point, formula)
        trees = {generator.tree: calculus.to_tree(image) for generator, image in images.items()}
        return replace_subtrees(scalar_to_tree(state.value), trees)

    def _last_steps(self, value: Scalar) -> Iterator[Suggestion]:
        """Such quantities are not independent, so the answer is read off the figure."""
        calculus = self._calculus
        answer = Fraction(0)
        if calculus.setting.sought:
            answer = Fraction(calculus.figure_values.real_value(value))
        tree = scalar_to_tree(calculus.field.number(answer.limit_denominator(_MAX_DENOMINATOR)))
        yield Suggestion(f"= {write(tree)}", "Only free points are left.", self._identities)


class VectorHinter(AreaHinter):
    _identities = "Write each vector from one point, as BC = AC − AB, and multiply out."

    def _explain(self, value: Scalar, point: str) -> str:
        """The point's position vector if that is short, and otherwise only where the point is."""
        calculus = self._calculus
        formula = calculus.formulas_for(value, point)[0]
        terms = [calculus.to_tree(t.coefficient) * Sym(t.start + t.end) for t in formula.offset]
        text = write(total(terms)) if terms else "0"
        has_rotation = any(term.is_rotated for term in formula.offset)
        if len(text) <= _MAX_VECTOR_CHARACTERS and not has_rotation:
            return f"Use {formula.anchor}{point} = {text}, and multiply out."
        first_sentence = formula.explanation.partition(". ")[0].removesuffix(".")
        if "perpendicular" in first_sentence:
            return (
                f"{first_sentence}. In an inner product with AB, a point may slide at right angles "
                "to AB. On the perpendicular bisector of AB, it may slide to the midpoint."
            )
        return f"{first_sentence}. Write it by earlier vectors."


class ComplexHinter(EliminationHinter[ComplexCalculus]):
    def _explain(self, value: Scalar, point: str) -> str:
        solution = self._calculus.solver.solutions.get(point)
        if solution is None:
            return "On the unit circle, the conjugate of a number is its reciprocal."
        variable, image = next(iter(solution.images.items()))
        if count_terms(image) <= _MAX_COMPLEX_TERMS:
            equation = write(Relation(variable.tree, "=", self._calculus.to_tree(image)))
            if len(equation) <= _MAX_COMPLEX_CHARACTERS:
                if len(solution.images) == 1:
                    return f"The givens make {equation}."
                return f"The givens make {equation}. Conjugate that for the other letter."
        return f"Write what defines {point} as equations in it and its conjugate, and solve them."

    def _unsimplified(self, state: EliminationState, point: str, result: Scalar) -> Node | None:
        """It is better if it is shorter, or shows why the result is zero."""
        if state.tree is None:
            return None
        images = self._calculus.solver.solution_for(point).images
        tree = self._substitute_in_factors(state.tree, images)
        if not state.has_working and as_rational(tree) is not None:
            # That is the bare answer, which is refused, so nothing is simplified.
            to_tree = self._calculus.to_tree
            trees = {variable.tree: to_tree(image) for variable, image in images.items()}
            return replace_subtrees(state.tree, trees)
        if complexity(tree) > _MAX_UNSIMPLIFIED_WEIGHT:
            return None
        if result == 0 or count_terms(result) > MAX_TERMS_TO_WRITE:
            return tree
        return tree if complexity(tree) < complexity(self._calculus.to_tree(result)) else None

    def _substitute_in_factors(self, tree: Node, images: Substitution) -> Node:
        """Simplify each factor after the substitution, but leave the products as they are."""
        if isinstance(tree, Add):
            return total(self._substitute_in_factors(term, images) for term in terms_of(tree))
        if isinstance(tree, Neg):
            return -self._substitute_in_factors(tree.inner, images)
        calculus = self._calculus
        values = (calculus.evaluate(factor) for factor in factors_of(tree))
        return product(calculus.to_tree(substitute_generators(value, images)) for value in values)

    def _last_steps(self, value: Scalar) -> Iterator[Suggestion]:
        if value.rational is not None:
            yield Suggestion(
                f"= {write(self._calculus.to_tree(value))}",
                "No constructed point is left.",
                "Multiply out, collect and cancel.",
            )
