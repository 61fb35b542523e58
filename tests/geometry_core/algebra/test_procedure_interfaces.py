"""What the author of a procedure relies on: the catalogue, the runner and the kinds of entry."""

import importlib
import pkgutil

import pytest

import geometry_core as core
from geometry_core.algebra.common.checker import FormulaChecker
from geometry_core.algebra.procedure import algorithms
from geometry_core.algebra.procedure.algorithm import Algorithm, Ask, Slip, procedure
from geometry_core.algebra.procedure.catalogue import ProcedureCatalogue
from geometry_core.algebra.procedure.checker import ProcedureChecker
from geometry_core.algebra.procedure.hinter import ProcedureHinter
from geometry_core.algebra.procedure.method import open_procedure
from geometry_core.algebra.procedure.runner import ProcedureRunner
from geometry_core.documents.problem_file import ProblemFile
from geometry_core.documents.proof_file import read_document
from geometry_core.geometry.construction import constraint_procedures
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.tutoring.registry import PROCEDURES


@procedure("Stationary point", "Find where the slope of f is zero.", "f = x^2 - 6x + 1")
def stationary_point(sheet):
    """The example in the docstring of `procedure.algorithm`."""
    f = sheet.given_rational_polynomial("f", min_degree=2, max_degree=2)
    slope = yield Ask("g", sheet.ring.derivative(f), "the slope", "Differentiate f.")
    constant, leading = sheet.ring.coefficients(slope)
    yield Ask("x1", -constant / leading, "the zero of g", "Solve g = 0.")
    return "The graph of f turns there."


@procedure("Doubling", "Choose a positive number, and double it.", "")
def doubling(sheet):
    a = yield Ask("a", 1, "a positive number", "Choose one.", lambda a: (a.rational or 0) > 0)
    yield Ask("b", 2 * a, "twice a", "Add a to itself.", slips=[Slip(a * a, "That is its square.")])
    return "Done."


def open_stationary_point(given):
    text = f"Procedure: Stationary point\nGiven:\n  {given}\n"
    file = ProblemFile(text, read_document(text), None, "procedure")
    return open_procedure(ProcedureCatalogue([stationary_point]), file)


def test_every_algorithm_is_in_the_catalogue_under_its_own_name():
    modules = [
        importlib.import_module(f"{algorithms.__name__}.{module.name}")
        for module in pkgutil.iter_modules(algorithms.__path__)
    ]
    defined = {
        value
        for module in (*modules, constraint_procedures)
        for value in vars(module).values()
        if isinstance(value, Algorithm)
    }
    assert defined == set(PROCEDURES)
    assert all(PROCEDURES.find(algorithm.name) is algorithm for algorithm in defined)


@pytest.mark.parametrize("name", ["Horner", "horner's method", "the scheme of Horner"])
def test_a_name_may_be_worded_freely(name):
    assert PROCEDURES.find(name).name == "Horner's scheme"


@pytest.mark.parametrize(
    ("name", "suggestion"),
    [("Strum's theorem", "Sturm's theorem"), ("Quaternion", "Quaternion zeros")],
)
def test_a_misspelt_or_ambiguous_name_only_gets_a_suggestion(name, suggestion):
    with pytest.raises(ReadError, match=f"Did you mean “{suggestion}”"):
        PROCEDURES.find(name)


def test_a_missing_name_is_reported():
    with pytest.raises(core.ProblemError, match="Nothing stands after Procedure:"):
        core.read_problem("Procedure:\nGiven:\n  f = x\n")


def test_a_new_procedure_needs_only_its_generator():
    checker = open_stationary_point("f = x^2 - 6x + 1").checker
    first, state = checker.check(checker.start, "g = 2x - 6")
    wrong, _ = checker.check(state, "x1 = -3")
    last, _ = checker.check(state, "3")
    assert (first.status, first.complete) == ("ok", False)
    assert wrong.message == "That is not the zero of g. Check your signs."
    assert (last.complete, last.note) == (True, "The graph of f turns there.")


def test_givens_that_the_algorithm_refuses_are_reported_when_the_file_is_opened():
    with pytest.raises(ReadError, match="f must be a polynomial in x of degree 2"):
        open_stationary_point("f = x^3")


def test_a_runner_with_no_givens_follows_each_attempts_own_choice():
    runner = ProcedureRunner(doubling)
    checker = FormulaChecker(ProcedureChecker(runner))
    _, chose_three = checker.check(checker.start, "a = 3")
    _, chose_five = checker.check(checker.start, "a = 5")

    def hint(state):
        return next(ProcedureHinter(runner).steps(state.task, Deadline.after(60))).line

    assert [hint(chose_three), hint(chose_five)] == ["b = 6", "b = 10"]
    assert checker.check(chose_three, "b = 9")[0].message.endswith("That is its square.")
    assert checker.check(chose_three, "b = 10")[0].status == "false"
    assert checker.check(chose_five, "b = 10")[0].complete


def test_a_line_with_one_wrong_entry_enters_none():
    checker = FormulaChecker(ProcedureChecker(ProcedureRunner(doubling)))
    verdict, state = checker.check(checker.start, "a = 3, b = 7")
    assert verdict.status == "false"
    assert checker.check(state, "a = 4, b = 8")[0].complete
