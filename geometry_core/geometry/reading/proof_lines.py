"""A line of a proof: its number, its statement, its reason and the lines that it cites."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from geometry_core.documents.proof_file import without_comment
from geometry_core.geometry.reading.equations import read_expression
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.spatial_quantities import rewrite_worded_measures
from geometry_core.geometry.reading.statement_reader import (
    check_names,
    read_statement,
    unknown_point,
)
from geometry_core.geometry.reading.tokens import Token, span_of, tokenize
from geometry_core.geometry.terms.kinds import is_preference
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Fact,
    Points,
    Quantity,
    Statement,
    is_directed,
    points_of,
)
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_LINE_CHARACTERS, MAX_LINES

_ROMAN = [tens + unit for tens in ("", "x") for unit in "i ii iii iv v vi vii viii ix x".split()]
_NUMERAL = "|".join([r"[0-9]{1,4}", *(numeral for numeral in _ROMAN if numeral != "x")])
_LABEL = re.compile(
    rf"\s*(?:[Ss]tep\s*)?(?:[(（]({_NUMERAL})[)）][.:]?(?=\s)"
    r"|(\d{1,4})\s*(?:[.．](?!\d)|[)）]|:(?=\s+\D)))"
)
_CLOSING_LABEL = re.compile(rf"(?<![.…-])(?:[.-]{{2,}}|…+) ?\(({_NUMERAL})\)$")
_COMBINING = ("adding", "subtracting", "substituting", "combining", "comparing", "equating")
_BUILDING = ("let", "draw", "construct", "extend", "join", "connect", "drop", "take", "mark")
_MEASURING = ("area", "ar", "perimeter", "volume", "vol", "d", "distance", "dihedral", "∠")
_CITING = ("line", "step", "statement", "and", ",", "(", ")", "[", "]", "-", "to", "given", "the")


@dataclass(frozen=True)
class Citation:
    number: int
    span: Span


@dataclass(frozen=True)
class ProofLine:
    statements: tuple[Statement, ...]
    span: Span  # of the statement
    reason: tuple[Token, ...] = ()
    cites: tuple[Citation, ...] = ()
    cites_span: Span | None = None
    builds: bool = False
    new_points: Points = ()
    is_any_point: bool = False  # "a point on BC such that …", rather than "the point"
    new_letter: tuple[str, Expression] | None = None  # Let x = ∠ABC


def label_of(text: str) -> tuple[int | None, Span]:
    """The number that a line gives itself, at its start or after dots, and the rest of the line."""
    text = without_comment(text)
    if match := _LABEL.match(text):
        label, rest = match[1] or match[2], (match.end(), len(text))
    elif match := _CLOSING_LABEL.search(text[:MAX_LINE_CHARACTERS]):
        label, rest = match[1], (0, match.start())
    else:
        return None, (0, len(text))
    return int(label) if label.isdigit() else _ROMAN.index(label.lower()) + 1, rest


def read_line(text: str, scope: Scope) -> ProofLine:
    start, end = label_of(text)[1]
    tokens = rewrite_worded_measures(
        tokenize(without_comment(text) if len(text) <= MAX_LINE_CHARACTERS else text)
    )
    tokens = _trimmed([token for token in tokens if start <= token.start < end], scope)
    if not tokens:
        raise ReadError(
            "This line states nothing. Write a statement and its reason.", (0, len(text))
        )
    if len(tokens) > 2 and (tokens[0].key, tokens[1].key) == ("given", ":"):
        return ProofLine(
            tuple(read_statement(tokens[2:], scope)), span_of(tokens[2:]), (tokens[0],)
        )
    errors = []
    for statement, rest in _splits(tokens):
        try:
            return _read(statement, rest, scope)
        except ReadError as error:
            errors.append(error)
    raise errors[0]


def _trimmed(tokens: list[Token], scope: Scope) -> list[Token]:
    """Drop the connecting words and closing marks that carry no mathematics."""
    while tokens and (tokens[-1].key in (".", ",", ";", "∎", "□") or tokens[-1].text == "QED"):
        if tokens[-1].text == "QED" and scope.knows(("Q", "E", "D")):
            break
        tokens = tokens[:-1]
    while len(tokens) > 1 and tokens[0].key in (
        "so",
        "also",
        "but",
        "now",
        "and",
        ",",
        "similarly",
    ):
        if tokens[0].text.isupper() or (tokens[0].text == "so" and tokens[1].key in "=∥⊥+/"):
            break
        tokens = tokens[1:]
    if len(tokens) > 1 and (
        tokens[0].key in ("since", "because") or tokens[0].text in ("as", "As")
    ):
        tokens = tokens[1:]  # what follows is then one of the line's statements, and is checked
    keys = [token.key for token in tokens[:8]]
    if keys[:2] == ["in", "△"] and (ends := [i for i, key in enumerate(keys) if key in ",:"]):
        return tokens[ends[0] + 1 :]
    if keys[:2] == ["construction", ":"]:
        return tokens[2:]
    return tokens


def _splits(tokens: list[Token]) -> Iterator[tuple[list[Token], list[Token]]]:
    """Where the statement may end and its support begin, likeliest first."""
    openers = [
        place
        for place, token in enumerate(tokens)
        if token.key in ("by", "because", "since", "reason", "using")
        or (token.text == "as" and place > 2 and _is_prose(tokens[place + 1 :]))
        or (token.key == "from" and _citations_only(tokens[place + 1 :], until="by"))
    ]
    openers.sort(key=lambda place: tokens[place].text == "BY" or place == 0)
    for place in openers[:4]:
        bracket = place > 0 and tokens[place - 1].key in ("(", "[", ",", ";")
        yield tokens[: place - bracket], tokens[place:]
    bracket_start = _last_bracket(tokens)
    if bracket_start and _is_prose(tokens[bracket_start:]):
        yield tokens[:bracket_start], tokens[bracket_start:]
    yield tokens, []
    # Two columns, or a reason after a comma.
    gaps = [
        place
        for place in range(2, len(tokens))
        if tokens[place].start - tokens[place - 1].end > 1 or tokens[place - 1].key in ",;-"
    ]
    for place in gaps[:6]:
        if tokens[place].kind == "word" and _is_prose(tokens[place:]):
            yield tokens[: place - (tokens[place - 1].key in ",;-")], tokens[place:]


def _last_bracket(tokens: list[Token]) -> int:
    depth = 0
    for place in range(len(tokens) - 1, 0, -1):
        depth += (tokens[place].key in (")", "]")) - (tokens[place].key in ("(", "["))
        if depth <= 0:
            is_argument = tokens[place - 1].key in (*_MEASURING, "√", "=", "+", "-")
            return place if tokens[place].key in ("(", "[") and not is_argument else 0
    return 0


def _is_prose(tokens: list[Token]) -> bool:
    words = [
        t.text for t in tokens if t.kind == "word" and t.key not in ("area", "plane", "√", "°")
    ]
    tests = ("SSS", "SAS", "ASA", "AAS", "SAA", "RHS", "HL", "AA", "SSA", "AAA", "CPCTC", "CPCT")
    is_selector = tokens[1:] and tokens[1].key in ("other", "nearer", "not", "on", "farther")
    return not is_selector and any(
        word.upper() in tests or (len(word) > 2 and not word.isupper()) for word in words
    )


def _citations_only(tokens: list[Token], until: str = "") -> bool:
    keys = [token.key for token in tokens]
    tokens = tokens[: keys.index(until)] if until in keys else tokens
    numbers = [token for token in tokens if token.kind == "number"]
    return bool(numbers) and all(t.kind == "number" or t.key in _CITING for t in tokens)


def _read(statement: list[Token], rest: list[Token], scope: Scope) -> ProofLine:
    if not statement:
        raise ReadError("Write the statement first, then “by” and the reason.", span_of(rest))
    builds = statement[0].key in _BUILDING and not scope.knows(scope.names_in(statement[0]))
    if builds or statement[0].text in ("Let", "let"):
        return read_construction(statement, scope)
    said = read_statement(statement, scope)
    if any(map(is_preference, said)):
        raise ReadError("Say nearer than what: “nearer to A than to B”.", span_of(statement))
    reason, citing = _support(rest)
    if rest and not reason and not citing:
        message = f"A reason is missing after “{rest[0].text}”."
        raise ReadError(message, span_of(rest), "unknown-reason")
    return ProofLine(
        tuple(said),
        span_of(statement),
        tuple(reason),
        tuple(_citations(citing)),
        span_of(citing) if citing else None,
    )


def _support(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """Part the reason from the citations, whichever comes first."""
    keys = [token.key for token in tokens]
    tokens = [
        token._replace(kind="number", text=str(_ROMAN.index(token.text) + 1))
        if token.text in _ROMAN and keys[place - 1] == "("
        else token
        for place, token in enumerate(tokens)
    ]
    citing: list[Token] = []
    if keys[:1] == ["from"]:
        end = keys.index("by") if "by" in keys else len(keys)
        citing, tokens = tokens[1:end], tokens[end:]
    else:
        for place, token in enumerate(tokens):
            numbers = sum(later.kind == "number" for later in tokens[place:])
            if token.key in _COMBINING and numbers > 1 and _citations_only(tokens[place + 1 :]):
                citing, tokens = tokens[place + 1 :], tokens[: place + 1]
                break
            opens = token.key in ("from", "using", "by", "(", "[", ",", "line", "step", "on", "in")
            if opens and _citations_only(tokens[place + 1 :]) and not _is_a_measure(tokens[place:]):
                citing, tokens = tokens[place + 1 :], tokens[:place]
                break
    while tokens and tokens[0].key in (
        "by",
        "because",
        "since",
        "as",
        "reason",
        "using",
        ":",
        "(",
        "[",
    ):
        tokens = tokens[1:]
    while tokens and tokens[-1].key in (")", "]", ",", "(", "["):
        tokens = tokens[:-1]
    return tokens, citing


def _is_a_measure(tokens: list[Token]) -> bool:
    """Is it "on a line 180", rather than "line 3"?"""
    return [token.text for token in tokens if token.kind == "number"] in (["180"], ["360"]) and (
        tokens[0].key != "from"
    )


def _citations(tokens: list[Token]) -> Iterator[Citation]:
    previous = 0
    for place, token in enumerate(tokens):
        if token.kind != "number":
            continue
        if not token.text.isdigit():
            raise ReadError("Cite lines by their numbers, as in “from 2, 3”.", span_of([token]))
        number = int(token.text)
        if previous and tokens[place - 1].key in ("-", "to") and number - previous <= MAX_LINES:
            yield from (Citation(n, span_of([token])) for n in range(previous + 1, number))
        yield Citation(number, span_of([token]))
        previous = number


def read_construction(tokens: list[Token], scope: Scope) -> ProofLine:
    span = span_of(tokens)
    if named_value := _new_letter(tokens, scope):
        definition = Equation(Quantity("letter", named_value[:1]), named_value[1])
        return ProofLine((definition,), span, builds=True, new_letter=named_value)
    declared = _declared(tokens, scope)
    for token in declared:
        if (name := scope.names_in(token)[0]) in scope.points:
            raise ReadError(
                f"{name} is already a point of the figure. Give the new point a new name.",
                span_of([token]),
                "reused-name",
            )
    said = read_statement(tokens, scope, building=True)
    new = tuple(name for name in points_of(*said) if name not in scope.points)
    named = [scope.names_in(token)[0] for token in declared]
    joins = all(isinstance(fact, Fact) and fact.kind == "segment" for fact in said)
    if strangers := [name for name in new if joins or (named and name not in named)]:
        raise unknown_point(strangers[0], tokens, scope)
    if named and not new:
        raise ReadError(
            f"Say where {named[0]} is, as in “Let {named[0]} be the midpoint of AB”.", span
        )
    if not new and not joins:
        raise ReadError(
            "A construction adds a new point, and every point here is already in the figure. "
            "To state a fact, write it with its reason.",
            span,
            "reused-name",
        )
    keys = [token.key for token in tokens]
    is_any_point = "such" in keys and any(
        pair in pairwise(keys) for pair in (("a", "point"), ("any", "point"))
    )
    return ProofLine(
        tuple(said), span, builds=True, new_points=tuple(named) or new, is_any_point=is_any_point
    )


def _declared(tokens: list[Token], scope: Scope) -> list[Token]:
    """The names in "Let M and N be …"."""
    names: list[Token] = []
    for token in tokens[1:] if tokens[0].key == "let" else ():
        if token.key == "is":
            return names
        if len(scope.names_in(token)) == 1:
            names.append(token)
        elif token.key not in (",", "and", "point", "the"):
            break
    return []


def _new_letter(tokens: list[Token], scope: Scope) -> tuple[str, Expression] | None:
    body = tokens[1 : len(tokens) - (tokens[-1].key == "°")]
    if len(body) < 3 or any(token.key == "∩" for token in body):
        return None
    for name, sign, rest in ((body[0], body[1], body[2:]), (body[-1], body[-2], body[:-2])):
        is_letter = name.kind == "word" and len(name.text) == 1 and name.text.islower()
        if is_letter and sign.key == "=" and not any(t.key in ("=", "is") for t in rest):
            if name.text in scope.letters:
                message = f"{name.text} already has a meaning. Choose another letter."
                raise ReadError(message, span_of([name]), "reused-name")
            expression = read_expression(rest, replace(scope, stating_givens=False))
            check_names([expression], rest, scope)
            if is_directed(expression):
                raise ReadError("A letter cannot stand for a directed angle.", span_of(rest))
            return name.text, expression
    return None


Line = ProofLine  # FORWARD
