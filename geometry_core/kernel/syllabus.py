"""Which rules an exercise allows."""

from collections.abc import Iterable

from geometry_core.kernel.rule import Rule
from geometry_core.kernel.rules import CHAPTERS, RULES, with_corollaries


def allowed_rules(
    without: Iterable[Rule], using: Iterable[Rule] | None, also: Iterable[Rule]
) -> frozenset[Rule]:
    """Barring a rule bars its mere corollaries. The basics and definitions need no listing."""
    offered = set(RULES.values()) - set(CHAPTERS["Contest"])
    if using is not None:
        offered = {*using, *CHAPTERS["Basics"], *(r for r in offered if r.is_definition)}
    return frozenset((offered | set(also)) - with_corollaries(without))
