"""Turns the rows of a class list into students. An ambiguous list is refused, with the reason."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, field, replace

from tutor.rosters import headings, usernames
from tutor.rosters.errors import MAX_NAME_LENGTH, MAX_STUDENTS, MAX_USERNAME_LENGTH, RosterError
from tutor.rosters.tables import Row, heading_row, rows_of

_EMAIL = re.compile(r"[^\s@<>,;:()]{1,64}@[^\s@<>,;()]{1,180}\.[^\s@<>,;().]{2,20}")
_NOTHING = {"-", "–", "—", "n/a", "#n/a", "none", "null", "na"}
_SUFFIX = re.compile(r"(?i)(?:jr|sr|ii|iii|iv)\.?")
_ADD_HEADINGS = "Add a first row of headings, such as First name, Last name, Username, Email."


@dataclass(frozen=True)
class ListedStudent:
    name: str
    username: str = ""  # empty unless the list gives one
    email: str = ""


@dataclass
class Roster:
    students: list[ListedStudent] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what was assumed or passed over

    def with_usernames(self) -> list[ListedStudent]:
        taken = {student.username.casefold() for student in self.students}
        named = []
        for student in self.students:
            username = student.username or usernames.first_free(
                usernames.suggest(student.name), taken.__contains__
            )
            taken.add(username.casefold())
            named.append(replace(student, username=username))
        return named


def read_roster(source: bytes | str) -> Roster:
    """The students in an uploaded file or in pasted text. Raises `RosterError`."""
    roster = Roster()
    rows = rows_of(source, roster.notes)
    if heading := heading_row(rows):
        columns, rows = _columns(heading), _student_rows(heading, rows, roster.notes)
        if "first" in columns and not {"last", "name"} & set(columns):
            roster.notes.append(
                "No column of surnames was found. If there is one, head it “Last name”."
            )
    else:
        rows = _without_title(rows, roster.notes)
        columns = _guessed_columns(rows)
    places: dict[tuple[str, str], tuple[int, ListedStudent]] = {}
    for row in rows:
        student = _student(row, columns)
        if not _is_repeat(student, row, places, roster.notes):
            roster.students.append(student)
        if len(roster.students) > MAX_STUDENTS:
            raise RosterError(f"The list has more than {MAX_STUDENTS} students, the limit.")
    if not roster.students:
        raise RosterError("The list has no students in it.")
    plain = Counter(s.name for s in roster.students if not s.username and not s.email)
    roster.notes += [
        f"“{name}” is listed {count} times, and is taken to be {count} students."
        for name, count in plain.items()
        if count > 1
    ]
    return roster


def _columns(heading: Row) -> dict[str, int]:
    """The index of the column for each role, such as "first" or "email"."""
    places_by_role: dict[str, list[int]] = {}
    for place, cell in enumerate(heading.cells):
        if role := headings.role_of(cell):
            places_by_role.setdefault(role, []).append(place)
    if "first" in places_by_role and "last" in places_by_role:
        places_by_role.pop("name", None)
    for places in places_by_role.values():
        if len(places) > 1:
            first, second = (heading.cells[place] for place in places[:2])
            raise RosterError(
                f"Row {heading.number}: the columns “{first}” and “{second}” seem to hold the same "
                "thing. Delete or rename one of them."
            )
    return {role: places[0] for role, places in places_by_role.items()}


def _student_rows(heading: Row, rows: list[Row], notes: list[str]) -> list[Row]:
    """The rows under the headings, less repeated headings and remarks such as totals."""
    width, kept = len(heading.cells), []
    if above := [row for row in rows if row.number < heading.number]:
        notes.append(f"What stands above the headings was passed over: “{_excerpt(above[0])}”.")
    for row in rows[len(above) + 1 :]:
        filled = [cell for cell in row.cells if cell]
        if all(map(headings.role_of, filled)) or row.cells == heading.cells:
            continue
        if _is_remark(row):
            notes.append(f"Row {row.number} was passed over: “{_excerpt(row)}”.")
        elif width == 1:
            kept.append(Row(row.number, [", ".join(filled)]))
        elif any(row.cells[width:]):
            raise RosterError(
                f"Row {row.number} has more cells than there are headings. If a name has a comma "
                "in it, put the name in quotation marks."
            )
        else:
            kept.append(row)
    return kept


def _is_remark(row: Row) -> bool:
    """Is the row a rule, a total, a page number or a date of printing, and no student?"""
    filled = [cell for cell in row.cells if cell]
    text = " ".join(filled)
    if not any(map(str.isalnum, text)):
        return True
    has_figures = text.startswith("#") or text.lower() == "total" or re.search(r"\d", text)
    is_count = re.fullmatch(r"(?i)\d+ (?:students|pupils|rows|records)\b.*|page \d.*", text)
    is_label = re.match(r"(?i)#|(?:total|count|printed|generated|exported)\b", text)
    is_summary = re.fullmatch(
        r"(?i)[^:@]+:\s*\d+|(?:total|number of) (?:students|pupils|boys|girls)\b.*"
        r"|points possible\b.*",
        text,
    )
    return bool(is_count or is_summary or (is_label and has_figures and not _EMAIL.search(text)))


def _without_title(rows: list[Row], notes: list[str]) -> list[Row]:
    """Without headings, a first row is a title if it alone has a number or a colon."""
    marked = [bool(re.search(r"[\d:]", _EMAIL.sub("", _unnumbered(_excerpt(r))))) for r in rows]
    kept = []
    for place, row in enumerate(rows):
        if (place == 0 and marked[0] and rows[1:] and not any(marked[1:-1])) or _is_remark(row):
            notes.append(f"Row {row.number} was passed over: “{_excerpt(row)}”.")
        else:
            kept.append(row)
    return kept


def _guessed_columns(rows: list[Row]) -> dict[str, int]:
    """Without headings, there must be one column of names, and at most one of addresses."""
    places_by_role: dict[str, list[int]] = {"name": [], "email": []}
    for place in range(max((len(row.cells) for row in rows), default=0)):
        cells = [row.cells[place] for row in rows if row.cells[place:] and row.cells[place]]
        if cells and all(map(_EMAIL.fullmatch, cells)):
            places_by_role["email"].append(place)
        elif any(letter.isalpha() for cell in cells for letter in cell):
            places_by_role["name"].append(place)
    if rows and (len(places_by_role["name"]) != 1 or len(places_by_role["email"]) > 1):
        row = max(rows, key=lambda row: sum(map(bool, row.cells)))
        raise RosterError(
            f"No heading says which column holds the names, or which part of a name is which, as "
            f"in row {row.number}: “{_excerpt(row)}”. {_ADD_HEADINGS}"
        )
    return {role: places[0] for role, places in places_by_role.items() if places}


def _student(row: Row, columns: dict[str, int]) -> ListedStudent:
    """Raises `RosterError` with the row's number if a cell cannot be what its column says."""
    cells = {role: "".join(row.cells[place : place + 1]) for role, place in columns.items()}
    username, email = (
        "" if (cell := cells.get(role, "")).lower() in _NOTHING else cell
        for role in ("username", "email")
    )
    whole = cells.get("name", "")
    if "email" not in columns and (inside := _EMAIL.search(whole)):
        whole, email = whole.replace(inside[0], "").strip(" <>(),;"), inside[0]
    last = f"{cells.get('last', '')} {cells.get('second', '')}".strip()
    name = _name(_unnumbered(whole), cells.get("first", ""), last)
    email = email.removeprefix("mailto:").strip("<>").lower()
    username = unicodedata.normalize("NFKC", username)
    if not any(map(str.isalpha, name)) or _EMAIL.fullmatch(name):
        complaint = f"has no name: “{_excerpt(row)}”. Add the name, or delete the row"
    elif len(name) > MAX_NAME_LENGTH:
        complaint = f"has a name of more than {MAX_NAME_LENGTH} characters"
    elif "\ufffd" in name or re.search(r"\w\?|\?\w|\?\?", name):
        complaint = f"has lost letters of a name: “{name}”. Save the original as “CSV UTF-8”"
    elif email and not _EMAIL.fullmatch(email):
        complaint = f"has “{email[:60]}” for an e-mail address. Correct it, or leave it empty"
    elif not re.fullmatch(rf"[\w.@+-]{{0,{MAX_USERNAME_LENGTH}}}", username):
        complaint = (
            f"has “{username[:60]}” for a username, which may have up to {MAX_USERNAME_LENGTH} "
            "letters, digits and . @ + - _, and no spaces"
        )
    else:
        return ListedStudent(name, username, email)
    raise RosterError(f"Row {row.number} {complaint}.")


