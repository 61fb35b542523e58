"""What people type, and how it is read."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import geometry_core as core
from geometry_core import tutoring
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.statement_reader import read_statement
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.rules.table import RULES
from geometry_core.geometry.terms.statements import points_of
from tests.geometry_core.helpers import problem


@pytest.fixture(scope="module")
def figure():
    givens = "triangle ABC; A, B, C lie on a circle with centre O; M is the midpoint of BC"
    return problem(f"{givens}; E lies on segment AC; Y lies on segment AB", "OM ⊥ BC")


READ_AS = {
    "m<abc=50 deg": "∠ABC = 50°",
    "angleABC = angle A C B": "∠ABC = ∠ACB",
    "AB̂C = 37°30'": "∠ABC = 37.5°",
    "∠B ≅ ∠C": "∠ABC = ∠ACB",
    "ab || ce": "AB ∥ CE",
    "segment AM _|_ line BC": "AM ⊥ BC",
    "be is perpendicular to ac": "BE ⊥ AC",
    "BY = BE by given": "BY = BE by given",
    "Triangle ABM ~= triangle ACM": "△ABM ≅ △ACM",
    "ΔABC ∼ ΔAYE": "△ABC ~ △AYE",
    "（AB − AC）² = 2BM^2": "(AB − AC)² = 2BM²",
    "BM = 1/2 BC": "BM = 1/2·BC",
    "BM = ½BC": "BM = ½·BC",
    "AY:YB = 2:3": "AY/YB = 2/3",
    "AB x AC = AB.BC": "AB·AC = AB·BC",
    "[ABC] = 2 ar(ABM)": "area(ABC) = 2·area(ABM)",
    "the area of triangle ABC is 12": "area(ABC) = 12",
    "arc AB = 80°": "∠AOB = 80°",
    "directed angle (AB, CE) = ∡ABC": "∡(AB, CE) = ∡ABC",
    "M is the mid-point of BC": "M is the midpoint of BC",
    "O is the circumcenter of ABC": "O is the circumcentre of △ABC",
    "∴ AB = AC (given).": "AB = AC by given",
    "AB = AC      base ∠s converse": "AB = AC by converse of base angles",
    "∠B = ∠C because alt. int. ∠s": "∠ABC = ∠ACB by alternate angles",
    "AB² = AC² + BC² by Pythagorus": "AB² = AC² + BC² by Pythagoras",
    "△ABM ~ △ACM by S.A.S.": "△ABM ~ △ACM by SAS similarity",
    "Extend AM to D so that MD = AM": "Let D be the point on AM extended such that MD = AM",
    "Draw AD perp BC": "Let D be the foot of the perpendicular from A to BC",
    "Let BE and CY meet at P": "Let P be the point where BE and CY meet",
}


@pytest.mark.parametrize(("typed", "read"), READ_AS.items())
def test_a_spelling_reads_as_meant(figure, typed, read):
    reading = tutoring.preview(figure, [], typed)
    assert (reading.read_as, reading.message) == (read, "")
    assert tutoring.preview(figure, [], read).read_as == read


@pytest.mark.parametrize(
    ("typed", "marked", "words"),
    [
        ("ABC = 50°", "ABC", "two readings"),
        ("AB/2AC = 1", "AB/2AC = 1", "two readings"),
        ("△ABM = △ACM", "△", "two readings"),
        ("∠M = 90°", "∠M", "more than one angle at M"),
        ("AB = ∠ABC", "AB = ∠ABC", "cannot be equal to an angle"),
        ("∡ABC/2 = ∡ACB", "∡ABC/2 = ∡ACB", "modulo 180°"),
        ("AB = (AC", "AB = (AC", "brackets"),
        ("AB = AZ", "AZ", "no point Z"),
        ("AA = AB", "AA", "used twice"),
        ("M is the midpiont of BC", "midpiont", "Did you mean “midpoint”?"),
        ("AB = AC by wishing", "wishing", "not a known reason"),
        ("AB = AC by given from 7", "7", "no line 7"),
        ("AB = __import__('os')", "_", "cannot be part of an equation"),
    ],
)
def test_an_unreadable_line_has_its_fault_marked(figure, typed, marked, words):
    verdict = core.check_line(figure, [], typed)
    assert verdict.status == "unreadable" and words in verdict.message
    assert typed[slice(*verdict.span)] == marked


def test_whatever_a_rule_says_reads_back_as_itself():
    for form in (form for rule in RULES.values() for form in rule.forms):
        for atom in (*form.premises, *form.position, form.conclusion):
            (again,) = read_statement(tokenize(write(atom)), Scope(points=points_of(atom)))
            assert write(again) == write(atom)


PIECES = st.sampled_from(
    """AB AC BC ABC ACB AMB A B C M O X x Let be is the on of at by from and , ( ) [ ] = = + - / :
    ^ ² √ ° ∠ ∡ △ ∥ ⊥ ≅ ~ < 0 1 2 90 0.5 midpoint foot circle centre tangent meet line ray
    bisects area nearer other than such that through given algebra SAS . ' Extend to""".split()
)


@settings(max_examples=600, deadline=None, derandomize=True, database=None)
@given(st.lists(PIECES, max_size=12).map(" ".join) | st.text(max_size=30))
def test_any_text_gets_a_verdict(figure, text):
    verdict = core.check_line(figure, [], text)
    assert verdict.message and not verdict.complete
