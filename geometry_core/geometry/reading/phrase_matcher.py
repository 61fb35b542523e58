"""Parses English sentences about a figure, by a grammar of phrases.

The grammar is ambiguous, since "a", "be" and "at" may be words or points. So this is a top-down
parser with a memo table, which keeps the cheapest match for each phrase and span of tokens.

A pattern has words, symbols, `[optional]` parts, `(this|that)` choices and `{slots}`, as in
"{1} is [the] midpoint of {2}". A slot is the name of another phrase, or one of these:

| Slot           | Matches                           | Value                   |
|----------------|-----------------------------------|-------------------------|
| `{1}`          | a point                           | its name                |
| `{2}` to `{9}` | that many points, as in "ABC"     | their names             |
| `{n}`          | three points or more              | their names             |
| `{list}`       | points in a list: "A, B and C"    | their names             |
| `{expression}` | an expression                     | its tree                |
| `{relations}`  | a chain of =, < and >             | a list of statements    |

A "clause" may have a list for its subject, as in "△ABC and △DEF are isosceles". Unless a pattern
takes the list as a whole, the clause is read once for each member.

Each pattern has an action, which makes the phrase's value. Actions run only for the one reading
that is chosen, so they may raise `ReadError`.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from geometry_core.expressions.scanner import Token, span_of
from geometry_core.geometry.reading.equations import read_expression, read_relations
from geometry_core.geometry.reading.operands import RELATIONS, UNITS, UNSUPPORTED_RELATIONS
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import SHORT_WORDS, has_capital_names, word_key
from geometry_core.geometry.terms.statements import Points
from geometry_core.protocol.errors import ReadError

# The type of a phrase's value depends on the phrase's name, and the arguments of an action on the
# slots in its pattern. Both are strings, so neither can be told to a type checker.
PhraseValue = Any
PhraseAction = Callable[..., PhraseValue]

_PATTERN_PIECE = re.compile(r"\{\w+\}|\\.|[\[\]()|]|[^\s\[\]()|{\\]+")
_AFTER_RELATIONS = (",", ";", *"and with where such so on from other along in".split())
_AFTER_EXPRESSION = (*_AFTER_RELATIONS, "meet", "to")
_AWAITING_OPERAND = (*RELATIONS, "+", "-", "*", "/", ":", "∠", "(")
_COMPARISON_SIGNS = {*RELATIONS, *UNSUPPORTED_RELATIONS} - {"is"}
# An unknown point costs 1. These two slots match almost anything, so other readings are preferred.
_EXPRESSION_COST = 2
_RELATIONS_COST = 20
_MAX_SPACED_POINTS = 9
# The words that may stand before a name in a list, as in "right-angled triangle ABC".
_NOUN_WORDS = frozenset(
    map(
        word_key,
        """a ∠ < △ line segment side ray diagonal chord base hypotenuse edge plane face scalene
        acute isosceles equilateral right - angled convex cyclic regular quadrilateral
        parallelogram trapezoid kite rectangle rhombus square pentagon hexagon octagon polygon
        cuboid box cube rectangular triangular prism pyramid tetrahedron parallelepiped
        solid""".split(),
    )
)
_PLURAL_VERBS = frozenset("are be have bisect lie touch meet intersect cut cross pass".split())
_PREDICATE_KEYS = frozenset("is has bisect lie touch meet pass inscribed ≅ ~ ∥ ⊥".split())
_MAX_CACHED_PHRASES = 20_000


class _Word(NamedTuple):
    key: str


class _Slot(NamedTuple):
    name: str


class _Choice(NamedTuple):
    alternatives: list["_Pattern"]  # An optional part has an empty pattern as its last.


_Pattern = list[_Word | _Slot | _Choice]


class _Production(NamedTuple):
    pattern: _Pattern
    action: PhraseAction


class _Match(NamedTuple):
    cost: int  # lower is likelier
    evaluate: Callable[[], PhraseValue]


class _Naming(NamedTuple):
    """The indices of "triangle ABC": of its first word, of the name, and of what follows."""

    start: int
    name: int
    end: int


# The index at which a pattern has arrived, and the matches of its slots so far.
_Progress = tuple[int, tuple[_Match, ...]]


class NoReading(Exception):
    """No phrase matches all the tokens."""

    def __init__(self, rest: list[Token]) -> None:
        self.rest = rest  # from the first token that no phrase could get past


class Grammar:
    def __init__(self) -> None:
        self.keywords: set[str] = set()  # the keys of all the words and symbols in patterns
        self._productions: dict[str, list[_Production]] = defaultdict(list)
        self._viable: dict[tuple[str, frozenset[str]], list[_Production]] = {}
        self._being_filtered: set[tuple[str, frozenset[str]]] = set()

    def add(self, name: str, patterns: str | list[str], action: PhraseAction) -> None:
        """Add forms of a phrase. The action gets the scope, then the value of each matched slot."""
        if isinstance(patterns, str):
            patterns = [patterns]
        for pattern in patterns:
            alternatives = self._compile(iter(_PATTERN_PIECE.findall(pattern)))
            self._productions[name].append(_Production(alternatives[0], action))

    def read(self, name: str, tokens: list[Token], scope: Scope) -> PhraseValue:
        """The value of the likeliest reading of all the tokens as this phrase.

        Raises `NoReading` if there is none, and `ReadError` if an action refuses it.
        """
        words = frozenset(token.key for token in tokens) & self.keywords
        chart = _Chart(tokens, scope, self.keywords, lambda phrase: self._filter(phrase, words))
        match = chart.best_matches(name, 0).get(len(tokens))
        if match is None:
            # Even a pattern that cannot match shows how far the line makes sense.
            chart = _Chart(tokens, scope, self.keywords, self._productions.__getitem__)
            chart.best_matches(name, 0)
            raise NoReading(tokens[min(chart.farthest, len(tokens) - 1) :])
        try:
            return match.evaluate()
        except ReadError as error:
            raise ReadError(error.message, error.span or span_of(tokens), error.mistake) from None

    def _compile(self, pieces: Iterator[str]) -> list[_Pattern]:
        """The alternatives up to the next closing bracket. A backslash escapes a symbol."""
        alternatives: list[_Pattern] = [[]]
        for piece in pieces:
            if piece in ("]", ")"):
                break
            if piece == "|":
                alternatives.append([])
            elif piece == "(":
                alternatives[-1].append(_Choice(self._compile(pieces)))
            elif piece == "[":
                alternatives[-1].append(_Choice([*self._compile(pieces), []]))
            elif piece.startswith("{"):
                alternatives[-1].append(_Slot(piece[1:-1]))
            else:
                key = word_key(piece.removeprefix("\\"))
                self.keywords.add(key)
                alternatives[-1].append(_Word(key))
        return alternatives

    def _filter(self, name: str, words: frozenset[str]) -> list[_Production]:
        """The productions that need no keyword besides these. Leaving out the rest saves time."""
        if (name, words) not in self._viable:
            if len(self._viable) > _MAX_CACHED_PHRASES:
                self._viable.clear()
            self._viable[name, words] = [
                each for each in self._productions[name] if self._is_viable(each.pattern, words)
            ]
        return self._viable[name, words]

    def _is_viable(self, pattern: _Pattern, words: frozenset[str]) -> bool:
        # Words are the quickest to test, so they come first.
        for element in pattern:
            if isinstance(element, _Word) and element.key not in words:
                return False
        for element in pattern:
            if isinstance(element, _Slot) and not self._is_viable_slot(element.name, words):
                return False
            if isinstance(element, _Choice) and not any(
                self._is_viable(each, words) for each in reversed(element.alternatives)
            ):
                return False
        return True

    def _is_viable_slot(self, name: str, words: frozenset[str]) -> bool:
        # A phrase may contain itself, so it counts as viable while that is being settled.
        if name not in self._productions or (name, words) in self._being_filtered:
            return True
        self._being_filtered.add((name, words))
        productions = self._filter(name, words)
        self._being_filtered.discard((name, words))
        return bool(productions)


class _Chart:
    """The matches found so far in one line. A match is given with the index at which it ends."""

    def __init__(
        self,
        tokens: list[Token],
        scope: Scope,
        keywords: set[str],
        productions_of: Callable[[str], list[_Production]],
    ) -> None:
        self.farthest = 0  # the farthest index that a pattern has reached
        self._tokens = tokens
        self._scope = scope
        self._keywords = keywords
        self._productions_of = productions_of
        # Both lists have an empty entry for the end of the line.
        self._keys = [token.key for token in tokens] + [""]
        in_capitals = has_capital_names(tokens)
        self._point_names = [_as_points(t, scope, keywords, in_capitals) for t in tokens] + [()]
        self._memo: dict[tuple[str, int], dict[int, _Match]] = {}

    def best_matches(self, slot: str, start: int) -> dict[int, _Match]:
        """For each index at which the slot can end, the first of its cheapest matches."""
        if (slot, start) not in self._memo:
            best: dict[int, _Match] = {}
            if start < len(self._tokens):
                for end, match in self._match_slot(slot, start):
                    if end not in best or match.cost < best[end].cost:
                        best[end] = match
            self._memo[slot, start] = best
        return self._memo[slot, start]

    def _match_slot(self, slot: str, start: int) -> Iterator[tuple[int, _Match]]:
        if slot.isdigit() or slot == "n":
            yield from self._match_points(slot, start)
        elif slot == "list":
            yield from self._match_point_list(start)
        elif slot == "expression":
            yield from self._match_expression(start)
        elif slot == "relations":
            yield from self._match_relations(start)
        elif slot == "clause":
            yield from self._match_clause(start)
        else:
            yield from self._match_phrase(slot, start)

    def _match_phrase(self, name: str, start: int) -> Iterator[tuple[int, _Match]]:
        for pattern, action in self._productions_of(name):
            for end, slots in self._match_pattern(pattern, start):
                yield end, self._combine(action, slots)

    def _match_clause(self, start: int) -> Iterator[tuple[int, _Match]]:
        """A bare "△ABC" is a clause, but not in a list: what is said of the list would miss it."""
        namings = self._list_of_namings(start)
        listed_until = start  # No clause may end at this index or before it.
        is_plural = False
        if namings and self._continues_objects(namings[0]):
            listed_until = namings[0].end
        if len(namings) > 1 and self._keys[namings[-1].end] in _PREDICATE_KEYS:
            verb = namings[-1].end
            is_plural = self._tokens[verb].text.lower() in _PLURAL_VERBS
            if is_plural or self._keys[namings[-1].start - 1] == "and":
                listed_until = verb
        for end, match in self._match_phrase("clause", start):
            if end > listed_until:
                yield end, match
        if is_plural:
            yield from self._match_for_each(namings)

    def _match_for_each(self, subjects: list[_Naming]) -> Iterator[tuple[int, _Match]]:
        """The clause that each subject makes with the verb after the list, and with its rest."""
        verb = subjects[-1].end
        rest = verb + 2 if self._keys[verb + 1] in ("both", "all", "each") else verb + 1
        noun: list[Token] = []
        readings: list[dict[int, _Match]] = []
        for subject in subjects:
            # In "angles ABC and DEF", the noun serves for both.
            noun = self._tokens[subject.start : subject.name] or noun
            head = [*noun, *self._tokens[subject.name : subject.end], self._tokens[verb]]
            tokens = [*head, *self._tokens[rest:]]
            chart = _Chart(tokens, self._scope, self._keywords, self._productions_of)
            matches = chart.best_matches("clause", 0).items()
            readings.append({end - len(head) + rest: m for end, m in matches if end > len(head)})
        for end in readings[0]:
            if all(end in reading for reading in readings):
                match = self._combine(_joined, tuple(reading[end] for reading in readings))
                yield end, match._replace(cost=match.cost + 1)

    def _list_of_namings(self, start: int) -> list[_Naming]:
        """The members of a list such as "△ABC, △DEF and △GHI": all segments, or else none."""
        namings: list[_Naming] = []
        index = start
        while naming := self._naming_at(index):
            if namings and self._is_segment(naming) != self._is_segment(namings[0]):
                break
            namings.append(naming)
            index = naming.end
            while self._keys[index] in (",", ";", "and", "with"):
                index += 1
            if index == naming.end:
                break
        return namings

    def _naming_at(self, start: int) -> _Naming | None:
        name = start
        while self._keys[name] in _NOUN_WORDS and not self._tokens[name].text.isupper():
            name += 1
        counts = ("1", "n") if name > start and self._keys[name - 1] in ("∠", "<") else ("2", "n")
        ends = [end for count in counts for end, _ in self._match_points(count, name)]
        return _Naming(start, name, max(ends)) if ends else None

    def _is_segment(self, naming: _Naming) -> bool:
        return sum(map(len, self._point_names[naming.name : naming.end])) == 2

    def _continues_objects(self, naming: _Naming) -> bool:
        """Whether it is like the "line CD" of "P is on line AB and line CD"."""
        last = naming.start - (3 if self._keys[naming.start - 2] == "," else 2)
        if last < 0 or self._keys[naming.start - 1] != "and" or not self._point_names[last]:
            return False
        is_alike = (len(self._point_names[last]) == 2) == self._is_segment(naming)
        follows_predicate = not _PREDICATE_KEYS.isdisjoint(self._keys[:last])
        return is_alike and (follows_predicate or not {"on", "of"}.isdisjoint(self._keys[:last]))

    def _combine(self, action: PhraseAction, slots: tuple[_Match, ...]) -> _Match:
        cost = sum(slot.cost for slot in slots)
        return _Match(cost, lambda: action(self._scope, *(slot.evaluate() for slot in slots)))

    def _match_pattern(self, pattern: _Pattern, start: int) -> list[_Progress]:
        """Every way to match the pattern, found by advancing them all one element at a time."""
        states: list[_Progress] = [(start, ())]
        for element in pattern:
            if isinstance(element, _Word):
                states = [(at + 1, slots) for at, slots in states if self._keys[at] == element.key]
            elif isinstance(element, _Slot):
                states = [
                    (end, (*slots, match))
                    for at, slots in states
                    for end, match in self.best_matches(element.name, at).items()
                ]
            else:
                states = [
                    (end, slots + inner_slots)
                    for at, slots in states
                    for alternative in element.alternatives
                    for end, inner_slots in self._match_pattern(alternative, at)
                ]
            if not states:
                break
            self.farthest = max(self.farthest, states[0][0])
        return states

    def _points_match(self, names: Points, value: str | Points) -> _Match:
        unknown_count = sum(name not in self._scope.points for name in names)
        return _Match(unknown_count, lambda: value)

    def _match_points(self, count: str, start: int) -> Iterator[tuple[int, _Match]]:
        """Points in one word, as in "ABC", or one to a word, as in "A B C"."""
        names = self._point_names[start]
        end = start + 1
        is_spaced = len(names) == 1
        while names:
            has_count = len(names) >= 3 if count == "n" else len(names) == int(count)
            if has_count:
                yield end, self._points_match(names, names[0] if count == "1" else names)
            if not is_spaced or len(self._point_names[end]) != 1:
                break
            if len(names) >= _MAX_SPACED_POINTS:
                break
            names += self._point_names[end]
            end += 1

    def _match_point_list(self, start: int) -> Iterator[tuple[int, _Match]]:
        names: Points = ()
        index = start
        while len(self._point_names[index]) == 1:
            names += self._point_names[index]
            index += 1
            yield index, self._points_match(names, names)
            if self._keys[index] == ",":
                index += 1
            if self._keys[index] == "and":
                index += 1

    def _match_expression(self, start: int) -> Iterator[tuple[int, _Match]]:
        end = self._end_of_formula(start, _AFTER_EXPRESSION)
        if tokens := self._tokens[start:end]:
            yield end, _Match(_EXPRESSION_COST, lambda: read_expression(tokens, self._scope))

    def _match_relations(self, start: int) -> Iterator[tuple[int, _Match]]:
        end = self._end_of_formula(start, _AFTER_RELATIONS)
        tokens = self._tokens[start:end]
        if _is_comparison(tokens):
            yield end, _Match(_RELATIONS_COST, lambda: read_relations(tokens, self._scope))

    def _end_of_formula(self, start: int, stop_words: Sequence[str]) -> int:
        """The index of the first stop word outside all brackets, or else of the end of the line."""
        depth = 0
        for index in range(start, len(self._tokens)):
            key = self._keys[index]
            if depth == 0 and key in stop_words and not self._is_operand(index, start):
                return index
            if key in ("(", "["):
                depth += 1
            elif key in (")", "]"):
                depth -= 1
        return len(self._tokens)

    def _is_operand(self, index: int, start: int) -> bool:
        """Whether a stop word names points here, as "on" may be the segment ON."""
        token = self._tokens[index]
        if token.kind != "word":
            return False
        is_awaited = index == start or self._keys[index - 1] in _AWAITING_OPERAND
        return is_awaited or (len(token.text) <= 3 and token.text.isupper())


def _joined(scope: Scope, *clauses: list[PhraseValue]) -> list[PhraseValue]:
    return [statement for clause in clauses for statement in clause]


def _as_points(token: Token, scope: Scope, keywords: set[str], in_capitals: bool) -> Points:
    """The token as the names of points, known or not. There are none if it is plainly English."""
    names = scope.names_in(token)
    if scope.knows(names):
        return names
    if in_capitals and token.text in SHORT_WORDS:
        return ()
    if token.key in keywords:
        longest_taken_for_points = 3 if token.text.isupper() else 2
        return names if len(names) <= longest_taken_for_points else ()
    return names if token.text.isupper() or len(names) <= 6 else ()


def _is_comparison(tokens: list[Token]) -> bool:
    """On its own, "is" makes an equation only in "AB is 5" or "AB is twice CD"."""
    keys = {token.key for token in tokens}
    if keys & _COMPARISON_SIGNS:
        return True
    if "is" not in keys:
        return False
    ends_in_value = tokens[-1].kind == "number" or tokens[-1].key in ("°", *UNITS)
    return ends_in_value or bool(keys & {"than", "twice", "half"})
