"""What a statement is about, and what a rule can conclude. This tells which rule is meant."""

from functools import cache

from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS, paths_of
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.rules.basics import ALGEBRA, REFLEXIVE
from geometry_core.geometry.terms.kinds import DIMENSIONS
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, quantities

_MEASURES_BY_DIMENSION = ("angle", "length", "area", "volume")


def topic_of(atom: Atom) -> str:
    """A word for the statement's subject.

    An equation is about its quantity of highest dimension: "angle", "length", "area" or "volume".
    A fact of incidence is about its "line", "circle" or "plane". Any other fact gives its own kind,
    such as "parallel", and an inequality gives "inequality".
    """
    if isinstance(atom, Fact):
        return paths_of(atom)[0].kind if atom.kind in INCIDENCE_KINDS else atom.kind
    if not isinstance(atom, Equation):
        return "inequality"
    dimension = max((DIMENSIONS.get(quantity.kind, 0) for quantity in quantities(atom)), default=0)
    return _MEASURES_BY_DIMENSION[dimension]


@cache
def topics_concluded_by(rule: Rule) -> frozenset[str]:
    if rule is ALGEBRA:
        return frozenset((*_MEASURES_BY_DIMENSION, "inequality"))
    if rule is REFLEXIVE:
        return frozenset(_MEASURES_BY_DIMENSION)
    return frozenset(topic_of(form.conclusion) for form in rule.forms)
