"""Reads an Excel workbook or delimited text into numbered rows of cleaned cells."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from tutor import zips
from tutor.rosters import headings
from tutor.rosters.encodings import decode
from tutor.rosters.errors import (
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    RosterError,
)

_LEADING_ROWS = 30  # among which the headings are looked for
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\xad]")
_OTHER_FORMAT = "Save it as an Excel workbook (.xlsx) or as CSV, without a password."
_TOO_MANY_ROWS = f"The list has more than {MAX_ROWS:,} rows, which is the limit."


class Row(NamedTuple):
    number: int
    cells: list[str]


def rows_of(source: bytes | str, notes: list[str]) -> list[Row]:
    """The rows of a file or of pasted text, less blank ones. Assumptions go into `notes`."""
    if len(source) > MAX_BYTES:
        raise RosterError("The list is larger than 2 MB, which is the limit.")
    if isinstance(source, str):
        return _delimited(source)
    if source.startswith(b"PK\x03\x04"):
        return _workbook(source)
    if source.startswith(b"\xd0\xcf\x11\xe0"):
        raise RosterError(f"This is an old or a locked Office file. {_OTHER_FORMAT}")
    if source.lstrip().startswith((b"%PDF", b"{\\rtf", b"<?xml", b"<html", b"<!DOCTYPE")):
        raise RosterError(f"This is a document, not a table. {_OTHER_FORMAT}")
    return _delimited(decode(source, notes))


def heading_row(rows: list[Row]) -> Row | None:
    """The early row that looks most like column headings, if any does."""

    def likeness(row: Row) -> tuple[int, bool, int]:
        """A title such as "Students", or a label such as "Name:", may stand above the headings."""
        filled = [cell for cell in row.cells if cell]
        return headings.weight(filled), not filled[0].endswith(":"), len(filled)

    best = max(rows[:_LEADING_ROWS], key=likeness, default=None)
    return best if best and headings.weight(best.cells) else None


def _cleaned(number: int, values: Iterable[object]) -> Row:
    cells = []
    for value in values:
        whole = int(value) if isinstance(value, float) and value.is_integer() else value
        text = "" if whole is None else str(whole)
        with suppress(UnicodeError):  # UTF-8 that was once opened as Windows-1252, as in "JosÃ©"
            text = text.encode("cp1252").decode("utf-8")
        text = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).split())
        # Spreadsheets protect leading zeros in these two ways.
        cells.append(re.sub(r"""^="(.*)"$|^'([\d=+@-].*)""", lambda m: m[1] or m[2] or "", text))
    return Row(number, cells)


def _delimited(text: str) -> list[Row]:
    """Split text at the delimiter that it declares, or else at the one that fits it best."""
    text = re.sub("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text.lstrip("\ufeff"))
    if text.rstrip().count("\n") > MAX_ROWS:
        raise RosterError(_TOO_MANY_ROWS)
    # The comma in a heading such as "Name (Last, First)" is no delimiter.
    text = re.sub(r"(?i)\((last|surname|first)( name)?, *", r"(\1\2 ", text)
    if declared := re.match(r'(?i)"?sep=(.)"?[^\n]*', text):
        text, delimiter = text[declared.end() :], declared[1]
    else:
        start = "\n".join(text.lstrip().split("\n")[:_LEADING_ROWS])[:50_000]
        delimiter = max(",;\t| ", key=lambda delimiter: _delimiter_score(start, delimiter))
    _check_quotes(text, delimiter)
    return _split(text, delimiter)


def _split(text: str, delimiter: str) -> list[Row]:
    """A space stands for columns that are lined up with two or more."""
    if delimiter == " ":
        text, delimiter = re.sub(r"(?<=\S) {2,}", "\t", text), "\t"
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            rows.append(_cleaned(number, cells[:MAX_COLUMNS]))
            number = reader.line_num + 1
    except csv.Error:
        raise RosterError(f"Row {number} has a cell that is far too long to be a name.") from None
    return [row for row in rows if any(row.cells)]


def _delimiter_score(start: str, delimiter: str) -> tuple[int, float]:
    """Higher for a delimiter that reveals headings, and then for one that divides more rows."""
    rows = _split(start, delimiter)
    if heading := heading_row(rows):
        return headings.weight(heading.cells), len(heading.cells) if delimiter != " " else 0
    divided = sum(len(row.cells) > 1 for row in rows)
    return 0, divided * {",": 1, " ": 0}.get(delimiter, 1.1)


def _check_quotes(text: str, delimiter: str) -> None:
    """An open quotation mark would swallow the rows after it."""
    lines = io.StringIO(f"{text}\n\x1e")
    reader = csv.reader(lines, delimiter=delimiter.strip(" ") or "\t", skipinitialspace=True)
    number = 1
    with suppress(csv.Error):
        for cells in reader:
            last = cells[-1] if cells else ""
            swallows = any(cell.count("\n") and delimiter in cell and '"' in cell for cell in cells)
            if (last.endswith("\x1e") and last != "\x1e") or swallows:
                raise RosterError(f"Row {number} opens a quotation mark and does not close it.")
            number = reader.line_num + 1


def _workbook(content: bytes) -> list[Row]:
    sheets = {title: rows for title, rows in _sheets(content).items() if rows}
    lists = {title: rows for title, rows in sheets.items() if heading_row(rows)} or sheets
    if len(lists) > 1:
        titles = ", ".join(f"“{title}”" for title in islice(lists, 5))
        raise RosterError(
            f"Several sheets could be the class list: {titles}. Keep one and delete the others, "
            "or copy its rows and paste them."
        )
    return next(iter(lists.values()), [])


def _sheets(content: bytes) -> dict[str, list[Row]]:
    """The rows of each visible sheet of an .xlsx file, by its title."""
    import openpyxl  # slow to load, and seldom needed

    try:
        parts = zips.unpack(content, MAX_UNPACKED_BYTES, max_files=5000)
        # Counted roughly first, since openpyxl may read a whole sheet before it gives a row.
        if any(part.count(b"</c></row>") > 4 * MAX_ROWS for part in parts.values()):
            raise RosterError(_TOO_MANY_ROWS)
        content = zips.pack(parts, zipfile.ZIP_STORED)  # its sizes are now true
        sheets, rows_left = {}, MAX_ROWS
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                # Some programs state a sheet's size wrongly.
                sheet.reset_dimensions()
                rows = []
                for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    if any(values):
                        rows.append(_cleaned(number, values[:MAX_COLUMNS]))
                        rows_left -= 1
                    if rows_left < 0 or (rows and rows[-1].number > MAX_ROWS):
                        raise RosterError(_TOO_MANY_ROWS)
                sheets[sheet.title] = [row for row in rows if any(row.cells)]
        return sheets
    except zips.TooLarge:
        raise RosterError("The workbook unpacks to more than 20 MB, which is the limit.") from None
    except RosterError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        message = f"This is not an Excel workbook, or it is damaged. {_OTHER_FORMAT}"
        raise RosterError(message) from None
