"""The givens and the goal of a problem of geometry, as the page prints them."""

from dataclasses import replace

from geometry_core.documents.problem_file import ProblemFile
from geometry_core.geometry.deduction.coordinates import coordinates_of
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.reading.printer import write, write_all
from geometry_core.geometry.terms.parts import highlighted_parts
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.problems import Problem
from geometry_core.protocol.verdicts import Displayed


def geometry_problem(file: ProblemFile, setting: GeometrySetting) -> Problem:
    """A `Prove:` or a `Find:` as callers see it, whichever method works it."""
    problem = file.problem(
        position=coordinates_of(setting.figure),
        givens=displayed_givens(setting),
        task="Prove" if setting.sought is None else "Find",
        goal=_displayed_goal(setting),
    )
    return replace(problem, taught=setting.taught)


def displayed_givens(setting: GeometrySetting) -> tuple[Displayed, ...]:
    givens = setting.problem.givens
    return tuple(Displayed(given.text, highlighted_parts(given.statements)) for given in givens)


def _displayed_goal(setting: GeometrySetting) -> Displayed:
    if setting.sought is None:
        return Displayed(write_all(setting.problem.goal), highlighted_parts(setting.goal))
    text = write(setting.sought)
    if setting.problem.in_terms_of:
        text += f" in terms of {listed(setting.problem.in_terms_of)}"
    return Displayed(text, highlighted_parts([setting.sought]))
