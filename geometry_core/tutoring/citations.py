"""Renumbers the citations in a line of geometry, even in one whose statement cannot be read."""

from collections.abc import Mapping
from contextlib import suppress

from geometry_core.documents.line_parts import candidate_splits, read_citations, split_support
from geometry_core.geometry.reading.line_style import label_of, line_style
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.protocol.errors import ReadError


def renumbered(line: str, new_numbers: Mapping[int, int]) -> str:
    """The line without its label, and with the new number for each cited line that has one."""
    start, end = label_of(line).rest
    text = line[start:end].strip()
    with suppress(ReadError):
        for split in candidate_splits(tokenize(text.rstrip(".")), line_style(Scope())):
            citing = split_support(split.support).citing
            if cited := read_citations(citing):
                numbers = ", ".join(str(new_numbers.get(old, old)) for old, _ in cited)
                return text[: citing[0].start] + numbers + text[cited[-1].span[1] :]
    return text
