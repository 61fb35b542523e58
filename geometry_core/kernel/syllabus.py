"""Which rules an exercise allows."""

from collections.abc import Iterable

from geometry_core.kernel.rule import Rule
from geometry_core.kernel.rules import CHAPTERS, RULES, with_corollaries


def allowed_rules(without: Iterable[Rule], using: Iterable[Rule] | None) -> frozenset[Rule]:
    """Barring a rule bars its mere corollaries. The basics and definitions need no listing."""
    offered = set(RULES.values())
    if using is not None:
        offered = {*using, *CHAPTERS["Basics"], *(r for r in offered if r.is_definition)}
    return frozenset(offered - with_corollaries(without))
