"""Lines with constants still to be found, such as A/(x − 1) + B/(x − 2)."""

from geometry_core.cas.decisions.sign_cases import Exactly
from geometry_core.cas.numbers import linear_systems
from geometry_core.cas.numbers.to_tree import scalar_to_tree
from geometry_core.expressions.tree import ONE, ZERO, Node, Sym, substituted
from geometry_core.protocol.errors import ReadError
from geometry_core.solvers.algebraic.factorisation import scalar


def constants(
    evaluate: Exactly, wanted: Node, line: Node, names: list[str], x: str
) -> dict[str, Node] | None:
    """The only values that could make the two equal, or None if there are none."""
    blank = dict.fromkeys(names, ZERO)
    rest = scalar(evaluate, substituted(line, blank))
    columns = [scalar(evaluate, substituted(line, {**blank, n: ONE})) - rest for n in names]
    rows = linear_systems.compared(
        [*columns, scalar(evaluate, wanted) - rest], evaluate(Sym(x)).generators
    )
    left = [row[:-1] for row in rows]
    if not rows or (values := linear_systems.solution(left, [row[-1] for row in rows])) is None:
        return None
    if linear_systems.null_space(left):
        raise ReadError(
            "These constants could take many values. Use no more of them than are needed."
        )
    return dict(zip(names, map(scalar_to_tree, values), strict=True))
