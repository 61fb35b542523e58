"""The deduction method: wires its checker, hinter, presenter and authoring features together."""

from dataclasses import replace

from geometry_core.documents.problem_file import ProblemFile
from geometry_core.geometry.deduction.authoring.cautions import find_cautions
from geometry_core.geometry.deduction.authoring.overlap import GeometryContent
from geometry_core.geometry.deduction.authoring.theorems import (
    describe_theorems,
    make_theorem,
    read_theorems,
)
from geometry_core.geometry.deduction.checking.checker import DeductionChecker
from geometry_core.geometry.deduction.hints.guided_mode import guided_options
from geometry_core.geometry.deduction.hints.hinter import DeductionHinter
from geometry_core.geometry.deduction.presentation.presenter import draw_proof
from geometry_core.geometry.deduction.presentation.problem_statement import geometry_problem
from geometry_core.geometry.deduction.setting import GeometrySetting, open_setting
from geometry_core.geometry.deduction.state import ProofState
from geometry_core.protocol.methods import Method
from geometry_core.protocol.styles import MethodStyle

STYLE = MethodStyle(
    title="deduction",
    work_noun="proof",
    line_kind="statement",
    prompt="A fact, “by”, and its reason",
    redraw="with the verdict",
)


def open_deduction(file: ProblemFile) -> Method[ProofState]:
    """Open a `Prove:` or `Find:` exercise of geometry, or raise `ReadError`."""
    setting = open_geometry(file)
    theorems = describe_theorems(file.document, setting.theorems)
    problem = replace(
        geometry_problem(file, setting),
        checking=setting.checking,
        without=setting.without,
        using=setting.using,
        theorems=tuple(theorem for rule, theorem in theorems.items() if rule in setting.allowed),
    )
    checker = DeductionChecker(setting)
    return Method(
        problem,
        checker,
        DeductionHinter(checker, file.proof_lines),
        draw_proof,
        content=GeometryContent(setting),
        reasons=tuple(rule.name for rule in setting.allowed_in_order),
        guide=guided_options,
        cautions=lambda _, solution: find_cautions(setting, solution),
        make_theorem=lambda name, lines: make_theorem(name, file.document, setting, lines),
    )


def open_geometry(file: ProblemFile) -> GeometrySetting:
    """The file's setting, with the theorems that it carries. May raise `ReadError`."""
    return open_setting(file.document, file.position, theorems=read_theorems(file.document))
