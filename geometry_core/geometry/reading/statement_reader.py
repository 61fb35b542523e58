"""Reads one statement, and explains what stands in the way when it cannot."""

import difflib
from contextlib import suppress
from dataclasses import replace

from geometry_core.expressions.scanner import Token, span_of
from geometry_core.geometry.reading.chords import check_chords
from geometry_core.geometry.reading.phrase_matcher import NoReading
from geometry_core.geometry.reading.scope import KnownCircle, Scope
from geometry_core.geometry.reading.tokens import tokenize, word_key
from geometry_core.geometry.reading.vocabulary.grammar import GRAMMAR
from geometry_core.geometry.terms.kinds import is_preference
from geometry_core.geometry.terms.parts import pairs_apart
from geometry_core.geometry.terms.statements import Expression, Fact, Statement, points_of
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import listed, quote

# A line that cannot be read is shown the nearest of these.
_EXAMPLE_STATEMENTS = (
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
_EXAMPLE_CONSTRUCTIONS = (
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
# A line that passes both limits is refused before the grammar recurses through its clauses.
_MAX_SEPARATORS = 72
_MAX_WORDS = 40
_MIN_POINTS = {"collinear": 3, "noncollinear": 3, "concyclic": 3, "coplanar": 3, "radii": 2}


def read_statement(tokens: list[Token], scope: Scope, building: bool = False) -> list[Statement]:
    """Read a statement or, when `building`, a construction, in which points may be new.

    One sentence may make several statements. Raises `ReadError`.
    """
    # The article says nothing, but THE may be three points.
    tokens = [t for t in tokens if t.key != "the" or (t.text == "THE" and scope.knows(("T", "H")))]
    if not tokens:
        raise ReadError("A statement is missing, such as AB = CD.", (0, 1))
    separators = sum(token.key in (",", ";", "and", "with", "where") for token in tokens)
    words = sum(token.kind == "word" or token.key in ",;" for token in tokens)
    if separators > _MAX_SEPARATORS and words > _MAX_WORDS:
        raise ReadError("Too much is said at once. Use several lines.", span_of(tokens), "limit")
    try:
        statements: list[Statement] = GRAMMAR.read(
            "construction" if building else "statement", tokens, scope
        )
    except NoReading as failure:
        raise _explain_failure(tokens, failure.rest, building) from None
    check_names(statements, tokens, replace(scope, stating_givens=True) if building else scope)
    if not scope.stating_givens:
        check_chords(tokens, scope)
    return list(dict.fromkeys(statements))


def declared_circle(tokens: list[Token], scope: Scope) -> tuple[KnownCircle, list[Token]] | None:
    """The circle that a given introduces, as "circle O" or "in circle O, …" do, and the other
    tokens.

    None if it introduces none, or is a statement as it stands.
    """
    if "circle" not in [token.key for token in tokens[:3]]:
        return None
    with suppress(ReadError):
        read_statement(tokens, scope)
        return None
    words = [token for token in tokens if token.key != "the"]
    cuts = [index for index, token in enumerate(words[:9]) if token.key in (",", ":", "with")]
    for cut in (len(words), *reversed(cuts)):
        with suppress(NoReading):
            return KnownCircle(GRAMMAR.read("declaration", words[:cut], scope), ()), words[
                cut + 1 :
            ]
    return None


def check_names(
    terms: list[Statement] | list[Expression], tokens: list[Token], scope: Scope
) -> None:
    """Raise `ReadError` for an unknown point, a wrong number of points, or a repeated point."""
    if not scope.stating_givens:
        for name in points_of(*terms):
            if name not in scope.points:
                raise unknown_point(name, tokens, scope)
    for term in terms:
        if isinstance(term, Fact):
            too_few = len(term.points) < _MIN_POINTS.get(term.kind, 0)
            too_many = term.kind == "noncollinear" and len(term.points) > 3
            if too_few or too_many:
                raise ReadError("Name three points here.", span_of(tokens))
            if is_preference(term):
                continue
        for first, second in pairs_apart(term):
            if first == second:
                message = f"{first} is used twice where two different points are needed."
                raise ReadError(message, _span_of_point(first, tokens, scope))


def unknown_point(name: str, tokens: list[Token], scope: Scope) -> ReadError:
    return ReadError(
        f"There is no point {name} in the figure, whose points are {listed(sorted(scope.points))}. "
        f"To add one, write a line such as “Let {name} be the midpoint of …”.",
        _span_of_point(name, tokens, scope),
        "unknown-point",
    )


def _span_of_point(name: str, tokens: list[Token], scope: Scope) -> Span:
    """Where the point is most plainly named: in capitals, and not in a word of English."""
    naming = [token for token in tokens if name in scope.names_in(token)]
    naming.sort(key=lambda t: (not t.text.isupper(), t.key in GRAMMAR.keywords))
    return span_of(naming[:1] or tokens)


def _keywords_of(tokens: list[Token]) -> list[str]:
    """The line's skeleton: its keywords, with a dot for every other token."""
    return [token.key if token.key in GRAMMAR.keywords else "·" for token in tokens]


def _explain_failure(tokens: list[Token], rest: list[Token], building: bool) -> ReadError:
    """Point out a misspelt word, or else the example that is most like the line.

    `rest` starts at the first token that no phrase could get past.
    """
    for token in tokens:
        if token.kind == "word" and len(token.text) > 4 and token.key not in GRAMMAR.keywords:
            words = {
                w
                for form in _EXAMPLE_STATEMENTS + _EXAMPLE_CONSTRUCTIONS
                for w in form.lower().split()
            }
            words |= {"triangle", "angle", "congruent", "similar", *GRAMMAR.keywords}
            near = difflib.get_close_matches(token.text.lower(), sorted(words), 1, 0.8)
            if near and word_key(near[0]) != token.key:
                message = f"{quote(token.text)} is not a known word. Did you mean “{near[0]}”?"
                return ReadError(message, span_of([token]))
    outline = _keywords_of(tokens)
    nearest = max(
        _EXAMPLE_CONSTRUCTIONS if building else _EXAMPLE_STATEMENTS,
        key=lambda form: difflib.SequenceMatcher(
            None, outline, _keywords_of(tokenize(form))
        ).ratio(),
    )
    return ReadError(
        f"This cannot be read from {quote(rest[0].text)} on. "
        f"The nearest form that can is “{nearest}”.",
        span_of(rest),
    )
