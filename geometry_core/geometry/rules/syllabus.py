"""Which rules an exercise allows."""

from collections.abc import Iterable, Sequence

from geometry_core.geometry.kernel.rule import Bars, Rule
from geometry_core.geometry.kernel.theorem import ProvedRule
from geometry_core.geometry.rules.table import CHAPTERS, RULES, SPATIAL_RULES, with_corollaries

_FUNDAMENTAL = frozenset(
    (*CHAPTERS["Basics"], *(rule for rule in RULES.values() if rule.is_definition))
)


def bars_of(without: Iterable[Rule], using: Sequence[Rule], also: Iterable[Rule]) -> Bars:
    """What an exercise withholds, even from the proofs of the theorems that it carries.

    - `without` bars rules and their corollaries.
    - `using`, unless empty, lists all that may be used beside the basics, the definitions and
      `also`.
    """
    barred = frozenset(with_corollaries(without))
    if not using:
        return Bars(barred)
    return Bars(barred, frozenset(RULES.values()).difference(_FUNDAMENTAL, using, also))


def allowed_rules(
    bars: Bars,
    taught: Sequence[Rule],
    also: Iterable[Rule],
    theorems: Iterable[ProvedRule] = (),
    in_space: bool = False,
) -> frozenset[Rule]:
    """The rules and authors' theorems that a proof may cite: by default, all but contest rules.

    - `bars` withholds rules, and the theorems whose proofs need any of them.
    - `taught`, unless empty, lists all that may be cited beside the basics and the definitions.
      A theorem may rest on what it leaves out.
    - `also` adds rules, such as those of contests.

    The rules of space are barred in the plane, and the authors' theorems are barred in space.
    """
    offered = set(RULES.values()).difference(CHAPTERS["Contest"]).union(also)
    if taught:
        offered &= {*_FUNDAMENTAL, *taught}
    if not in_space:
        offered -= SPATIAL_RULES
        offered.update(theorem for theorem in theorems if _keeps_to(theorem, bars))
    return frozenset(offered - bars.withheld)


def _keeps_to(theorem: ProvedRule, bars: Bars) -> bool:
    return not bars.withheld or theorem.goes_through(theorem.figure, theorem.points, bars)
