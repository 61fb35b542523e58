"""What an author should know about an exercise, in the light of its figure and of one proof."""

from collections.abc import Sequence
from dataclasses import replace

from geometry_core.geometry.deduction.checking.checker import finishes_proof, judge_proof
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.kernel.knowledge import Known
from geometry_core.geometry.layout.other_positions import holds_in_other_positions
from geometry_core.geometry.reading.problems import Given
from geometry_core.geometry.rules.basics import GIVEN
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.statements import Inequality, atoms
from geometry_core.protocol.authoring import Caution
from geometry_core.protocol.verdicts import Verdict

_POSITION_CAUTION = Caution(
    "position",
    "The goal holds in the figure as drawn, but the givens allow other positions in which "
    "it fails. Students will get this figure. To rule the others out, say where the "
    "points lie, as in “D is between B and C”.",
)


def find_cautions(setting: GeometrySetting, solution: Sequence[str]) -> tuple[Caution, ...]:
    """Warn of a one-line proof, of unused givens, and of a goal that depends on the position."""
    cautions = []
    verdicts, end = judge_proof(setting, solution)
    if end.is_complete:
        accepted = [verdict for verdict in verdicts if verdict.status == "ok"]
        if len(accepted) == 1 and setting.sought is None:
            cautions.append(_single_line_caution(setting, accepted[0]))
        cautions += map(_unused_given_caution, _unused_givens(setting, solution))
    goal = atoms(setting.goal)
    if (
        all(map(setting.figure.holds, goal))
        and not holds_in_other_positions(setting.figure, goal).all()
    ):
        cautions.append(_POSITION_CAUTION)
    return tuple(cautions)


def _single_line_caution(setting: GeometrySetting, verdict: Verdict) -> Caution:
    rule = next(rule for rule in setting.rules if rule.slug == verdict.rule)
    if rule is GIVEN:
        return Caution("single-citation", "The goal is one of the givens.")
    if not rule.forms or rule.is_definition:
        return Caution("single-citation", f"The goal follows in a single line, by {rule.name}.")
    return Caution(
        "single-citation",
        f"The goal is a single citation of “{rule.name}”. Bar that rule if students are to "
        "prove it.",
        rule.name,
    )


def _unused_given_caution(given: Given) -> Caution:
    return Caution(
        "unused-given",
        f"This proof does not use “{given.text}”. Remove that given, unless you mean it "
        "as a distraction.",
        given.text,
    )


def _unused_givens(setting: GeometrySetting, solution: Sequence[str]) -> list[Given]:
    """Check the proof again with each given withheld in turn. The figure stays as it is."""
    givens = setting.problem.givens
    unused: list[Given] = []
    for given in givens:
        if all(is_position(s) or isinstance(s, Inequality) for s in given.statements):
            continue  # It does its work by choosing the figure.
        others = (other for other in givens if other is not given and other not in unused)
        known = [Known(atom) for other in others for atom in atoms(other.statements)]
        knowledge = build_knowledge(setting.figure, known, setting.knowledge.strict)
        if finishes_proof(replace(setting, knowledge=knowledge), solution):
            unused.append(given)
    return unused
