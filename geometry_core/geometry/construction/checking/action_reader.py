"""Reads a line that draws curves or marks points, such as "Draw line AB"."""

import re
from dataclasses import dataclass, field, replace

from geometry_core.documents.proof_file import without_comment
from geometry_core.expressions.scanner import Token, span_of
from geometry_core.geometry.construction.curves import GENERIC_POINT, Curve, curves_through
from geometry_core.geometry.construction.state import ConstructionState
from geometry_core.geometry.deduction.checking.definitions import conditions_by_point
from geometry_core.geometry.reading.line_style import drop_filler, drop_labels, line_style
from geometry_core.geometry.reading.phrase_matcher import NoReading
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.proof_lines import read_construction
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.statement_reader import check_names
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.reading.vocabulary.grammar import GRAMMAR
from geometry_core.geometry.terms.statements import Atom, points_of
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_LINES
from geometry_core.protocol.phrasing import listed

# Stands for the point of "Mark the midpoint of AB" until a name is chosen for it.
UNNAMED_POINT = "Z999"

_NUMBER = r"\s*([-−]?\d{1,9}(?:\.\d{1,20})?)\s*"
_NEAR_COORDINATES = re.compile(rf"(?i),?\s*\b(?:near|at)\s*\({_NUMBER},{_NUMBER}\)")
_CURVE_NAME = re.compile(r"[cl]\d{1,3}")
_DRAWING_VERBS = ("draw", "join", "connect", "construct", "rule")
_MARKING_VERBS = ("mark", "take", "choose")
_ACTION_VERBS = (*_DRAWING_VERBS, *_MARKING_VERBS, "let", "extend", "drop")


@dataclass(frozen=True)
class Action:
    """What a line asks for: either some curves to draw, or some points to mark."""

    curves: tuple[Curve, ...] = ()
    points: dict[str, tuple[Atom, ...]] = field(default_factory=dict)  # each with its conditions
    near: complex | None = None  # where the student clicked


def read_action(state: ConstructionState, text: str) -> Action | None:
    """The action, or None if the line does not start with a verb. May raise `ReadError`."""
    scope = state.proof.scope
    tokens, near = _tokenize_action(text, scope)
    if not tokens or tokens[0].key not in _ACTION_VERBS:
        return None
    verb = tokens[0]
    if verb.text.isupper() and scope.knows(scope.names_in(verb)):
        return None  # "DRAW" names a quadrilateral if the figure has those four points.
    if state.proof.line_count > MAX_LINES:
        message = f"A construction may have {MAX_LINES} lines at most."
        raise ReadError(message, span_of(tokens), mistake="limit")
    if verb.key in _DRAWING_VERBS and (curve := _read_curve(state, tokens[1:])):
        return Action(curves=(curve,))
    line = read_construction(_as_definition(state, tokens), scope)
    if line.new_letter:
        raise ReadError("A construction has no use for letters.", line.span)
    if not line.new_points:
        return Action(curves=tuple(Curve.line(*points_of(segment)) for segment in line.statements))
    conditions, unrelated = conditions_by_point(line)
    if unrelated:
        message = f"A construction cannot assume “{write(unrelated[0])}”."
        raise ReadError(message, line.span, mistake="construction-assumes")
    return Action(points=conditions, near=near)


def _tokenize_action(text: str, scope: Scope) -> tuple[list[Token], complex | None]:
    """The words of the line that say something, and the coordinates of any "near (1, 2)"."""
    text = without_comment(text)
    near = None
    if match := _NEAR_COORDINATES.search(text):
        x, y = (float(number.replace("−", "-")) for number in match.groups())
        near = complex(x, y)
        # Spaces keep the offsets of the later words, which errors point at.
        text = text[: match.start()] + " " * len(match[0]) + text[match.end() :]
    return drop_filler(drop_labels(tokenize(text), text), line_style(scope)), near


def _as_definition(state: ConstructionState, tokens: list[Token]) -> list[Token]:
    """Reword the line as a proof would define a point: with a name, and no names of curves."""
    words = [word for token in tokens for word in _expand_curve_name(state, token)]
    verb = tokens[0]
    may_omit_name = verb.key in (*_MARKING_VERBS, *_DRAWING_VERBS)
    if may_omit_name and len(words) > 1 and _omits_name(words[1:4]):
        words = [*_tokens_at(verb, f"Let {UNNAMED_POINT} be"), *words[1:]]
    if words[-1].key == "point" and words[-2].key in ("a", "any"):
        # A point enters the figure only through a fact about it.
        words += _tokens_at(words[-1], f"other than {state.figure.points[0]}")
    return words


def _omits_name(words: list[Token]) -> bool:
    """True for the words after "Mark" in "Mark the midpoint of AB", not in "Mark the point C"."""
    if _is_point_name(words[0]):
        return False
    nouns = [word.key for word in words if word.key not in ("the", "a", "any")]
    return not (nouns[:1] == ["point"] and any(map(_is_point_name, words)))


def _is_point_name(token: Token) -> bool:
    return len(token.text.rstrip("0123456789'")) == 1 and token.text.isupper()


def _is_curve_name(state: ConstructionState, token: Token) -> bool:
    return bool(_CURVE_NAME.fullmatch(token.text)) and token.text.upper() not in state.figure.index


def _tokens_at(original: Token, text: str) -> list[Token]:
    """The tokens of the text, each with the span of the token that they stand in for."""
    return [word._replace(start=original.start, end=original.end) for word in tokenize(text)]


def _expand_curve_name(state: ConstructionState, token: Token) -> list[Token]:
    """Replace "c1" by that curve's description. Any other token stays."""
    for curve in state.curves:
        if curve.name == token.text:
            return _tokens_at(token, curve.description)
    if not _is_curve_name(state, token):
        return [token]
    message = f"Nothing is called {token.text}."
    if names := listed(curve.name for curve in state.curves if curve.name):
        message += f" You have drawn {names}."
    raise ReadError(message, span_of([token]), mistake="unknown-point")


def _read_curve(state: ConstructionState, tokens: list[Token]) -> Curve | None:
    """The one curve that the words describe, or None if they are no phrase for a curve."""
    name, tokens = _split_off_curve_name(state, tokens)
    scope = state.proof.scope
    try:
        phrase = GRAMMAR.read("curve", [token for token in tokens if token.key != "the"], scope)
        conditions = phrase(GENERIC_POINT)
    except NoReading:
        return None
    check_names(conditions, tokens, replace(scope, points=(*state.figure.points, GENERIC_POINT)))
    curves = [curve for atom in conditions for curve in curves_through(GENERIC_POINT, atom) or ()]
    if len(curves) != 1:
        message = (
            "Give a circle's centre and a point of it, or its radius, as in “the circle with "
            "centre A through B”. Give a line by two points."
        )
        raise ReadError(message, span_of(tokens))
    return replace(curves[0], name=name)


def _split_off_curve_name(state: ConstructionState, tokens: list[Token]) -> tuple[str, list[Token]]:
    """The name in "c1, the circle …" or "the circle c1 with …", if any, and the other words."""
    for index, token in enumerate(tokens[:3]):
        rest = tokens[index + 1 :]
        if rest and _is_curve_name(state, token):
            if any(curve.name == token.text for curve in state.curves):
                message = f"{token.text} is drawn already."
                raise ReadError(message, span_of([token]), mistake="reused-name")
            if rest[0].key in (",", ":", "=", "as"):
                rest = rest[1:]
            return token.text, tokens[:index] + rest
    return "", tokens
