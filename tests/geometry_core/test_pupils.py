"""Whole proofs, right and wrong, from the files in `cases`.

A case starts with `=== NAME complete|incomplete`. A line of its proof must be accepted unless it
ends in `# -> VERDICT`, which may be followed by words that the message must hold, in quotes.
"""

import re
from pathlib import Path

import pytest

import geometry_core as core
from tests.geometry_core.helpers import verdicts

MARK = re.compile(r'# -> ([a-z|]+)(?: "(.*)")?\s*$')
CASES = [
    pytest.param(head.split()[1], text, id=head.split()[0])
    for path in sorted((Path(__file__).parent / "cases").glob("*.cases"))
    for block in re.split("^=== ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
    for head, text in [block.split("\n", 1)]
]


@pytest.mark.parametrize(("outcome", "text"), CASES)
def test_each_line_gets_its_verdict(outcome, text):
    problem = core.read_problem(text)
    proof = re.split(r"(?im)^\s*(?:proof|work)\s*:\s*$", text)[1]
    marks = [MARK.search(line) for line in proof.split("\n") if line.strip()]
    judged = verdicts(problem, *problem.lines)
    for line, mark, verdict in zip(problem.lines, marks, judged, strict=True):
        wanted, words = mark.groups("") if mark else ("ok", "")
        assert verdict.status in wanted.split("|"), f"{line}: {verdict.message}"
        assert verdict.message and words in verdict.message, f"{line}: {verdict.message}"
    assert judged[-1].complete == (outcome == "complete")
