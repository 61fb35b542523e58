"""A class's marks, as a table for the page and as CSV and Excel files.

A student's credit for an exercise is between 0 and 1, and their score for an assignment is the mean
credit of its exercises. In the files, names and titles are escaped so that no spreadsheet runs them
as formulas.
"""

import csv
import io
import re
from dataclasses import dataclass

from tutor.assignments.models import Item
from tutor.classrooms.models import Classroom, Enrolment
from tutor.progress.standings import by_assignment, score, standings

Cell = str | int
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
# A spreadsheet that splits at semicolons or tabs would start a new cell there.
_FORMULA_WITHIN = re.compile(r"(?<=[;\t\r\n])(?=[\s\"]*[=+\-@])")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


@dataclass(frozen=True)
class GradebookRow:
    student: Enrolment
    scores: list[float]  # one for each assignment
    credits: list[float]  # one for each exercise
    is_unsure: bool  # some partial credit has not been worked out, so the marks may be low

    @property
    def overall(self) -> float:
        return sum(self.scores) / len(self.scores) if self.scores else 0.0


class Gradebook:
    def __init__(self, classroom: Classroom, items: list[Item]) -> None:
        self.groups = by_assignment(items)
        self._items = items
        all_standings = standings(items)
        self.rows = []
        for student in classroom.students():
            results = [all_standings[student.student_id, item.pk] for item in items]
            scores = [
                score(all_standings, student.student_id, group) for group in self.groups.values()
            ]
            unsure = any(standing.is_unsure for standing in results)
            self.rows.append(
                GradebookRow(student, scores, [standing.credit for standing in results], unsure)
            )

    @property
    def is_unsure(self) -> bool:
        return any(row.is_unsure for row in self.rows)

    def table(self) -> list[list[Cell]]:
        headings = ["Name", "Username", "Email", "Overall (%)"]
        headings += [f"{assignment.title} (%)" for assignment in self.groups]
        headings += [f"{item.assignment.title}: {item.version.title} (%)" for item in self._items]
        table: list[list[Cell]] = [[*headings, "Note"]]
        for row in self.rows:
            shares = (round(100 * share) for share in (row.overall, *row.scores, *row.credits))
            note = "Some unfinished work has not been measured" if row.is_unsure else ""
            student = row.student
            table.append([student.name, student.student.username, student.email, *shares, note])
        return table

    def as_csv(self) -> bytes:
        """The byte-order mark is what makes Excel read UTF-8."""
        csv.writer(text := io.StringIO()).writerows(map(_inert, row) for row in self.table())
        return text.getvalue().encode("utf-8-sig")

    def as_xlsx(self) -> bytes:
        """Text cells are typed as strings, so that none is taken for a formula."""
        import openpyxl  # slow to load, and seldom needed
        from openpyxl.styles import Alignment, Font

        book = openpyxl.Workbook()
        sheet = book.worksheets[0]
        sheet.title, sheet.freeze_panes = "Gradebook", "B2"
        for number, row in enumerate(self.table(), 1):
            for column, value in enumerate(row, 1):
                if isinstance(value, str):
                    cell = sheet.cell(number, column, _NOT_IN_XML.sub("", value))
                    cell.data_type, cell.number_format = "s", "@"
                else:
                    cell = sheet.cell(number, column, value)
                if number == 1:
                    cell.font = Font(bold=True)
                    cell.alignment = Alignment(wrap_text=True, vertical="top")
                    sheet.column_dimensions[cell.column_letter].width = 26 if column < 4 else 16
        book.save(content := io.BytesIO())
        return content.getvalue()


def _inert(cell: Cell) -> Cell:
    """Put an apostrophe before whatever a spreadsheet would run as a formula."""
    if not isinstance(cell, str):
        return cell
    escaped = _FORMULA_WITHIN.sub("'", cell)
    return f"'{escaped}" if _FORMULA.match(cell) else escaped
