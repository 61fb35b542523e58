"""Reading class lists in the forms that schools have them."""

import io
import json
import zipfile

import openpyxl
import pytest

from tutor.cli import main
from tutor.rosters.errors import RosterError
from tutor.rosters.parser import ListedStudent, read_roster

CLASS = [
    ListedStudent("Zoë O'Neill", "zoe", "zoe@example.org"),
    ListedStudent("José Núñez García", "0042", ""),
    ListedStudent("Anne-Marie van Dijk", "", "am@example.org"),
]
ROWS = [
    ["Name", "Username", "Email"],
    *([student.name, student.username, student.email] for student in CLASS),
]
SPLIT = [
    ["E-MAIL ADDRESS", "Surname", "Year", " first_name ", "User name"],
    ["Zoe@Example.org", "O'Neill", "7", "Zoë", "zoe"],
    ["n/a", "Núñez García", "7", "José", '="0042"'],
    ["am@example.org", "van  Dijk", "7", "Anne-Marie\xa0", ""],
]


def text(rows, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def names(source):
    return [student.name for student in read_roster(source).students]


SAVED = {
    "plain": text(ROWS).encode(),
    "pasted": text(ROWS, "\t"),
    "marked": text(ROWS).encode("utf-8-sig"),
    "utf-16": text(ROWS, "\t", "\r\n").encode("utf-16"),
    "utf-16 unmarked": text(ROWS).encode("utf-16-be"),
    "windows": text(ROWS, ";", "\r\n").encode("cp1252"),
    "old mac line ends": text(ROWS, end="\r").encode(),
    "declared separator": f"sep=|\n{text(ROWS, '|')}",
    "title and blanks": f"Class 7B, autumn;;\n;;\nStudents\n\n{text(ROWS, ';')};;\nTotal: 3;;\n",
    "headings on each page": text([*ROWS[:2], *ROWS[:1], *ROWS[2:]]),
    "two columns": text(SPLIT, ";"),
    "decomposed": text(ROWS).replace("ë", "e\u0308"),
    "opened in the wrong encoding once": text(ROWS).encode().decode("cp1252"),
    "surname first": text(ROWS).replace("Zoë O'Neill", '"O\'Neill, Zoë"'),
    "repeated row": text([*ROWS, ROWS[1]]),
    "workbook": workbook(Notes=[["Room 4"]], List=[["Class 7B"], [], *ROWS]),
}


@pytest.mark.parametrize("source", SAVED.values(), ids=SAVED)
def test_a_list_reads_the_same_however_it_was_saved(source):
    assert read_roster(source).students == CLASS


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("Name;Vorname\nMüller;Jörg", ["Jörg Müller"]),
        ("Name,First name\nAda King,Ada", ["Ada King"]),
        ("Student name\nKing, Ada\nLee, Jr.", ["Ada King", "Lee, Jr."]),
        ("Class 7B\n1. Ada King\n2. Sam Lee", ["Ada King", "Sam Lee"]),
        ("Student 1\nStudent 2\nStudent 3", ["Student 1", "Student 2", "Student 3"]),
        ("Ada King <ada@example.org>\nPage Turner", ["Ada King", "Page Turner"]),
        ("1\tAda King\tada@example.org", ["Ada King"]),
        ("姓名\n王芳\nИван Петров\nليلى حسن", ["王芳", "Иван Петров", "ليلى حسن"]),
        ("Name\n<b>Bold</b>\n=SUM(A1,A2)", ["<b>Bold</b>", "=SUM(A1, A2)"]),
    ],
)
def test_names_are_found(source, expected):
    assert names(source) == expected


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("King, Ada\nLee, Sam", "which part of a name is which"),
        ("Name,Full name\nAda,Ada King", "“Name” and “Full name”"),
        ("Name,Email\nKing, Ada,ada@example.org", "Row 2 has more cells"),
        ('Name,Email\n"Ada King,\nSam Lee,', "Row 2 opens a quotation mark"),
        ("Name,Email\nAda,\n,sam@example.org", "Row 3 has no name"),
        ("Name,Email\nAda,ada at school", "Row 2 has “ada at school”"),
        ("Name,Username\nAda,a k", "no spaces"),
        ("Name,Username\nAda,kid\nSam,KID", "Rows 2 and 3"),
        ("Name\nJos? Lee", "lost letters"),
        ("Name\nИван Петров".encode("cp1251"), "Row 2 .* encoding"),
        ("Name\nPaweł Łuk".encode("cp1250"), "Row 2 .* encoding"),
        ("Name\nJosé Lee".encode("mac-roman"), "Row 2 .* encoding"),
        ("Name\nZoë\n".encode() + "José".encode("cp1252"), "Row 3 .* another encoding"),
        (workbook(A=ROWS, B=ROWS), "Several sheets .* “A”, “B”"),
        (workbook(A=ROWS)[:300], "damaged"),
        (b"\xd0\xcf\x11\xe0 and so on", "old or a locked"),
        (b"\x89PNG\r\n\x1a\n\x00\x01", "Save it as"),
        ("Name\n", "no students"),
        ("", "no students"),
        ("Name\n" + "Ada\n" * 501, "more than 500"),
        (b"x" * 2_000_001, "2 MB"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_doubtful_list_is_refused_with_the_cause(source, cause):
    with pytest.raises(RosterError, match=cause):
        read_roster(source)


def test_a_workbook_that_unpacks_to_too_much_is_not_opened():
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 21_000_000)
    with pytest.raises(RosterError, match="20 MB"):
        read_roster(content.getvalue())


