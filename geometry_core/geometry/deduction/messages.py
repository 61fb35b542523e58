"""The words for an accepted line and a finished proof, and for what a rule is about."""

from collections.abc import Iterable, Sequence
from functools import cache

from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.incidence import INCIDENCE_KINDS, paths_of
from geometry_core.geometry.kernel.rule import Rule
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.basics import ALGEBRA, EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.kinds import DIMENSIONS
from geometry_core.geometry.terms.statements import Atom, Equation, Fact, quantities
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

TOO_BIG = (
    "This line could not be decided in time, and it does not count against you. Try a smaller step."
)
_SHAPES = ("angle", "length", "area", "volume")  # by dimension
_FEWEST = {"collinear": 3, "radii": 3, "concyclic": 4, "coplanar": 4}
_PLAIN = {
    GIVEN: "Yes, that is given.",
    EARLIER: "Yes, that has been shown.",
    REFLEXIVE: "Yes, both sides are the same thing.",
    FIGURE: "Yes, that much may be read from the figure.",
}


def shape_of(atom: Atom) -> str:
    """What sort of thing a statement is about: "angle", "length", "area" or a kind of fact."""
    if isinstance(atom, Fact):
        return paths_of(atom)[0].kind if atom.kind in INCIDENCE_KINDS else atom.kind
    kinds = {quantity.kind for quantity in quantities(atom)}
    if not isinstance(atom, Equation):
        return "inequality"
    return _SHAPES[max(DIMENSIONS.get(kind, 0) for kind in ("", *kinds))]


@cache
def shapes_of(rule: Rule) -> frozenset[str]:
    if rule in (ALGEBRA, REFLEXIVE):
        return frozenset((*_SHAPES, *["inequality"] * (rule is ALGEBRA)))
    return frozenset(shape_of(form.conclusion) for form in rule.forms)


def worth_saying(premises: Iterable[Atom]) -> list[str]:
    """The premises as text, without those that only say that a point is itself."""
    shown = []
    for premise in premises:
        if isinstance(premise, Fact) and premise.kind in _FEWEST:
            points = tuple(dict.fromkeys(premise.points))
            if len(points) < _FEWEST[premise.kind]:
                continue
            premise = Fact(premise.kind, points)
        shown.append(write(premise))
    return list(dict.fromkeys(shown))


def facts_text(premises: Iterable[Atom]) -> str:
    texts = worth_saying(premises)
    return "; ".join(texts) if len(texts) > 2 and any("," in t for t in texts) else listed(texts)


def accepted(steps: Sequence[Accepted]) -> Verdict:
    rule = steps[0].rule
    uses = tuple(sorted({line for step in steps for item in step.used for line in item.lines}))
    premises = facts_text(premise for step in steps for premise in step.premises)
    message = _PLAIN.get(rule) or f"Yes, by {rule.name}{f', since {premises}' * bool(premises)}."
    return Verdict("ok", message, reason=rule.name, rule=rule.slug, uses=uses)


def closing_note(state: ProofState) -> str:
    if state.figure.truth_elsewhere((*state.position, *state.stated)).all():
        return ""
    return (
        "This proof holds for the figure as drawn. The givens also allow the points to lie in "
        "another order, or on other sides of a line, and then some steps would change."
    )
