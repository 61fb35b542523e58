"""Reads the coordinates that an author gives to points, as in "A (0, 2.5), B (3, 0)"."""

import re
import unicodedata
from typing import NamedTuple

from geometry_core.documents.proof_file import Entry
from geometry_core.expressions.scanner import Token
from geometry_core.geometry.reading.scope import Scope
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import quote

_NUMBER = r"([-+]?(?:\d{1,12}(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?)"
_POINT_WITH_COORDINATES = re.compile(
    rf"\s*([^\W\d_][\w']*)\s*[=:]?\s*\(\s*{_NUMBER}\s*[,;]\s*{_NUMBER}\s*\)\s*[,;]?", re.IGNORECASE
)


class Sketch(NamedTuple):
    points: dict[str, complex]
    entries: dict[str, Entry]  # where each point is given, for error messages


def read_sketch(entries: list[Entry], scope: Scope) -> Sketch:
    """Raises `ReadError` for text that is no position, and for a point that is given twice."""
    sketch = Sketch({}, {})
    for entry in entries:
        text = unicodedata.normalize("NFKC", entry.text.replace("′", "'").replace("’", "'"))
        text = re.sub("[−–—]", "-", text)
        start = 0
        while start < len(text):
            match = _POINT_WITH_COORDINATES.match(text, start)
            if not match:
                message = f"{quote(text[start:])} is not a position. Write it like A (0, 2.5)."
                raise entry.error(ReadError(message, (start, len(text))))
            name = "".join(scope.names_in(Token("word", match[1], "", 0, 0)))
            if name in sketch.points:
                raise entry.error(ReadError(f"{name} is sketched twice.", match.span(1)))
            sketch.points[name] = complex(float(match[2]), float(match[3]))
            sketch.entries[name] = entry
            start = match.end()
    return sketch