def test_namesakes_stay_two_and_get_usernames_of_their_own():
    roster = read_roster("Name,Username\nSam Lee,\nSam Lee,\nOther,sam.lee2\nИван Петров,")
    usernames = [student.username for student in roster.with_usernames()]
    assert usernames == ["sam.lee", "sam.lee3", "sam.lee2", "ivan.petrov"]
    assert "listed 2 times" in roster.notes[0]


def test_the_command_prints_the_preview_or_the_cause(tmp_path, capsys):
    (file := tmp_path / "class.csv").write_bytes(SAVED["windows"])
    assert main(["roster", str(file), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["students"][2] == {
        "name": "Anne-Marie van Dijk",
        "username": "annemarie.dijk",
        "email": "am@example.org",
    }
    assert main(["roster", str(tmp_path / "absent.csv"), "--json"]) == 2
    assert "Cannot read" in json.loads(capsys.readouterr().out)["error"]


@pytest.mark.parametrize(
    "source",
    [
        "Students\n\nName,Grade\nAda King,9\nBo Li,9",
        "Students,,\nName,Grade,\nAda King,9,\nBo Li,9,",
        "Name:,Ms Smith\nStudent Name,Grade\nAda King,9\nBo Li,9",
        "Student Name (Last, First)\nKing, Ada\nLi, Bo",
        "First Name,Second Name\nAda,King\nBo,Li",
        "Given Name,Surname/Family Name\nAda,King\nBo,Li",
        "Nombre,Primer apellido,Segundo apellido\nAda,King,\nBo,Li,",
        "Name of pupil\nAda King\nBo Li",
        "Nom et prénom\nAda King\nBo Li",
        "Name\nPoints Possible\nAda King\nBo Li\nBoys: 1\nNumber of students: 2\nTotal students",
        "1 Ada King\n2 Bo Li",
    ],
)
def test_titles_labels_and_totals_are_no_students(source):
    assert names(source) == ["Ada King", "Bo Li"]


def test_first_names_alone_are_remarked_on():
    assert "surnames" in read_roster("First name,Kin\nAda,King").notes[0]


def test_an_irish_name_is_not_taken_for_another_encoding():
    assert names("Name\nSeán Ó hÓgáin".encode("cp1252")) == ["Seán Ó hÓgáin"]
