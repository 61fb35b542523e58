"""Reads a line of a proof in geometry: statements with their reason, or else a construction."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from geometry_core.documents.line_parts import (
    ROMAN_NUMERALS,
    Citation,
    LineSplit,
    candidate_splits,
    read_citations,
    split_support,
)
from geometry_core.documents.proof_file import without_comment
from geometry_core.expressions.scanner import Token, span_of
from geometry_core.geometry.reading.equations import read_expression
from geometry_core.geometry.reading.line_style import drop_filler, drop_labels, line_style
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.spatial_quantities import rewrite_worded_measures
from geometry_core.geometry.reading.statement_reader import (
    check_names,
    read_statement,
    unknown_point,
)
from geometry_core.geometry.reading.tokens import tokenize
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
from geometry_core.protocol.limits import MAX_LINE_CHARACTERS

_CONSTRUCTION_VERBS = "let draw construct extend join connect drop take mark".split()


class VariableDefinition(NamedTuple):
    """As in "Let x = ∠ABC"."""

    name: str
    value: Expression


@dataclass(frozen=True)
class ProofLine:
    statements: tuple[Statement, ...]
    span: Span  # of the statements
    reason: tuple[Token, ...] = ()
    cites: tuple[Citation, ...] = ()
    cites_span: Span | None = None
    builds: bool = False  # whether it is a construction, whose statements are its definition
    new_points: Points = ()
    is_any_point: bool = False  # "a point on BC such that …", rather than "the point"
    new_letter: VariableDefinition | None = None


def read_line(text: str, scope: Scope) -> ProofLine:
    """Read a line such as "3. So AB = AC by base angles from 1".

    The ways to part it into a statement and a reason are tried in turn. If none can be read, the
    `ReadError` of the likeliest is raised. The reason is returned as tokens, and not looked up.
    """
    # A comment counts towards the limit on length, which `tokenize` enforces.
    tokens = tokenize(without_comment(text) if len(text) <= MAX_LINE_CHARACTERS else text)
    style = line_style(scope)
    tokens = drop_filler(drop_labels(rewrite_worded_measures(tokens), text), style)
    if not tokens:
        message = "This line states nothing. Write a statement and its reason."
        raise ReadError(message, (0, len(text)))
    if len(tokens) > 2 and tokens[0].key == "given" and tokens[1].key == ":":
        statements = tuple(read_statement(tokens[2:], scope))
        return ProofLine(statements, span_of(tokens[2:]), reason=(tokens[0],))
    errors = []
    for split in candidate_splits(tokens, style):
        try:
            return _read_split(split, scope)
        except ReadError as error:
            errors.append(error)
    raise errors[0]


def _read_split(split: LineSplit[Token], scope: Scope) -> ProofLine:
    """Read the line as parted in this way, or raise `ReadError`."""
    if not split.statement:
        message = "Write the statement first, then “by” and the reason."
        raise ReadError(message, span_of(split.support))
    if _is_construction_verb(split.statement[0], scope):
        _check_says_no_more(split, scope)
        return read_construction(split.statement, scope)
    if _continues_statement(split.support):
        raise ReadError("Put “by” in front of the reason.", span_of(split.support))
    span = span_of(split.statement)
    statements = read_statement(split.statement, scope)
    if any(map(is_preference, statements)):
        raise ReadError("Say nearer than what: “nearer to A than to B”.", span)
    support = split_support(_convert_roman_numerals(split.support))
    if split.support and not support.reason and not support.citing:
        message = f"A reason is missing after “{split.support[0].text}”."
        raise ReadError(message, span_of(split.support), "unknown-reason")
    return ProofLine(
        tuple(statements),
        span,
        reason=tuple(support.reason),
        cites=tuple(read_citations(support.citing)),
        cites_span=span_of(support.citing) if support.citing else None,
    )


def _continues_statement(support: list[Token]) -> bool:
    """Whether a second column opens with a further claim, which as a reason would go unchecked."""
    keys = [token.key for token in support[:2]]
    return keys[:1] == ["and"] or (keys[1:] == ["="] and support[0].text.isupper())


def _check_says_no_more(split: LineSplit[Token], scope: Scope) -> None:
    """A construction needs no reason. What follows one must not hold a further condition."""
    if not split.support:
        return
    first = split.support[0]
    is_marked = first.key in (*line_style(scope).reason_words, "(", "[")
    is_second_column = first.start - split.statement[-1].end > 2
    names_points = any(
        token.text.isupper() and scope.knows(scope.names_in(token)) and token.text != "A"
        for token in split.support
    )
    has_comparison = any(token.key in ("=", "<", ">") for token in split.support)
    if names_points or has_comparison or not (is_marked or is_second_column):
        message = "This cannot be part of a construction. State it on a line of its own."
        raise ReadError(message, span_of(split.support))


def _is_construction_verb(token: Token, scope: Scope) -> bool:
    """A verb such as "drop" is none where D, R, O and P are points, but "Let" always is."""
    if token.text in ("Let", "let"):
        return True
    return token.key in _CONSTRUCTION_VERBS and not scope.knows(scope.names_in(token))


def _convert_roman_numerals(tokens: list[Token]) -> list[Token]:
    """Make the "ii" of "(ii)" the number 2."""
    converted = tokens[:1]
    for previous, token in pairwise(tokens):
        if previous.key == "(" and token.text in ROMAN_NUMERALS:
            token = token._replace(kind="number", text=str(ROMAN_NUMERALS[token.text]))
        converted.append(token)
    return converted


def read_construction(tokens: list[Token], scope: Scope) -> ProofLine:
    """Read a line that adds points, joins old ones, or defines a variable. Raises `ReadError`."""
    span = span_of(tokens)
    if variable := _read_variable_definition(tokens, scope):
        definition = Equation(Quantity("letter", (variable.name,)), variable.value)
        return ProofLine((definition,), span, builds=True, new_letter=variable)
    declared = _declared_points(tokens, scope)
    statements = read_statement(tokens, scope, building=True)
    new_points = tuple(name for name in points_of(*statements) if name not in scope.points)
    only_joins = all(isinstance(each, Fact) and each.kind == "segment" for each in statements)
    for name in new_points:
        if only_joins or (declared and name not in declared):
            raise unknown_point(name, tokens, scope)
    if declared and not new_points:
        name = declared[0]
        raise ReadError(f"Say where {name} is, as in “Let {name} be the midpoint of AB”.", span)
    if not new_points and not only_joins:
        raise ReadError(
            "A construction adds a new point, and every point here is already in the figure. "
            "To state a fact, write it with its reason.",
            span,
            "reused-name",
        )
    keys = [token.key for token in tokens]
    has_indefinite_article = not {("a", "point"), ("any", "point")}.isdisjoint(pairwise(keys))
    return ProofLine(
        tuple(statements),
        span,
        builds=True,
        new_points=declared or new_points,
        is_any_point=has_indefinite_article and "such" in keys,
    )


def _declared_points(tokens: list[Token], scope: Scope) -> Points:
    """The M and N of "Let M and N be …". Raises `ReadError` if one is a point already."""
    keys = [token.key for token in tokens]
    if keys[0] != "let" or "is" not in keys:
        return ()
    declared = []
    for token in tokens[1 : keys.index("is")]:
        if len(scope.names_in(token)) == 1:
            declared.append(token)
        elif token.key not in (",", "and", "point", "the"):
            return ()
    names = tuple(scope.names_in(token)[0] for token in declared)
    for name, token in zip(names, declared, strict=True):
        if name in scope.points:
            message = f"{name} is already a point of the figure. Give the new point a new name."
            raise ReadError(message, token.span, "reused-name")
    return names


def _read_variable_definition(tokens: list[Token], scope: Scope) -> VariableDefinition | None:
    """Read "Let x = ∠ABC" or "Let ∠ABC = x°", or return None if the line is of another kind."""
    body = tokens[1:-1] if tokens[-1].key == "°" else tokens[1:]
    # "Let p = AB ∩ CD" makes a point.
    if len(body) < 3 or any(token.key == "∩" for token in body):
        return None
    for name, sign, value in ((body[0], body[1], body[2:]), (body[-1], body[-2], body[:-2])):
        is_variable = name.kind == "word" and len(name.text) == 1 and name.text.islower()
        if not is_variable or sign.key != "=" or any(t.key in ("=", "is") for t in value):
            continue
        if name.text in scope.letters:
            message = f"{name.text} already has a meaning. Choose another letter."
            raise ReadError(message, name.span, "reused-name")
        expression = read_expression(value, replace(scope, stating_givens=False))
        check_names([expression], value, scope)
        if is_directed(expression):
            raise ReadError("A letter cannot stand for a directed angle.", span_of(value))
        return VariableDefinition(name.text, expression)
    return None
