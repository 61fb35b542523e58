"""Parts the text of a `.proof` file into its sections.

    Title: Base angles      # A comment
    Given:
      triangle ABC
      AB = AC
    Prove: ∠B = ∠C

A header is a known name and a colon. Its section is the rest of that line and all the lines up to
the next header. Sections are named in lower case, and their lines are not interpreted here.
"""

import difflib
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import (
    MAX_LINE_CHARACTERS,
    MAX_LINES,
    MAX_THEOREM_DEPTH,
    MAX_THEOREM_LINES,
    MAX_THEOREMS,
)
from geometry_core.protocol.phrasing import quote

PROSE_HEADERS = ("id", "title", "source", "text", "topic", "level")
ALGEBRA_TASKS = (
    *("solve", "simplify", "expand", "factor", "partial fractions", "evaluate", "show"),
    *("differentiate", "integrate", "eliminate", "decompose", "procedure"),
)
ALGEBRA_HEADERS = (*ALGEBRA_TASKS, "over", "for", "division", "tolerance", "milestones")
DRAWING_HEADERS = ("construct", "tools", "locus", "fixed")
HEADERS = (
    *PROSE_HEADERS,
    *ALGEBRA_HEADERS,
    *("given", "sketch", "prove", "find", "without", "using", "with", "taught", "checking"),
    *("theorem", "method", "proof", *DRAWING_HEADERS),
)
_REPEATABLE_HEADERS = ("given", "without", "using", "with", "taught", "theorem")
# Indented within prose or a proof, these are ordinary words, as in "Solve: first, expand".
_UNINDENTED_HEADERS = ("theorem", "taught", "method", *ALGEBRA_HEADERS, *DRAWING_HEADERS)
_COMMON_HEADERS = ("given", "prove", "solve", "proof")
_SYNONYMS = {
    "givens": "given",
    "to prove": "prove",
    "prove that": "prove",
    "required to prove": "prove",
    "to find": "find",
    **dict.fromkeys(("solution", "work", "working"), "proof"),
    **dict.fromkeys(("factorise", "factorize"), "factor"),
    "show that": "show",
}
_WORDS_AND_COLON = re.compile(r"\s*([^\W\d_]{2,}(?:\s+[^\W\d_]+){0,2})\s*[:：]")
_PROSE_HEADER = re.compile(rf"(?i)\s*(?:{'|'.join(PROSE_HEADERS)})\s*:")
_QUOTED_TOO_DEEPLY = re.compile(rf"(\|\s*){{{MAX_THEOREM_DEPTH + 1}}}")


@dataclass(frozen=True)
class Entry:
    """A line of a section, without its header, its comment and the spaces round it."""

    number: int  # of the line in the file, from 1
    column: int  # the number of characters before `text` on that line
    text: str

    def error(self, cause: ReadError) -> ReadError:
        """An error in this entry's text, reworded to say where in the file it is."""
        place = f"Line {self.number}"
        if cause.span:
            place += f", column {self.column + cause.span[0] + 1}"
        return ReadError(f"{place}: {cause.message}", mistake=cause.mistake)


Document = dict[str, list[Entry]]  # the entries of each section, by its name


class QuotedTheorem(NamedTuple):
    heading: Entry  # the theorem's name
    text: str  # a `.proof` file of its own


class _Header(NamedTuple):
    name: str
    end: int  # the index just after the colon


def without_comment(line: str) -> str:
    """The line up to its "#". In prose, "#3" is a number, and a backslash keeps any other "#"."""
    if _PROSE_HEADER.match(line):
        return re.split(r"(?<!\\)#(?!\d)", line)[0].replace("\\#", "#").rstrip()
    return line.partition("#")[0].rstrip()


def read_document(text: str) -> Document:
    """The sections of a decoded file.

    Raises `ReadError`, which names the line, for text before any header, for a header that is
    unknown or repeated, and for a file that is past a limit.
    """
    document: Document = {}
    section = None
    problem_line_count = 0  # The proof and the theorems have limits of their own.
    for number, raw in enumerate(text.split("\n"), 1):
        # An overlong line of a proof gets a verdict of its own, and spoils nothing else.
        if len(raw) > MAX_LINE_CHARACTERS and section != "proof":
            raise ReadError(
                f"Line {number} is longer than {MAX_LINE_CHARACTERS:,} characters, "
                "which is the limit."
            )
        line = without_comment(_normalize_spaces(raw))
        if not line.strip():
            continue
        start = 0
        if header := _read_header(line, section, number):
            section, start = header
            if section in document and section not in _REPEATABLE_HEADERS:
                raise ReadError(f"Line {number}: there is already a {section.title()}: section.")
            document.setdefault(section, [])
        if section is None:
            raise ReadError(
                f"Line {number}: {quote(line)} comes before any heading. "
                "A problem starts with a heading such as Title: or Given:."
            )
        if content := line[start:].strip():
            document[section].append(Entry(number, line.index(content, start), content))
            if section not in ("proof", "theorem"):
                problem_line_count += 1
        max_lines = MAX_THEOREM_LINES if section == "theorem" else MAX_LINES
        if problem_line_count > MAX_LINES or len(document[section]) > max_lines:
            raise ReadError(f"Line {number}: more than {max_lines} lines, which is the limit.")
    return document


