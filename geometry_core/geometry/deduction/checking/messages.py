"""The words for an accepted line, for a finished proof, and for a list of premises."""

from collections.abc import Iterable, Sequence

from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.step import Accepted
from geometry_core.geometry.layout.other_positions import holds_in_other_positions
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.rules.basics import EARLIER, FIGURE, GIVEN, REFLEXIVE
from geometry_core.geometry.terms.statements import Atom, Fact
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.verdicts import Verdict

UNDECIDED_MESSAGE = (
    "This line could not be decided in time, and it does not count against you. Try a smaller step."
)
# With fewer different points than this, a fact of these kinds is true of any points.
_MIN_POINTS = {"collinear": 3, "radii": 3, "concyclic": 4, "coplanar": 4}
_FIXED_MESSAGES = {
    GIVEN: "Yes, that is given.",
    EARLIER: "Yes, that has been shown.",
    REFLEXIVE: "Yes, both sides are the same thing.",
    FIGURE: "Yes, that much may be read from the figure.",
}


def premise_texts(premises: Iterable[Atom]) -> list[str]:
    """Each premise as text, once, without those that are trivially true."""
    texts = []
    for premise in premises:
        if isinstance(premise, Fact) and premise.kind in _MIN_POINTS:
            points = tuple(dict.fromkeys(premise.points))
            if len(points) >= _MIN_POINTS[premise.kind]:
                texts.append(write(Fact(premise.kind, points)))
        else:
            texts.append(write(premise))
    return list(dict.fromkeys(texts))


def write_premises(premises: Iterable[Atom]) -> str:
    """The premises as a list in a sentence, with semicolons where commas would be unclear."""
    texts = premise_texts(premises)
    if len(texts) > 2 and any("," in text for text in texts):
        return "; ".join(texts)
    return listed(texts)


def accepting_verdict(steps: Sequence[Accepted]) -> Verdict:
    """The verdict on a line that these steps justify. The first step gives its rule."""
    rule = steps[0].rule
    if rule in _FIXED_MESSAGES:
        message = _FIXED_MESSAGES[rule]
    elif premises := write_premises(premise for step in steps for premise in step.premises):
        message = f"Yes, by {rule.name}, since {premises}."
    else:
        message = f"Yes, by {rule.name}."
    lines_used = {line for step in steps for known in step.used for line in known.lines}
    return Verdict("ok", message, reason=rule.name, rule=rule.slug, uses=tuple(sorted(lines_used)))


def closing_note(state: ProofState) -> str:
    """A warning if the finished proof holds only in the position drawn, and else nothing."""
    if holds_in_other_positions(state.figure, (*state.position_facts, *state.stated)).all():
        return ""
    return (
        "This proof holds for the figure as drawn. The givens also allow the points to lie in "
        "another order, or on other sides of a line, and then some steps would change."
    )
