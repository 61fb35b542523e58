"""Matches tokens against a table of phrases.

English about geometry needs backtracking: "a", "be" and "at" may be words or points. A pattern
has words, symbols, `[optional]` parts, `(this|that)` choices and `{slots}`. A slot is another
phrase of the table, `{1}` to `{6}` for that many points, `{n}` for three or more, `{relations}`
for an equation or `{expression}`. Actions run only for the one reading that is chosen.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from geometry_core.geometry.reading.equations import read_expression, read_relations
from geometry_core.geometry.reading.operands import RELATIONS, UNITS
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import Token, span_of, word_key
from geometry_core.geometry.terms.statements import Points
from geometry_core.protocol.errors import ReadError

Action = Callable[..., Any]
# A pattern's element: ("word", key), ("slot", name) or ("choice", sequences).
_Element = tuple[str, Any]
_STOPS = (",", ";", "and", "with", "where", "such", "so", "on", "from", "other", "along", "in")


class _Match(NamedTuple):
    doubt: int  # lower is likelier: unknown points and catch-all slots raise it
    value: Callable[[], Any]


@dataclass
class Grammar:
    rules: dict[str, list[tuple[list[_Element], Action]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    keywords: set[str] = field(default_factory=set)
    _possible: dict[tuple[str, frozenset[str]], list[tuple[list[_Element], Action]]] = field(
        default_factory=dict
    )
    _settling: set[tuple[str, frozenset[str]]] = field(default_factory=set)

    def add(self, name: str, patterns: str | list[str], action: Action) -> None:
        """The action gets the scope, then the value of each slot that matched."""
        for pattern in [patterns] if isinstance(patterns, str) else patterns:
            pieces = re.findall(r"\{\w+\}|\\.|[\[\]()|]|[^\s\[\]()|{\\]+", pattern)
            self.rules[name].append((self._choices(iter(pieces))[0], action))

    def _choices(self, pieces: Iterator[str]) -> list[list[_Element]]:
        choices: list[list[_Element]] = [[]]
        for piece in pieces:
            if piece in ("]", ")"):
                break
            if piece == "|":
                choices.append([])
            elif piece in ("[", "("):
                choices[-1].append(("choice", self._choices(pieces) + [[]] * (piece == "[")))
            elif piece.startswith("{"):
                choices[-1].append(("slot", piece[1:-1]))
            else:
                key = word_key(piece.removeprefix("\\"))
                self.keywords.add(key)
                choices[-1].append(("word", key))
        return choices

    def possible(self, name: str, words: frozenset[str]) -> list[tuple[list[_Element], Action]]:
        """The phrases that could match in a line with these words. Most cannot."""
        if (name, words) not in self._possible:
            if len(self._possible) > 20_000:
                self._possible.clear()
            rules = self.rules[name]
            self._possible[name, words] = [r for r in rules if self._could_match(r[0], words)]
        return self._possible[name, words]

    def _could_match(self, pattern: list[_Element], words: frozenset[str]) -> bool:
        for kind, content in sorted(pattern, key=lambda element: element[0] != "word"):
            if kind == "word":
                is_possible = content in words
            elif kind == "choice":
                is_possible = any(self._could_match(c, words) for c in reversed(content))
            else:
                is_possible = content not in self.rules or bool(self._leaves(content, words))
            if not is_possible:
                return False
        return True

    def _leaves(self, name: str, words: frozenset[str]) -> object:
        # A phrase may contain itself, so it counts as possible while that is being settled.
        if (name, words) in self._settling:
            return True
        self._settling.add((name, words))
        found = self.possible(name, words)
        self._settling.discard((name, words))
        return found

    def read(self, name: str, tokens: list[Token], scope: Scope) -> Any:
        """The value of the likeliest reading of all the tokens, or `NoReading`."""
        words = frozenset(token.key for token in tokens) & self.keywords
        parse = _Parse(self, tokens, scope, lambda phrase: self.possible(phrase, words))
        match = parse.slot(name, 0).get(len(tokens))
        if match is None:
            # Even a phrase that cannot match shows how far the line makes sense.
            parse = _Parse(self, tokens, scope, self.rules.__getitem__)
            parse.slot(name, 0)
            raise NoReading(tokens[min(parse.farthest, len(tokens) - 1) :])
        try:
            return match.value()
        except ReadError as error:
            raise ReadError(error.message, error.span or span_of(tokens), error.mistake) from None


def _is_a_relation(keys: set[str], tokens: list[Token]) -> bool:
    """On its own, "is" makes an equation only in "AB is 5" or "AB is twice CD"."""
    if keys & {*RELATIONS, "≤", "≥", "≠", "≈"} - {"is"}:
        return True
    ends_in_value = bool(tokens) and (
        tokens[-1].kind == "number" or tokens[-1].key in ("°", *UNITS)
    )
    return "is" in keys and (ends_in_value or bool(keys & {"than", "twice", "half"}))


class NoReading(Exception):
    def __init__(self, rest: list[Token]) -> None:
        self.rest = rest  # from the first token that no phrase could get past


class _Parse:
    def __init__(
        self,
        grammar: Grammar,
        tokens: list[Token],
        scope: Scope,
        rules: Callable[[str], list[tuple[list[_Element], Action]]],
    ) -> None:
        self.grammar, self.tokens, self.scope, self._rules = grammar, tokens, scope, rules
        self._named = [self._as_points(token) for token in tokens] + [()]
        self.keys = [token.key for token in tokens] + [""]
        self.farthest = 0
        self.memo: dict[tuple[str, int], dict[int, _Match]] = {}

    def slot(self, name: str, start: int) -> dict[int, _Match]:
        """The likeliest match for each place at which the slot can end."""
        if (name, start) not in self.memo:
            best: dict[int, _Match] = {}
            for end, match in self._matches(name, start) if self.keys[start] else ():
                if end not in best or match.doubt < best[end].doubt:
                    best[end] = match
            self.memo[name, start] = best
        return self.memo[name, start]

    def _matches(self, name: str, start: int) -> Iterator[tuple[int, _Match]]:
        if name.isdigit() or name == "n":
            yield from self._points(name, start)
        elif name in ("relations", "expression"):
            yield from self._mathematics(name, start)
        elif name == "list":
            yield from self._list(start)
        else:
            for pattern, action in self._rules(name):
                for end, slots in self._sequence(pattern, start):
                    yield end, _Match(sum(s.doubt for s in slots), self._later(action, slots))

    def _later(self, action: Action, slots: tuple[_Match, ...]) -> Callable[[], Any]:
        return lambda: action(self.scope, *(slot.value() for slot in slots))

    def _sequence(self, pattern: list[_Element], start: int) -> list[tuple[int, Any]]:
        states: list[tuple[int, tuple[_Match, ...]]] = [(start, ())]
        for kind, content in pattern:
            if kind == "word":
                states = [(at + 1, slots) for at, slots in states if self.keys[at] == content]
            elif kind == "slot":
                states = [
                    (end, (*slots, match))
                    for at, slots in states
                    for end, match in self.slot(content, at).items()
                ]
            else:
                states = [
                    (end, slots + more)
                    for at, slots in states
                    for choice in content
                    for end, more in self._sequence(choice, at)
                ]
            if not states:
                break
            self.farthest = max(self.farthest, states[0][0])
        return states

    def _as_points(self, token: Token) -> Points:
        """The token as point names, unless it is plainly an English word."""
        names = self.scope.names_in(token)
        is_keyword = token.key in self.grammar.keywords
        if self.scope.knows(names) or (token.text.isupper() and not (is_keyword and names[3:])):
            return names
        return () if (is_keyword and len(names) > 2) or len(names) > 6 else names

    def _found(self, names: Points, single: bool = False) -> _Match:
        unknown = sum(name not in self.scope.points for name in names)
        return _Match(unknown, lambda: names[0] if single else names)

    def _points(self, count: str, start: int) -> Iterator[tuple[int, _Match]]:
        names, end = self._named[start], start + 1
        spaced = len(names) == 1
        while names:
            if len(names) >= 3 if count == "n" else len(names) == int(count):
                yield end, self._found(names, single=count == "1")
            if not spaced or len(self._named[end]) != 1 or len(names) > 8:
                break
            names, end = names + self._named[end], end + 1

    def _list(self, start: int) -> Iterator[tuple[int, _Match]]:
        names: Points = ()
        while len(self._named[start]) == 1:
            names, start = names + self._named[start], start + 1
            yield start, self._found(names)
            start += self.keys[start] == ","
            start += self.keys[start] == "and"

    def _mathematics(self, name: str, start: int) -> Iterator[tuple[int, _Match]]:
        depth, end = 0, start
        while self.keys[end] and (depth or not self._stops_at(end, start, name)):
            depth += (self.keys[end] in ("(", "[")) - (self.keys[end] in (")", "]"))
            end += 1
        tokens = self.tokens[start:end]
        keys = set(self.keys[start:end])
        if name == "expression" and tokens:
            yield end, _Match(2, lambda: read_expression(tokens, self.scope))
        elif name == "relations" and _is_a_relation(keys, tokens):
            yield end, _Match(20, lambda: read_relations(tokens, self.scope))

    def _stops_at(self, place: int, start: int, name: str) -> bool:
        """Does a word end the mathematics here? "on" may be the segment ON."""
        if self.keys[place] not in (*_STOPS, *("meet", "to") * (name == "expression")):
            return False
        token = self.tokens[place]
        if token.kind != "word":
            return True
        before = self.tokens[place - 1]
        awaits_operand = before.key in (*RELATIONS, "+", "-", "*", "/", ":", "∠", "(")
        return not (
            place == start or awaits_operand or (len(token.text) <= 3 and token.text.isupper())
        )
