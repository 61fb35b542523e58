"""Reads one statement, and explains what stands in the way when it cannot."""

import difflib
from contextlib import suppress
from dataclasses import replace

from geometry_core.geometry.reading.phrase_matcher import NoReading
from geometry_core.geometry.reading.scope import Circle, Scope
from geometry_core.geometry.reading.tokens import Token, span_of, tokenize, word_key
from geometry_core.geometry.reading.vocabulary import GRAMMAR
from geometry_core.geometry.terms.kinds import is_preference
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Expression, Fact, Statement, points_of
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import listed, quote

_STATEMENTS = (
    "AB = CD",
    "∠ABC = 50°",
    "AB ∥ CD",
    "AB ⊥ CD",
    "△ABC ≅ △DEF",
    "△ABC ~ △DEF",
    "M is the midpoint of BC",
    "D lies on segment BC",
    "B is between A and C",
    "AC and BD meet at E",
    "AD bisects ∠BAC",
    "ABCD is a parallelogram",
    "△ABC is isosceles",
    "D is the foot of the perpendicular from A to BC",
    "A, B, C lie on a circle with centre O",
    "PT is tangent to the circle with centre O at T",
    "AB is a diameter of the circle with centre O",
    "A, B, C are collinear",
    "A, B, C, D are concyclic",
    "H is the orthocentre of △ABC",
    "∠ABC and ∠CBD are supplementary",
    "AB ⊥ plane CDE",
    "plane ABC ∥ plane DEF",
    "ABCDEFGH is a cube",
)
_CONSTRUCTIONS = (
    "Let M be the midpoint of BC",
    "Let D be the foot of the perpendicular from A to BC",
    "Let E be the point where AC and BD meet",
    "Let D be the reflection of A in BC",
    "Let O be the circumcentre of △ABC",
    "Let D be a point on the line through A parallel to BC",
    "Let D be the point where the bisector of ∠BAC meets BC",
    "Let D be the point on ray AB such that AD = AC",
    "Let D be the point where AO meets the circle with centre O, other than A",
    "Extend AM to D so that MD = AM",
    "Join AC",
)
_MOST_CLAUSES = 24
_FEWEST = {"collinear": 3, "concyclic": 3, "coplanar": 3, "radii": 2}


def read_statement(tokens: list[Token], scope: Scope, building: bool = False) -> list[Statement]:
    """Read a statement or, when `building`, a construction, in which points may be new."""
    tokens = [t for t in tokens if t.key != "the" or (t.text == "THE" and scope.knows(("T", "H")))]
    if not tokens:
        raise ReadError("A statement is missing, such as AB = CD.", (0, 1))
    if sum(token.kind == "word" or token.key in ",;" for token in tokens) > 40 and (
        sum(token.key in (",", ";", "and", "with", "where") for token in tokens) > _MOST_CLAUSES * 3
    ):
        raise ReadError("Too much is said at once. Use several lines.", span_of(tokens), "limit")
    try:
        said: list[Statement] = GRAMMAR.read(
            "construction" if building else "statement", tokens, scope
        )
    except NoReading as failure:
        raise _nearest_form(tokens, failure.rest, building) from None
    check_names(said, tokens, replace(scope, stating_givens=True) if building else scope)
    return list(dict.fromkeys(said))


def declared_circle(tokens: list[Token], scope: Scope) -> tuple[Circle, list[Token]] | None:
    """A given may only introduce a circle, as "circle O" or "in circle O, …". Also the rest."""
    if "circle" not in [token.key for token in tokens[:3]]:
        return None
    with suppress(ReadError):
        read_statement(tokens, scope)
        return None
    words = [token for token in tokens if token.key != "the"]
    cuts = [place for place, token in enumerate(words[:9]) if token.key in (",", ":", "with")]
    for cut in (len(words), *reversed(cuts)):
        with suppress(NoReading):
            return Circle(GRAMMAR.read("declaration", words[:cut], scope), ()), words[cut + 1 :]
    return None


def check_names(
    said: list[Statement] | list[Expression], tokens: list[Token], scope: Scope
) -> None:
    for name in () if scope.stating_givens else points_of(*said):
        if name not in scope.points:
            raise unknown_point(name, tokens, scope)
    for statement in said:
        if isinstance(statement, Fact):
            fewest = _FEWEST.get(statement.kind, 3 if statement.kind == "noncollinear" else 0)
            too_many = statement.kind == "noncollinear" and len(statement.points) > 3
            if len(statement.points) < fewest or too_many:
                raise ReadError("Name three points here.", span_of(tokens))
            if is_preference(statement):
                continue
        for first, second in pairs_apart(statement):
            if first == second:
                message = f"{first} is used twice where two different points are needed."
                raise ReadError(message, span_of_point(first, tokens, scope))


def unknown_point(name: str, tokens: list[Token], scope: Scope) -> ReadError:
    return ReadError(
        f"There is no point {name} in the figure, whose points are {listed(sorted(scope.points))}. "
        f"To add one, write a line such as “Let {name} be the midpoint of …”.",
        span_of_point(name, tokens, scope),
        "unknown-point",
    )


def span_of_point(name: str, tokens: list[Token], scope: Scope) -> Span:
    naming = [token for token in tokens if name in scope.names_in(token)]
    naming.sort(key=lambda t: (not t.text.isupper(), t.key in GRAMMAR.keywords))
    return span_of(naming[:1] or tokens)


def _outline(tokens: list[Token]) -> list[str]:
    return [token.key if token.key in GRAMMAR.keywords else "·" for token in tokens]


def _nearest_form(tokens: list[Token], rest: list[Token], building: bool) -> ReadError:
    for token in tokens:
        if token.kind == "word" and len(token.text) > 4 and token.key not in GRAMMAR.keywords:
            words = {w for form in _STATEMENTS + _CONSTRUCTIONS for w in form.lower().split()}
            words |= {"triangle", "angle", "congruent", "similar", *GRAMMAR.keywords}
            near = difflib.get_close_matches(token.text.lower(), sorted(words), 1, 0.8)
            if near and word_key(near[0]) != token.key:
                message = f"{quote(token.text)} is not a known word. Did you mean “{near[0]}”?"
                return ReadError(message, span_of([token]))
    outline = _outline(tokens)
    nearest = max(
        _CONSTRUCTIONS if building else _STATEMENTS,
        key=lambda form: difflib.SequenceMatcher(None, outline, _outline(tokenize(form))).ratio(),
    )
    return ReadError(
        f"This cannot be read from {quote(rest[0].text)} on. "
        f"The nearest form that can is “{nearest}”.",
        span_of(rest),
    )
