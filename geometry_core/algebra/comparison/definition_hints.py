"""The step of replacing defined variables by their definitions, for any kind of comparison."""

from typing import NamedTuple

from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.expressions.text_printer import write
from geometry_core.expressions.tree import Node, Relation, Sym, substitute_variables, variables_of
from geometry_core.protocol.phrasing import listed


class Unfolding(NamedTuple):
    tree: Node
    how: str


def unfold_one_level(system: NumberSystem, tree: Node, names: list[str]) -> Unfolding:
    """Replace those of the defined `names` that no other of them is defined by."""
    still_needed = variables_of(*(system.definitions[name] for name in names))
    values = {name: system.definitions[name] for name in names if name not in still_needed}
    equations = listed(write(Relation(Sym(name), "=", value)) for name, value in values.items())
    return Unfolding(substitute_variables(tree, values), f"Use {equations}.")
