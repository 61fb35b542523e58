"""A file reads the same however it was saved, and a bad one is refused with its place."""

import codecs

import pytest

import geometry_core as core
from tests.geometry_core.helpers import problem, verdicts

CLEAN = """Title: Café angles
Given:
  triangle ABC
  angle BAC = 50°
  AB = AC
Find: angle ABC
Proof:
  1. angle ABC = angle ACB by base angles
  2. angle BAC + angle ABC + angle ACB = 180° by angle sum
  3. angle ABC = 65° by algebra from 1, 2
"""
SAVED = {
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16, big-endian": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace("  ", "\t").replace(" by ", "\tby\t").encode(),
    "blank lines": ("\n\n" + CLEAN.replace("\n", "\n \n")).encode(),
    "non-breaking spaces": CLEAN.replace(" ", "\xa0").encode(),
    "non-breaking spaces in Windows-1252": CLEAN.replace(" ", "\xa0").encode("cp1252"),
    "zero-width spaces": CLEAN.replace("AB", "A\u200bB").encode(),
    "no last line end": CLEAN.rstrip().encode(),
    "comments": CLEAN.replace("\n", " # so it is\n").encode(),
    "no indentation": CLEAN.replace("  ", "").encode(),
    "capitals": CLEAN.upper().replace("CAFÉ ANGLES", "Café angles").encode(),
}


def outcome(source):
    read = core.read_problem(source)
    judged = verdicts(read, *read.lines)
    return read.headers, read.position, [(v.status, v.read_as, v.complete) for v in judged]


@pytest.mark.parametrize("how", SAVED)
def test_a_file_reads_like_a_clean_one(how):
    assert outcome(SAVED[how]) == outcome(CLEAN)
    assert outcome(CLEAN)[2][-1] == ("ok", "∠ABC = 65° by algebra from 1, 2", True)


GIVEN = "Given:\n  triangle ABC\n"
MANY_POINTS = "".join(f"  P{n} is the midpoint of AB{n}\n" for n in range(30))
REFUSED = {
    "empty": ("", "no givens"),
    "no heading": ("triangle ABC", "Line 1: “triangle ABC” comes before any heading"),
    "misspelt heading": (f"{GIVEN}Proove: AB = AC", "Line 3: “Proove:” is not a heading"),
    "two goals": (f"{GIVEN}Prove: AB = AC\nFind: AB", "one goal"),
    "no goal": (GIVEN, "one goal"),
    "bad given": (f"{GIVEN}  AB = \nFind: AB", "Line 3, column 6: Something is missing"),
    "unknown point": (f"{GIVEN}Prove: AB = AX", "Line 3, column 13: There is no point X"),
    "bad sketch": (f"{GIVEN}Sketch:\n  A (1; x)\nFind: AB", "Line 4, column 3"),
    "stray sketch": (f"{GIVEN}Sketch:\n  Z (1, 2)\nFind: AB", "Line 4: Z is not a point"),
    "unknown rule": (f"{GIVEN}Find: AB\nWithout: magic", "Line 4: “magic” is not a known rule"),
    "unknown mode": (f"{GIVEN}Find: AB\nChecking: lax", "Line 4: Checking: must be"),
    "open shape": ("Given:\n  isosceles triangle ABC\nFind: AB", "three readings"),
    "binary": (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "not"),
    "damaged UTF-8": (
        f"{GIVEN}  ∠A = 5".encode() + b"\xff\nFind: AB",
        "Line 3: the file is damaged",
    ),
    "long line": (f"{GIVEN}  AB = {'1 + ' * 600}1\nFind: AB", "Line 3 is longer than 2,000"),
    "many givens": (GIVEN + "  AB = AB\n" * 500 + "Find: AB", "more than 500 lines"),
    "many lines": (f"{GIVEN}Find: AB\nProof:\n" + "  AB = AB\n" * 501, "more than 500 lines"),
    "many points": (f"{GIVEN}{MANY_POINTS}Find: AB", "more than 60 points"),
    "deep": (f"{GIVEN}  AB = {'(' * 51}1{')' * 51}\nFind: AB", "more than 50 deep"),
    "huge": (b" " * 3_000_000, "larger than 2 MB"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(name):
    source, words = REFUSED[name]
    with pytest.raises(core.ProblemError) as refusal:
        core.read_problem(source)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    "line",
    [
        "AB = " + "AC + " * 400 + "AC by algebra",
        f"AB = {'(' * 51}AC{')' * 51} by algebra",
        f"AB = {'9' * 31} by algebra",
        "AB = ((AC^12)^12)^12 by algebra",
        " = ".join(["AB"] * 9) + " by algebra",
        " and ".join(["AB = AC"] * 150) + " by given",
    ],
    ids=["length", "nesting", "digits", "powers", "chain", "clauses"],
)
def test_a_line_past_a_limit_is_unreadable_and_spoils_nothing(line):
    isosceles = problem("triangle ABC; AB = AC", "∠B = ∠C")
    past, after = verdicts(isosceles, line, "∠B = ∠C by base angles")
    assert (past.status, past.mistake, after.complete) == ("unreadable", "limit", True)


def test_nesting_at_the_limit_is_read():
    line = f"AB = {'(' * 50}AC{')' * 50} by given"
    assert verdicts(problem("triangle ABC; AB = AC", "∠B = ∠C"), line)[0].status == "ok"


def test_points_may_differ_by_case_alone():
    twins = problem("triangle ABC; triangle abc; AB = ab; BC = bc; CA = ca", "△ABC ≅ △abc")
    assert verdicts(twins, "△ABC ≅ △abc by SSS")[0].complete
