"""The names with which a calculation starts, before it adds those of its figure."""

from geometry_core.algebra.common.givens import no_givens
from geometry_core.algebra.common.name_scope import NameScope
from geometry_core.cas.numbers.number_system import NumberSystem


def real_names() -> NameScope:
    """The vocabulary of the real numbers, with no variables and no assumptions."""
    givens = no_givens(NumberSystem())
    return NameScope(givens.assumptions, givens.vocabulary)
