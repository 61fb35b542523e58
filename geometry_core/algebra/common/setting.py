"""The headings that every algebra problem has: its task, number system, givens and tolerance."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.givens import read_givens
from geometry_core.algebra.common.number_systems import read_system_name
from geometry_core.cas.decisions.assumptions import Assumptions
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.documents.proof_file import ALGEBRA_TASKS, Document, Entry
from geometry_core.expressions.parser import read_formula
from geometry_core.expressions.tree import Condition, as_rational
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed

_GEOMETRY_HEADINGS = ("without", "using", "with", "sketch")
_MIN_TOLERANCE = Fraction(1, 10**20)
# Where no size is stated, exact arithmetic is done in this one. See `Assumptions.other_sizes`.
_DEFAULT_MATRIX_SIZE = 3
# The first row of "[[1, 2], [3, 4]]" or of "[1, 2; 3, 4]".
_FIRST_MATRIX_ROW = re.compile(r"\[\s*\[([^][]*)\]|\[([^][;]*);")


@dataclass(frozen=True)
class AlgebraSetting:
    """An algebra problem with everything read but the text of its task."""

    document: Document
    task: str  # the task's heading in lower case, such as "solve"
    entry: Entry  # the text under that heading
    assumptions: Assumptions
    vocabulary: Vocabulary
    givens: tuple[Displayed, ...]
    conditions: tuple[Condition, ...]  # all that the givens say, but for their definitions
    tolerance: Fraction | None = None
    over: str = ""  # the text under Over:

    @property
    def system(self) -> NumberSystem:
        return self.assumptions.system

    @property
    def is_over_reals(self) -> bool:
        system = self.system
        return not (
            system.is_complex or system.signature or system.matrix_size or system.infinitesimal
        )

    @property
    def decimal_places(self) -> int:
        """Enough for a rounded value to be well within the tolerance, and 0 if there is none."""
        if not self.tolerance:
            return 0
        return len(str(round(1 / self.tolerance) - 1)) + 1

    def text_under(self, heading: str) -> str:
        return _text_under(self.document, heading)

    def line_vocabulary(
        self, task_variables: Iterable[str], admits: Callable[[str], bool] = lambda _: False
    ) -> Vocabulary:
        """The names that a student's line may use. `admits` says which new ones it may bring in."""
        variables = self.vocabulary.letters | set(task_variables)
        return replace(self.vocabulary, letters=variables, admits=admits)


def open_setting(document: Document) -> AlgebraSetting:
    """Raises `ReadError`, with the place in the file where there is one."""
    task, entry = read_task(document)
    givens = read_givens(document.get("given", ()), read_number_system(document), entry)
    return AlgebraSetting(
        document=document,
        task=task,
        entry=entry,
        assumptions=givens.assumptions,
        vocabulary=givens.vocabulary,
        givens=givens.displayed,
        conditions=givens.conditions,
        tolerance=_read_tolerance(document),
        over=_text_under(document, "over"),
    )


def read_task(document: Document) -> tuple[str, Entry]:
    """The heading of the problem's one task, and the lines under it joined into one entry."""
    tasks = [heading for heading in (*ALGEBRA_TASKS, "prove", "find") if heading in document]
    if len(tasks) > 1:
        both = " and ".join(f"{heading.capitalize()}:" for heading in tasks[:2])
        raise ReadError(f"A problem has one task, and this has both {both}.")
    task = tasks[0]
    entries = document[task]
    if not entries:
        raise ReadError(f"Nothing stands after {task.capitalize()}:.")
    for heading in _GEOMETRY_HEADINGS:
        if heading in document:
            raise ReadError(f"{heading.title()}: is for problems of geometry only.")
    # Under these two headings each line is an equation of a system.
    separator = " and " if task in ("solve", "decompose") else " "
    text = separator.join(entry.text.rstrip(",;") for entry in entries)
    return task, replace(entries[0], text=text.removesuffix("."))


def read_number_system(document: Document) -> NumberSystem:
    """From Over: and Division:. A matrix written in the problem sets the size of the identity."""
    system = NumberSystem()
    for entry in document.get("over", ()):
        with errors_located_at(entry):
            system = read_system_name(entry.text)
    for entry in document.get("division", ()):
        if "right" not in entry.text.lower():
            raise entry.error(ReadError("Write “Division: on the right”, for b/a to mean ba⁻¹."))
        system = replace(system, divides_on_the_right=True)
    if system.matrix_size:
        return system
    if row := _FIRST_MATRIX_ROW.search(_text_under(document, "given", *ALGEBRA_TASKS)):
        return replace(system, matrix_size=row[0].count(",") + 1)
    if system.has_matrix_letters:
        return replace(system, matrix_size=_DEFAULT_MATRIX_SIZE, is_size_open=True)
    return system


def _text_under(document: Document, *headings: str) -> str:
    return " ".join(entry.text for heading in headings for entry in document.get(heading, ()))


def _read_tolerance(document: Document) -> Fraction | None:
    entries = document.get("tolerance")
    if not entries:
        return None
    with errors_located_at(entries[0]):
        tolerance = as_rational(read_formula(entries[0].text.lstrip("±+-/ "), Vocabulary()))
        if tolerance is None or not _MIN_TOLERANCE <= tolerance <= 1:
            raise ReadError("A tolerance is a small decimal, such as 0.001.")
    return tolerance
