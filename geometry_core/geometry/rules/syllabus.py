"""Which rules an exercise allows."""

from collections.abc import Iterable, Sequence

from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.rules.table import CHAPTERS, RULES, SPATIAL_RULES, with_corollaries


def allowed_rules(
    without: Iterable[Rule],
    using: Sequence[Rule],
    taught: Sequence[Rule],
    also: Iterable[Rule],
    theorems: Iterable[ProvedRule] = (),
    in_space: bool = False,
) -> frozenset[Rule]:
    """The rules and authors' theorems that a proof may cite: by default, all but contest rules.

    - `without` bars rules, their corollaries, and the theorems that rest on any of those.
    - `using`, unless empty, lists all that may be used beside the basics and the definitions.
      A theorem is allowed only if its proof keeps to these.
    - `taught`, unless empty, is a second such list, but a theorem may rest on what it leaves out.
    - `also` adds rules, such as those of contests.

    The rules of space are barred in the plane, and the authors' theorems are barred in space.
    """
    built_in = set(RULES.values())
    fundamental = {*CHAPTERS["Basics"], *(rule for rule in built_in if rule.is_definition)}
    if using:
        offered = {*fundamental, *using, *also}
        usable = [theorem for theorem in theorems if theorem.rests_on & built_in <= offered]
    else:
        offered = {*(built_in - set(CHAPTERS["Contest"])), *also}
        usable = list(theorems)
    if taught:
        offered &= {*fundamental, *taught}

    barred = with_corollaries(without)
    barred.update(theorems if in_space else SPATIAL_RULES)
    offered.update(theorem for theorem in usable if not theorem.rests_on & barred)
    return frozenset(offered - barred)
