"""The one splitter parts the lines of geometry and of algebra, each in its own style."""

import pytest

from geometry_core.algebra.common.typed_line import split_line
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.geometry.reading.line_style import label_of
from geometry_core.geometry.reading.proof_lines import read_line
from geometry_core.geometry.reading.scope import Scope
from geometry_core.protocol.errors import ReadError

FIGURE = Scope(points=tuple("ABCDEQSOY"))
VARIABLES = Vocabulary(letters=frozenset("abxy"))


@pytest.mark.parametrize(
    ("line", "label", "statement", "reason", "cited"),
    [
        ("3. So AB = AC by base angles from 1, 2.", 3, "AB = AC", "base angles", [1, 2]),
        ("(iv) AB = AC by algebra from (i) and (iii)", 4, "AB = AC", "algebra", [1, 3]),
        ("AB = AC (given) ...(12)", 12, "AB = AC", "given", []),
        ("In △ABC, AB = AC      base angles", None, "AB = AC", "base angles", []),
        ("AB = AC by adding lines 2-4", None, "AB = AC", "adding", [2, 3, 4]),
        ("∠ABC = 90° by angles on a line 180", None, "∠ABC = 90°", "angles on a line 180", []),
        ("SO = BY by given", None, "SO = BY", "given", []),
        ("∠ABC = ∠QED", None, "∠ABC = ∠QED", "", []),
    ],
)
def test_a_line_of_geometry_is_parted(line, label, statement, reason, cited):
    read = read_line(line, FIGURE)
    assert label_of(line).number == label
    assert line[slice(*read.span)] == statement
    assert " ".join(token.text for token in read.reason) == reason
    assert [citation.number for citation in read.cites] == cited


@pytest.mark.parametrize(
    ("line", "statement", "reason"),
    [
        ("2. So, x = 3, by halving.", "x = 3", "halving"),
        ("⇒ x = 3 (taking roots)  # a comment", "x = 3", "taking roots"),
        ("= ax + by + 1", "= ax + by + 1", ""),
        ("= 2 by x", "= 2 by x", ""),
        ("= x (abxya)", "= x (abxya)", ""),
        ("(2) + x", "(2) + x", ""),
        ("(2) by algebra", "(2)", "algebra"),
        ("(2) (factorising)", "(2)", "factorising"),
        ("(2)   (factorising)", "(2)", "factorising"),
    ],
)
def test_a_line_of_algebra_is_parted(line, statement, reason):
    typed = split_line(line, VARIABLES)
    assert (line[slice(*typed.span)], typed.reason) == (statement, reason)


@pytest.mark.parametrize("line", ["", "so", "so by algebra", " (taking roots)", "# a comment"])
def test_a_line_of_algebra_without_a_statement_is_refused(line):
    with pytest.raises(ReadError, match="states nothing"):
        split_line(line, VARIABLES)
