"""Tells an author how far some givens fix their figure."""

from geometry_core.geometry.deduction.coordinates import write_sketch
from geometry_core.geometry.deduction.presentation.presenter import draw_facts
from geometry_core.geometry.deduction.setting import GeometrySetting
from geometry_core.geometry.layout import freedom
from geometry_core.geometry.rules.table import build_knowledge
from geometry_core.geometry.terms.statements import atoms
from geometry_core.protocol.authoring import Constraints


def report_constraints(setting: GeometrySetting) -> Constraints:
    """The degrees of freedom, the redundant givens and, for a rigid plane figure, its solutions."""
    figure, givens = setting.figure, setting.problem.givens
    freedom_count, is_size_free = freedom.degrees_of_freedom(figure)
    redundant_indices = freedom.redundant_givens(
        figure, [atoms(given.statements) for given in givens]
    )
    solutions = []
    if freedom_count == 0 and not figure.is_solid:
        for solution in freedom.distinct_solutions(figure):
            knowledge = build_knowledge(solution, setting.knowledge.written, strict=False)
            solutions.append((write_sketch(solution), draw_facts(knowledge, setting.drawn)))
    redundant = tuple(givens[index].text for index in redundant_indices)
    return Constraints(freedom_count, is_size_free, redundant, tuple(solutions))
