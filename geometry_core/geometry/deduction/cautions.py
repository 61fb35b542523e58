"""What an author should know about an exercise, in the light of its figure and of one proof."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from geometry_core.geometry.deduction.checker import judge_all
from geometry_core.geometry.deduction.discoveries import sketch_of
from geometry_core.geometry.deduction.presenter import draw
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.knowledge import Known, know
from geometry_core.geometry.layout import freedom
from geometry_core.geometry.reading.problems import Given
from geometry_core.geometry.rules.basics import GIVEN
from geometry_core.geometry.terms.kinds import is_position
from geometry_core.geometry.terms.statements import Inequality, atoms
from geometry_core.protocol.authoring import Caution, Constraints
from geometry_core.protocol.verdicts import Verdict


def cautions(setting: GeometrySetting, lines: Sequence[str]) -> Iterator[Caution]:
    verdicts, end = judge_all(ProofState.blank(setting), lines)
    if end.is_complete:
        yield from _single_citation(setting, [v for v in verdicts if v.status == "ok"])
        for given in _unused(setting, lines):
            yield Caution(
                "unused-given",
                f"This proof does not use “{given.text}”. Remove that given, unless you mean it "
                "as a distraction.",
                given.text,
            )
    goal = atoms(setting.goal)
    if all(map(setting.figure.holds, goal)) and not setting.figure.truth_elsewhere(goal).all():
        yield Caution(
            "position",
            "The goal holds in the figure as drawn, but the givens allow other positions in which "
            "it fails. Students will get this figure. To rule the others out, say where the "
            "points lie, as in “D is between B and C”.",
        )


def constraints(setting: GeometrySetting) -> Constraints:
    figure, givens = setting.figure, setting.problem.givens
    count, is_size_free = freedom.freedoms(figure)
    spare = freedom.redundant(figure, [atoms(given.statements) for given in givens])
    shapes = []
    for other in () if count or figure.is_solid else freedom.solutions(figure):
        knowledge = know(other, setting.knowledge.written, strict=False)
        shapes.append((sketch_of(other), draw(knowledge, setting.drawn, knowledge, setting.drawn)))
    return Constraints(count, is_size_free, tuple(givens[n].text for n in spare), tuple(shapes))


def _single_citation(setting: GeometrySetting, accepted: list[Verdict]) -> Iterator[Caution]:
    if len(accepted) > 1 or setting.sought is not None:
        return
    rule = next(rule for rule in setting.rules if rule.slug == accepted[0].rule)
    if rule is GIVEN:
        yield Caution("single-citation", "The goal is one of the givens.")
    elif not rule.forms or rule.is_definition:
        yield Caution("single-citation", f"The goal follows in a single line, by {rule.name}.")
    else:
        yield Caution(
            "single-citation",
            f"The goal is a single citation of “{rule.name}”. Bar that rule if students are to "
            "prove it.",
            rule.name,
        )


def _unused(setting: GeometrySetting, lines: Sequence[str]) -> list[Given]:
    """The figure stays as it is, but the checker is not told of the given."""
    unused: list[Given] = []
    for given in setting.problem.givens:
        if all(is_position(s) or isinstance(s, Inequality) for s in given.statements):
            continue
        kept = (g for g in setting.problem.givens if g is not given and g not in unused)
        written = [Known(atom) for other in kept for atom in atoms(other.statements)]
        knowledge = know(setting.figure, written, setting.knowledge.strict)
        if judge_all(ProofState.blank(replace(setting, knowledge=knowledge)), lines)[1].is_complete:
            unused.append(given)
    return unused