def theorems_in(document: Document) -> list[QuotedTheorem]:
    """Each theorem's name, and the file that is quoted under it with a "|" before each line."""
    quoted_lines: dict[Entry, list[str]] = {}
    heading = None
    for entry in document.get("theorem", ()):
        if not entry.text.startswith("|"):
            heading = entry
            quoted_lines[heading] = []
        elif heading is None:
            raise entry.error(ReadError("A theorem needs a name, as in “Theorem: kite lemma”."))
        elif _QUOTED_TOO_DEEPLY.match(entry.text):
            message = f"Theorems may rest on each other {MAX_THEOREM_DEPTH} deep at most."
            raise entry.error(ReadError(message))
        else:
            quoted_lines[heading].append(entry.text[1:].removeprefix(" ") + "\n")
        if len(quoted_lines) > MAX_THEOREMS:
            raise entry.error(ReadError(f"A file may hold {MAX_THEOREMS} theorems at most."))
    return [QuotedTheorem(heading, "".join(lines)) for heading, lines in quoted_lines.items()]


def sections(text: str) -> list[tuple[str, str]]:
    """The name and the text of each section, in order and with its comments, for an editor.

    This never fails: an unknown header is part of the text, and what comes before any header is
    a section named "".
    """
    names = [""]
    bodies: list[list[str]] = [[]]
    for number, raw in enumerate(text.split("\n"), 1):
        line = _normalize_spaces(raw)
        with suppress(ReadError):
            if header := _read_header(without_comment(line), names[-1], number):
                names.append(header.name)
                bodies.append([])
                line = line[header.end :]
        bodies[-1].append(line)
    texts = ("\n".join(lines).strip() for lines in bodies)
    return [(name, body) for name, body in zip(names, texts, strict=True) if name or body]


def without_proof(text: str) -> str:
    """The text of a readable file, less its Proof: section."""
    kept_lines = []
    section = None
    for number, raw in enumerate(text.split("\n"), 1):
        if header := _read_header(without_comment(_normalize_spaces(raw)), section, number):
            section = header.name
        if section != "proof":
            kept_lines.append(raw)
    return "\n".join(kept_lines).rstrip()


def _normalize_spaces(line: str) -> str:
    """Turn every kind of space into the usual one, and drop the characters that are invisible."""
    if line.isascii():
        return line
    replacements = {"Zs": " ", "Cf": ""}  # by Unicode category
    return "".join(replacements.get(unicodedata.category(each), each) for each in line)


def _read_header(line: str, section: str | None, number: int) -> _Header | None:
    """The header that starts the line, or None if the line goes on with the current section.

    Raises `ReadError` for what looks like a header but is not a known one.
    """
    match = _WORDS_AND_COLON.match(line)
    if not match:
        return None
    name = " ".join(unicodedata.normalize("NFKC", match[1]).lower().split())
    name = _SYNONYMS.get(name, name)
    is_indented_text = line[0].isspace() and section in (*PROSE_HEADERS, "proof")
    if name in HEADERS:
        # Within a proof, "Given: AB = AC" is a line that restates a given.
        restates_given = section == "proof" and name == "given" and line[match.end() :].strip()
        if restates_given or (is_indented_text and name in _UNINDENTED_HEADERS):
            return None
        return _Header(name, match.end())
    # A colon also follows a quantifier under Eliminate:, and stands in ratios such as AB : CD.
    if is_indented_text or section in ("proof", "eliminate"):
        return None
    similar = difflib.get_close_matches(name, HEADERS, 1)
    ends_in_point_names = len(name.split()[-1]) <= 3
    if ends_in_point_names or ("=" in line and not similar):
        return None
    suggestions = ", ".join(f"{header.title()}:" for header in similar or _COMMON_HEADERS)
    advice = f"Did you mean {suggestions}?" if similar else f"The headings include {suggestions}"
    raise ReadError(f"Line {number}: {quote(match[1] + ':')} is not a heading. {advice}")
