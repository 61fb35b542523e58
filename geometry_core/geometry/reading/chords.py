"""What a line says by calling a segment a chord in passing, as in "chords AB and CD meet at E"."""

from geometry_core.expressions.scanner import Token, span_of
from geometry_core.geometry.reading import circles
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import SHORT_WORDS
from geometry_core.geometry.terms.statements import Points, Statement
from geometry_core.protocol.errors import ReadError


def place_chords(tokens: list[Token], scope: Scope) -> list[Statement]:
    """For a given: the statements that put its chords on the only circle. Raises `ReadError`."""
    ends = tuple(dict.fromkeys(end for chord in _unplaced_chords(tokens, scope) for end in chord))
    if not ends:
        return []
    if not scope.circles or sum(bool(circle.points) for circle in scope.circles) > 1:
        raise ReadError(
            "Say on which circle each chord is: “AB is a chord of the circle with centre O”.",
            span_of(tokens),
            "ambiguous",
        )
    return circles.on_circle(circles.only_circle(scope), ends)


def check_chords(tokens: list[Token], scope: Scope) -> None:
    """For any other line: raise `ReadError` unless its chords are known to be chords."""
    if unplaced := _unplaced_chords(tokens, scope):
        name = "".join(unplaced[0])
        message = f"{name} is not known to be a chord of a circle. Write just {name}."
        raise ReadError(message, span_of(tokens))


def _unplaced_chords(tokens: list[Token], scope: Scope) -> list[Points]:
    """The segments that are called chords, and whose ends are not on one known circle."""
    chords = []
    for index, noun in enumerate(tokens):
        if noun.key != "chord":
            continue
        for token in tokens[index + 1 :]:
            if token.key in (",", "and") and noun.text.lower() == "chords":
                continue
            ends = scope.names_in(token)
            if len(ends) != 2 or token.text in SHORT_WORDS:
                break
            chords.append(ends)
    return [
        ends for ends in chords if not any(set(ends) <= set(each.points) for each in scope.circles)
    ]
