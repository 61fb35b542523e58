"""The method of undetermined coefficients, for lines such as A/(x − 1) + B/(x − 2)."""

from geometry_core.cas.decisions.sign_cases import ExactEvaluator
from geometry_core.cas.numbers import linear_systems
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import ONE, ZERO, Node, Sym, substitute_variables
from geometry_core.protocol.errors import ReadError


def solve_for_coefficients(
    evaluate: ExactEvaluator, target: Node, template: Node, coefficients: list[str], variable: str
) -> dict[str, Node] | None:
    """The only values of the coefficients that could make the template equal to the target.

    None if there are none, and `ReadError` is raised if there are many. The template is taken to
    be linear in the coefficients, so the caller must still check that the two are equal.
    """
    zeros = dict.fromkeys(coefficients, ZERO)
    fixed_part = evaluate.scalar(substitute_variables(template, zeros))
    columns = [
        evaluate.scalar(substitute_variables(template, {**zeros, name: ONE})) - fixed_part
        for name in coefficients
    ]
    columns.append(evaluate.scalar(target) - fixed_part)
    augmented = linear_systems.coefficient_matrix(
        columns, evaluate.scalar(Sym(variable)).generators
    )
    if not augmented:
        return None
    matrix = [row[:-1] for row in augmented]
    values = linear_systems.solve_linear(matrix, [row[-1] for row in augmented])
    if values is None:
        return None
    if linear_systems.null_space(matrix):
        raise ReadError(
            "These constants could take many values. Use no more of them than are needed."
        )
    return dict(zip(coefficients, map(scalar_to_tree, values), strict=True))