def _name(whole: str, first: str, last: str) -> str:
    """Beside a column of first names, "Name" holds surnames, unless it repeats them."""
    parts = [part.strip() for part in whole.split(",")]
    if len(parts) > 1 and all(parts) and not _SUFFIX.fullmatch(parts[1]) and "(" not in whole:
        whole = " ".join([parts[1], parts[0], *parts[2:]])
    if whole and (part := first or last) and part != whole and f" {part} " in f" {whole} ":
        return whole
    return " ".join(filter(None, [first, whole, last]))


def _is_repeat(
    student: ListedStudent,
    row: Row,
    places: dict[tuple[str, str], tuple[int, ListedStudent]],
    notes: list[str],
) -> bool:
    """Has this student been listed already? `places` remembers those seen so far.

    Brothers and sisters may share an address, but nobody shares a username.
    """
    key = (student.username.casefold(), "" if student.username else f"{student}".casefold())
    if not (student.username or student.email) or key not in places:
        places[key] = row.number, student
        return False
    number, earlier = places[key]
    if earlier.name.casefold() != student.name.casefold():
        raise RosterError(
            f"Rows {number} and {row.number} give the username “{student.username}” to two "
            "students. Change one of them."
        )
    notes.append(f"Row {row.number} repeats row {number}, and was passed over.")
    return True


def _unnumbered(text: str) -> str:
    return re.sub(r"^(?:\d{1,3}[.),]\s*|\d{1,3} +|[-•*] )", "", text)


def _excerpt(row: Row) -> str:
    return ", ".join(filter(None, row.cells))[:80]
