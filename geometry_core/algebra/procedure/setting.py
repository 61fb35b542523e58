"""Checks that the headers and givens of a file suit its procedure, and makes a runner for them."""

from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.setting import AlgebraSetting
from geometry_core.algebra.procedure.algorithm import Algorithm
from geometry_core.algebra.procedure.catalogue import ProcedureCatalogue
from geometry_core.algebra.procedure.entry_parser import answer_text
from geometry_core.algebra.procedure.runner import ProcedureInput, ProcedureRunner
from geometry_core.cas.errors import Undefined
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.documents.proof_file import Document, Entry
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import quote

_TRIAL_SECONDS = 4.0
_MAX_DECIMAL_PLACES = 10
# With no "For:", the main variable is the first of these that the givens leave undefined.
_USUAL_VARIABLES = "xtyzu"


def with_default_headers(document: Document, catalogue: ProcedureCatalogue) -> Document:
    """The file with its procedure's usual "Over:" and "Tolerance:", where it has none."""
    name_entries = document["procedure"]
    if not name_entries:
        # `open_setting` reports that the name is missing.
        return document
    with errors_located_at(name_entries[0]):
        algorithm = catalogue.find(" ".join(entry.text for entry in name_entries))
    line_number = name_entries[0].number
    defaults = {"over": algorithm.over, "tolerance": algorithm.tolerance}
    headers = {name: [Entry(line_number, 0, text)] for name, text in defaults.items() if text}
    return headers | document


def make_runner(setting: AlgebraSetting, algorithm: Algorithm) -> ProcedureRunner:
    """Raises `ReadError` for a header or a kind of given that the algorithm cannot take."""
    system = setting.assumptions.system
    # Naming an infinitesimal brings the condition that it is positive, so those are let through.
    if (setting.conditions and not system.infinitesimal) or "milestones" in setting.document:
        raise ReadError(f"A procedure takes definitions only, as in “{algorithm.example_givens}”.")
    if setting.tolerance and setting.tolerance * 10**_MAX_DECIMAL_PLACES < 1:
        raise ReadError("A procedure works to ten decimal places at most.")
    if not _works_over(algorithm, system):
        raise ReadError(f"{algorithm.name} is not for this number system. Leave out Over:.")
    given = ProcedureInput(
        setting.assumptions,
        setting.vocabulary,
        _main_variable(setting),
        setting.tolerance,
        setting.decimal_places,
    )
    return ProcedureRunner(algorithm, given)


def run_trial(runner: ProcedureRunner) -> int:
    """Run the algorithm to its end, and return how many characters the hints' answers take.

    This is where an algorithm's own requirements on its givens are found out. It raises `ReadError`
    if one is not met, and `OutOfTime` or an error of the engines if the givens are too hard.
    """
    try:
        run = runner.run_ahead((), Deadline.after(_TRIAL_SECONDS))
    except Undefined as cause:
        raise ReadError(f"With these givens the procedure breaks down: {cause}.") from None
    return sum(len(answer_text(written)) for written in run.entries.values())


def _works_over(algorithm: Algorithm, system: NumberSystem) -> bool:
    if system.geometry or system.has_infinitesimals != (algorithm.over == "hyperreals"):
        return False
    if algorithm.allows_clifford_algebras:
        return True
    needs_quaternions = algorithm.over == "quaternions"
    if not system.signature:
        return not needs_quaternions
    is_real_quaternions = system.has_ijk and not system.is_complex
    return is_real_quaternions and (needs_quaternions or algorithm.allows_quaternions)


def _main_variable(setting: AlgebraSetting) -> str:
    undefined_names = setting.vocabulary.letters - set(setting.assumptions.system.definitions)
    variable = next((name for name in _USUAL_VARIABLES if name in undefined_names), "x")
    for entry in setting.document.get("for", ()):
        if entry.text not in undefined_names:
            raise ReadError(
                f"For: names one letter of the givens, and {quote(entry.text)} is none."
            )
        variable = entry.text
    return variable
