"""A `.proof` file as its sections, each line with its place."""

import difflib
import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass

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
_REPEATABLE = ("given", "without", "using", "with", "taught", "theorem")
_OTHER_NAMES = {
    "givens": "given",
    "to prove": "prove",
    "prove that": "prove",
    "required to prove": "prove",
    "to find": "find",
    **dict.fromkeys(("solution", "work", "working"), "proof"),
    **dict.fromkeys(("factorise", "factorize"), "factor"),
    "show that": "show",
}
_HEADER = re.compile(r"\s*([^\W\d_]{2,}(?:\s+[^\W\d_]+){0,2})\s*[:：]")
_PROSE = re.compile(rf"(?i)\s*(?:{'|'.join(PROSE_HEADERS)})\s*:")


@dataclass(frozen=True)
class Entry:
    number: int  # of the line in the file
    column: int  # characters before `text` on that line
    text: str

    def error(self, cause: ReadError) -> ReadError:
        place = f"Line {self.number}"
        if cause.span:
            place += f", column {self.column + cause.span[0] + 1}"
        return ReadError(f"{place}: {cause.message}", mistake=cause.mistake)


Document = dict[str, list[Entry]]


def without_comment(line: str) -> str:
    """In a line of prose, "#3" is a number, and a backslash keeps any other "#"."""
    if _PROSE.match(line):
        return re.split(r"(?<!\\)#(?!\d)", line)[0].replace("\\#", "#").rstrip()
    return line.partition("#")[0].rstrip()


def read_document(text: str) -> Document:
    document: Document = {}
    section = None
    written = 0
    for number, raw in enumerate(text.split("\n"), 1):
        # An overlong line of a proof gets a verdict of its own, and spoils nothing else.
        if len(raw) > MAX_LINE_CHARACTERS and section != "proof":
            raise ReadError(
                f"Line {number} is longer than {MAX_LINE_CHARACTERS:,} characters, "
                "which is the limit."
            )
        line = "".join(map(_visible, raw)) if not raw.isascii() else raw
        line = without_comment(line)
        if not line.strip():
            continue
        start = 0
        if found := _header(line, section, number):
            section, start = found
            if section in document and section not in _REPEATABLE:
                raise ReadError(f"Line {number}: there is already a {section.title()}: section.")
            document.setdefault(section, [])
        if section is None:
            raise ReadError(
                f"Line {number}: {quote(line)} comes before any heading. "
                "A problem starts with a heading such as Title: or Given:."
            )
        if content := line[start:].strip():
            document[section].append(Entry(number, line.index(content, start), content))
            written += section not in ("proof", "theorem")
        most = MAX_THEOREM_LINES if section == "theorem" else MAX_LINES
        if written > MAX_LINES or len(document[section]) > most:
            raise ReadError(f"Line {number}: more than {most} lines, which is the limit.")
    return document


def theorems_in(document: Document) -> list[tuple[Entry, str]]:
    """Each theorem's name, and the file that is quoted under it with a "|" before each line."""
    found: list[tuple[Entry, list[str]]] = []
    for entry in document.get("theorem", ()):
        if not entry.text.startswith("|"):
            found.append((entry, []))
        elif not found:
            raise entry.error(ReadError("A theorem needs a name, as in “Theorem: kite lemma”."))
        elif re.match(rf"(\|\s*){{{MAX_THEOREM_DEPTH + 1}}}", entry.text):
            message = f"Theorems may rest on each other {MAX_THEOREM_DEPTH} deep at most."
            raise entry.error(ReadError(message))
        else:
            found[-1][1].append(entry.text[1:].removeprefix(" "))
        if len(found) > MAX_THEOREMS:
            raise entry.error(ReadError(f"A file may hold {MAX_THEOREMS} theorems at most."))
    return [(heading, "".join(f"{line}\n" for line in lines)) for heading, lines in found]


def sections(text: str) -> list[tuple[str, str]]:
    """Each heading and what is under it, as typed. What comes before any has the heading ""."""
    found: list[tuple[str, list[str]]] = [("", [])]
    for number, raw in enumerate(text.split("\n"), 1):
        line, header = "".join(map(_visible, raw)), None
        with suppress(ReadError):
            header = _header(without_comment(line), found[-1][0] or None, number)
        if header:
            found.append((header[0], []))
        found[-1][1].append(line[header[1] :] if header else line)
    joined = ((name, "\n".join(lines).strip()) for name, lines in found)
    return [(name, body) for name, body in joined if name or body]


def without_proof(text: str) -> str:
    """The text of a readable file, less its Proof: section."""
    kept, section = [], None
    for number, raw in enumerate(text.split("\n"), 1):
        line = without_comment("".join(map(_visible, raw)))
        if line.strip() and (found := _header(line, section, number)):
            section = found[0]
        if section != "proof":
            kept.append(raw)
    return "\n".join(kept).rstrip()


def _visible(character: str) -> str:
    category = unicodedata.category(character)
    return " " if category == "Zs" else "" if category == "Cf" else character


def _header(line: str, section: str | None, number: int) -> tuple[str, int] | None:
    match = _HEADER.match(line)
    if not match:
        return None
    name = " ".join(unicodedata.normalize("NFKC", match[1]).lower().split())
    name = _OTHER_NAMES.get(name, name)
    is_within = line[0].isspace() and section in (*PROSE_HEADERS, "proof")
    if is_within and name in ("theorem", "taught", "method", *ALGEBRA_HEADERS, *DRAWING_HEADERS):
        return None
    if name in HEADERS:
        # Within a proof, "Given: AB = AC" is a line that restates a given.
        restates = section == "proof" and name == "given" and line[match.end() :].strip()
        return None if restates else (name, match.end())
    near = difflib.get_close_matches(name, HEADERS, 1)
    is_ratio = section == "eliminate" or len(name.split()[-1]) <= 3 or ("=" in line and not near)
    if section == "proof" or is_ratio or (section in PROSE_HEADERS and line[0].isspace()):
        return None
    known = ", ".join(
        f"{header.title()}:" for header in near or ("given", "prove", "solve", "proof")
    )
    advice = f"Did you mean {known}?" if near else f"The headings include {known}"
    raise ReadError(f"Line {number}: {quote(match[1] + ':')} is not a heading. {advice}")
