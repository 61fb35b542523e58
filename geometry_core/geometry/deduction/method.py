"""The deduction method: each line is a fact of geometry and the reason for it."""

from collections.abc import Sequence
from dataclasses import replace

from geometry_core.documents.problem_file import ProblemFile
from geometry_core.geometry.deduction import cautions, guided_mode, presenter, theorems
from geometry_core.geometry.deduction.checker import DeductionChecker
from geometry_core.geometry.deduction.counterexamples import coordinates
from geometry_core.geometry.deduction.hinter import DeductionHinter
from geometry_core.geometry.deduction.overlap import GeometryContent
from geometry_core.geometry.deduction.setting import GeometrySetting, open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.geometry.kernel.polynomials import TooLarge
from geometry_core.geometry.reading.printer import write, write_all
from geometry_core.geometry.terms.parts import lit_parts
from geometry_core.protocol.deadline import Deadline, OutOfTime
from geometry_core.protocol.drawings import Drawing
from geometry_core.protocol.hints import Option
from geometry_core.protocol.methods import Method
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Displayed

STYLE = MethodStyle(
    title="deduction",
    work_noun="proof",
    line_kind="statement",
    prompt="A fact, “by”, and its reason",
    redraw="with the verdict",
)
_GUIDE_SECONDS = 4.0


def open_deduction(file: ProblemFile) -> Method[ProofState]:
    setting = open_geometry(file)
    described = theorems.described(file.document, setting.theorems)
    problem = replace(
        geometry_problem(file, setting),
        checking=setting.checking,
        without=setting.without,
        using=setting.using,
        theorems=tuple(theorem for rule, theorem in described.items() if rule in setting.allowed),
    )
    checker = DeductionChecker(setting)
    return Method(
        problem,
        checker,
        DeductionHinter(checker, file.proof_lines),
        draw_proof,
        content=GeometryContent(setting),
        reasons=tuple(rule.name for rule in setting.rules if rule in setting.allowed),
        guide=_guide,
        cautions=lambda _, solution: tuple(cautions.cautions(setting, solution)),
        make_theorem=lambda name, lines: theorems.make(name, file.document, setting, list(lines)),
    )


def open_geometry(file: ProblemFile) -> GeometrySetting:
    return open_setting(file.document, file.position, theorems=theorems.rules_of(file.document))


def geometry_problem(file: ProblemFile, setting: GeometrySetting) -> Problem:
    """A Prove: or a Find: as callers see it, whichever method works it."""
    if setting.sought:
        task, goal_text = "Find", write(setting.sought)
        if setting.problem.in_terms_of:
            goal_text += f" in terms of {listed(setting.problem.in_terms_of)}"
        goal = Displayed(goal_text, lit_parts([setting.sought]))
    else:
        task, goal = "Prove", Displayed(write_all(setting.problem.goal), lit_parts(setting.goal))
    problem = file.problem(
        position=coordinates(setting.figure), givens=displayed_givens(setting), task=task, goal=goal
    )
    return replace(problem, taught=setting.taught)


def displayed_givens(setting: GeometrySetting) -> tuple[Displayed, ...]:
    givens = setting.problem.givens
    return tuple(Displayed(given.text, lit_parts(given.statements)) for given in givens)


def draw_proof(state: ProofState) -> Drawing:
    start = state.setting
    return presenter.draw(start.knowledge, start.drawn, state.knowledge, state.drawn, start.goal)


def _guide(state: ProofState, givens: Sequence[int], numbers: Sequence[int]) -> tuple[Option, ...]:
    try:
        return tuple(guided_mode.options(state, givens, numbers, Deadline.after(_GUIDE_SECONDS)))
    except (OutOfTime, TooLarge):
        return ()
