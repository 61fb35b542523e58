"""Which rules an exercise allows."""

from collections.abc import Iterable, Sequence

from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.rules import CHAPTERS, OF_SPACE, RULES, with_corollaries


def allowed_rules(
    without: Iterable[Rule],
    using: Sequence[Rule],
    taught: Sequence[Rule],
    also: Iterable[Rule],
    theorems: Iterable[ProvedRule] = (),
    in_space: bool = False,
) -> frozenset[Rule]:
    """Barring a rule bars its mere corollaries, and the authors' theorems that rest on it.

    `using` and `taught`, unless empty, each list all that may be used beside the basics and the
    definitions. A theorem must keep to `using`, but may rest on what has not been taught.
    """
    always = {*CHAPTERS["Basics"], *(rule for rule in RULES.values() if rule.is_definition)}
    offered = set(RULES.values()) - set(CHAPTERS["Contest"])
    offered = {*(always if using else offered), *using, *also}
    fitting = [t for t in theorems if not using or t.rests_on & set(RULES.values()) <= offered]
    if taught:
        offered &= {*always, *taught}
    barred = with_corollaries(without) | (set(theorems) if in_space else OF_SPACE)
    return frozenset({*offered, *(t for t in fitting if not t.rests_on & barred)} - barred)
