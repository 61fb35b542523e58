"""A collection of procedures, in which one is found by the name that an author typed."""

import difflib
import re
from collections.abc import Iterable, Iterator

from geometry_core.algebra.procedure.algorithm import Algorithm
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.phrasing import quote

# Possessives, filler words, spaces and punctuation make no difference to a name.
_IGNORED = re.compile(r"['’]s\b|\b(?:the|method|scheme|of)\b|\W")


class ProcedureCatalogue:
    """Iterates over its algorithms in the order given, which is how the editor lists them."""

    def __init__(self, algorithms: Iterable[Algorithm]) -> None:
        self._by_key = {_key(algorithm.name): algorithm for algorithm in algorithms}

    def __iter__(self) -> Iterator[Algorithm]:
        return iter(self._by_key.values())

    def find(self, name: str) -> Algorithm:
        """The algorithm with this name, or the only one whose name starts with it.

        "Horner", "Horner's method" and "the scheme of Horner" all name Horner's scheme. Raises
        `ReadError`, with a suggestion, if there is no such algorithm.
        """
        key = _key(name)
        if key in self._by_key:
            return self._by_key[key]
        completions = [other for other in self._by_key if other.startswith(key)]
        if len(completions) == 1:
            return self._by_key[completions[0]]
        suggestions = completions or difflib.get_close_matches(key, self._by_key, n=1, cutoff=0)
        suggestion = self._by_key[suggestions[0]].name
        raise ReadError(f"{quote(name)} is not a procedure. Did you mean “{suggestion}”?")


def _key(name: str) -> str:
    return _IGNORED.sub("", name.casefold().replace("é", "e"))
