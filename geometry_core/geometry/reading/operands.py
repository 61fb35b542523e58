"""Finds the operands among the tokens of an equation: AB, ∠ABC, area(ABC), 3.5 cm.

An operand may take several tokens, as "the area of triangle ABC" does, and what it means depends on
the figure. Each becomes one token of the kind "operand", and the operators between them get the
kinds that the shared parser knows. Whatever geometry cannot judge, such as sin or ≤, is refused
here.
"""

from fractions import Fraction
from typing import NamedTuple

from geometry_core.expressions.scanner import Token
from geometry_core.expressions.tree import Num, total
from geometry_core.geometry.reading import spatial_quantities
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import SHORT_WORDS, has_capital_names
from geometry_core.geometry.terms.kinds import sides
from geometry_core.geometry.terms.statements import (
    Expression,
    Points,
    Quantity,
    angle,
    degrees,
    is_directed,
    length,
)
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import quote

# These tables hold the keys of tokens, which are stems: "inche" is "inches".
RELATIONS = {"=": "=", "≅": "=", "is": "=", "<": "<", ">": ">"}
UNSUPPORTED_RELATIONS = ("≤", "≥", "≠", "≈")
UNITS = ("mm", "cm", "m", "km", "ft", "inch", "inche", "unit")
_OPERATOR_KINDS = {
    **RELATIONS,
    **{sign: sign for sign in "+-*/():^°√"},
    **{".": "*", "[": "(", "]": ")"},
}
_SHAPES = ("△", "quadrilateral", "parallelogram", "rectangle", "rhombu", "square", "trapezoid")
_NOUNS = ("segment", "side", "length", "measure", "size", "chord", "line")
_MULTIPLES = {"twice": Fraction(2), "half": Fraction(1, 2)}
_SPATIAL_SIGNS = {"∠": "∠", "<": "∠", "d": "d", "dist": "d", "distance": "d"}
_MAX_CORNERS = 8


class GroupedTokens(NamedTuple):
    tokens: list[Token]
    operands: dict[Token, Expression]  # the value of each token of the kind "operand"


def group_operands(tokens: list[Token], scope: Scope) -> GroupedTokens:
    """Prepare one or more tokens for the parser. Raises `ReadError` at one that has no place."""
    return _OperandReader(tokens, scope).read_all()


class _OperandReader:
    """Reads from left to right. A method that is given a token is called just after that token."""

    def __init__(self, tokens: list[Token], scope: Scope) -> None:
        self._tokens = tokens
        self._scope = scope
        self._position = 0
        self._end = Token("end", "", "", tokens[-1].end, tokens[-1].end)
        self._grouped: list[Token] = []

    def read_all(self) -> GroupedTokens:
        operands: dict[Token, Expression] = {}
        while self._position < len(self._tokens):
            first = self._position
            token = self._peek()
            self._position += 1
            item = self._read_item(token)
            span = self._span_since(token)
            if isinstance(item, str):
                self._add_operator(item, span)
            elif item is not None:
                text = "".join(used.text for used in self._tokens[first : self._position])
                self._grouped.append(Token("operand", text, text, *span))
                operands[self._grouped[-1]] = item
        return GroupedTokens(self._grouped, operands)

    def _add_operator(self, key: str, span: Span) -> None:
        # AB(2) is a product, though AB 2 is refused as a likely mistake for AB².
        opens_lone_number = key == "(" and self._peek().kind == "number" and self._at(")", ahead=1)
        if opens_lone_number and self._follows_operand():
            is_set_off = span[0] > self._grouped[-1].end
            if is_set_off and self._peek(2) is self._end and self._peek().text.isdigit():
                raise _label_or_number(self._peek())
            self._grouped.append(Token("*", "*", "*", *span))
        self._grouped.append(Token(_OPERATOR_KINDS[key], key, key, *span))

    def _peek(self, ahead: int = 0) -> Token:
        index = self._position + ahead
        return self._tokens[index] if index < len(self._tokens) else self._end

    def _at(self, *keys: str, ahead: int = 0) -> bool:
        return self._peek(ahead).key in keys

    def _skip_one(self, *keys: str) -> None:
        if self._at(*keys):
            self._position += 1

    def _skip_all(self, *keys: str) -> bool:
        """Pass any number of tokens with these keys, and say whether there was one."""
        start = self._position
        while self._at(*keys):
            self._position += 1
        return self._position > start

    def _span_since(self, first: Token) -> Span:
        return first.start, self._peek(-1).end

    def _follows_operand(self) -> bool:
        return bool(self._grouped) and self._grouped[-1].kind in ("operand", ")", "°")

    def _read_item(self, token: Token) -> Expression | str | None:
        """An operand, the key of an operator, or None for a word that adds nothing."""
        key = token.key
        if token.kind == "number":
            return self._number(token)
        if key == "m" and self._is_measure_prefix():
            return None
        if token.text == "or" and self._follows_operand():
            message = "A line states one thing, without “or”. Say which value it is, and why."
            raise ReadError(message, token.span)
        if measurement := self._measurement(token):
            return measurement
        if key == "is" and (self._at("=", "≅", "greater", "less") or not self._grouped):
            return None
        if key in ("greater", "less") and self._skip_all("than"):
            return ">" if key == "greater" else "<"
        if key == "x" and self._is_times_sign():
            return "*"
        if key in _OPERATOR_KINDS:
            return key
        if key == "|":
            return self._between_bars(token)
        if self._adds_nothing(token):
            return None
        if key in _MULTIPLES:
            return Num(_MULTIPLES[key])
        if key == "π":
            return degrees(180)
        return self._variable_or_spaced_length(token)

    def _measurement(self, token: Token) -> Expression | None:
        """The length, angle, area or volume that starts with this token, if one does."""
        key = token.key
        if key == "dihedral" or (key in _SPATIAL_SIGNS and self._at_argument_list()):
            return self._spatial_quantity(token)
        if key in ("volume", "vol") or (token.text == "V" and self._at("(", "_")):
            return self._volume(token)
        if key in ("∠", "mangle") or (key == "<" and self._is_angle_sign()):
            return self._angle(token)
        if key == "∡" or (key == "directed" and self._skip_all("∠", "<", "∡")):
            return self._directed_angle(token)
        if key == "reflex" and self._skip_all("∠", "<"):
            return degrees(360) - self._angle(token)
        if key in ("area", "perimeter") or self._is_area_sign(token):
            return self._area_or_perimeter(token)
        if key == "arc":
            return self._arc(token)
        if self._is_length(token):
            return length(*self._scope.names_in(token))
        return None

    def _between_bars(self, bar: Token) -> Expression:
        """|AB| is AB. The bars would change a difference or a directed angle, which are refused."""
        first = self._peek()
        self._position += 1
        measurement = self._measurement(first)
        if measurement is None or is_directed(measurement) or not self._at("|"):
            raise ReadError("Bars can stand round one length only, as in |AB|.", bar.span)
        self._position += 1
        return measurement

    # Tokens that have two meanings

    def _adds_nothing(self, token: Token) -> bool:
        """As in "length of AB", "half of AB" and "equal to AB", but not in "AB to CD"."""
        previous = self._tokens[self._position - 2] if self._position > 1 else self._end
        if token.key == "to":
            return previous.key in ("=", "≅")
        if token.key == "of":
            follows_factor = previous.kind == "number" or previous.key in (")", *_MULTIPLES)
            return (previous.key in _NOUNS or follows_factor) and self._precedes_operand()
        return token.key in _NOUNS and self._precedes_operand()

    def _precedes_operand(self) -> bool:
        is_name_or_number = self._peek().kind in ("word", "number")
        if is_name_or_number and not self._at(*_OPERATOR_KINDS):
            return True
        return self._at("(", "[", "|", "∠", "∡", "<", "√")

    def _is_measure_prefix(self) -> bool:
        """Whether the "m" is that of m∠ABC or m(AB), rather than a variable."""
        if self._at("("):
            return "m" not in self._scope.letters
        return self._at("∠", "∡", "<", "arc")

    def _at_argument_list(self) -> bool:
        """Whether a bracket with a comma follows, as in ∠(AB, CD) and d(P, AB)."""
        keys = [self._peek(ahead).key for ahead in range(4)]
        return keys[0] == "(" and "," in keys[2:] and ")" not in keys[: keys.index(",")]

    def _is_length(self, token: Token) -> bool:
        """Whether the token names two points, rather than being a short English word."""
        names = self._scope.names_in(token)
        if len(names) != 2:
            return False
        word = token.text.lower()
        if token.text.isupper() or word not in SHORT_WORDS:
            return True
        if self._precedes_operand() and not self._at("x", "<"):
            return False
        if word in ("is", "pi", "to") or has_capital_names(self._tokens):
            # Only where an operand must stand: "AB = be", but not "AB = 5 in".
            is_coefficient = word not in ("is", "pi") and self._touches_previous(token)
            return self._scope.knows(names) and (is_coefficient or not self._follows_operand())
        return word != "of" or (self._scope.knows(names) and not self._at("<"))

    def _touches_previous(self, token: Token) -> bool:
        return bool(self._grouped) and self._grouped[-1].end == token.start

    def _is_times_sign(self) -> bool:
        """Whether the "x" stands between two operands, as in AB x CD."""
        if not self._follows_operand() or self._at(*RELATIONS, "°"):
            return False
        if self._at("("):
            return "x" not in self._scope.letters
        return self._peek().kind in ("word", "number") or self._at("∠", "√")

    def _is_angle_sign(self) -> bool:
        """Whether the "<" stands for ∠, rather than for "less than"."""
        names = self._scope.names_in(self._peek())
        before_vertex = len(names) == 1 and self._peek().text.isupper()
        before_three_points = len(names) == 3 and not self._at("∠", "arc")
        return not self._follows_operand() or before_vertex or before_three_points

    def _is_area_sign(self, token: Token) -> bool:
        """Whether the token opens an area, as in [ABC], ar(ABC) and S_ABC."""
        ahead = 1 if self._at("(", "_") else 0
        if token.key != "[" and not (token.text in ("ar", "Ar", "S") and ahead):
            return False
        if self._at("△", ahead=ahead):
            ahead += 1
        polygon = self._peek(ahead)
        names = self._scope.names_in(polygon)
        return len(names) >= 3 and (polygon.text.isupper() or self._scope.knows(names))

    # Numbers

    def _number(self, token: Token) -> Num:
        """A number with its minutes or its unit, if it has any: 37°30', 5 cm, 4 sq cm, 4 cm²."""
        value = Fraction(token.text)
        if self._at("°") and self._peek(1).kind == "number" and self._at("'", ahead=2):
            minutes = Fraction(self._peek(1).text)
            self._position += 3
            return degrees(value + minutes / 60)
        is_square = self._at("square", "sq") and self._at(*UNITS, ahead=1)
        unit = self._peek(1) if is_square else self._peek()
        if not self._is_unit(unit):
            return Num(value)
        if self._scope.unit not in ("", unit.key):
            message = f"This problem measures in {self._scope.unit}. Keep to that unit."
            raise ReadError(message, unit.span, "units")
        self._position += 2 if is_square else 1
        unit_power = 2 if is_square else 1
        if self._at("^") and self._peek(1).text in ("2", "3"):
            unit_power = int(self._peek(1).text)
            self._position += 2
        return Num(value, unit_power=unit_power)

    def _is_unit(self, token: Token) -> bool:
        """After a number, "m" may also begin m∠ABC, and "cm" may be the segment CM."""
        if token.key not in UNITS or not token.text.islower():
            return False
        if token.key == "m" and self._at("∠", "<", "∡", "arc", ahead=1):
            return False
        is_segment = len(token.text) == 2 and self._scope.knows(self._scope.names_in(token))
        return token.key == self._scope.unit or has_capital_names(self._tokens) or not is_segment

    # Quantities of the figure

    def _points(self, max_count: int) -> Points:
        """One word of point names, or up to `max_count` single names in a row, as in A B C."""
        names = self._scope.names_in(self._peek())
        if names:
            self._position += 1
        if len(names) != 1:
            return names
        while len(names) < max_count:
            following = self._scope.names_in(self._peek())
            has_same_case = self._peek().text.isupper() == self._peek(-1).text.isupper()
            if len(following) != 1 or not has_same_case:
                break
            names += following
            self._position += 1
        return names

    def _points_in_optional_brackets(self, max_count: int) -> Points:
        is_bracketed = self._skip_all("(")
        self._skip_all(*_SHAPES)
        names = self._points(max_count)
        if is_bracketed:
            self._skip_one(")")
        return names

    def _angle(self, sign: Token) -> Quantity:
        names = self._points_in_optional_brackets(3)
        if len(names) == 1 and not self._scope.knows(names):
            return angle(names[0], names[0], names[0])  # The caller reports the unknown point.
        if len(names) == 1:
            names = self._scope.only_angle_at(names[0], self._span_since(sign))
        if len(names) != 3:
            message = "An angle is named by three points, with its vertex in the middle: ∠ABC."
            raise ReadError(message, self._span_since(sign))
        return angle(*names)

    def _directed_angle(self, sign: Token) -> Quantity:
        is_bracketed = self._skip_all("(", "[")
        names = self._points(3)
        if is_bracketed and len(names) == 2 and self._skip_all(","):
            names += self._points(2)
        elif len(names) == 3:
            start, vertex, end = names
            names = (vertex, start, vertex, end)
        if is_bracketed:
            self._skip_one(")", "]")
        if len(names) != 4:
            raise ReadError("Write a directed angle as ∡ABC or ∡(AB, CD).", self._span_since(sign))
        return Quantity("directed", names)

    def _area_or_perimeter(self, word: Token) -> Expression:
        self._skip_all("of", "_", "kite", "pentagon", "hexagon", *_SHAPES)
        corners = self._points_in_optional_brackets(_MAX_CORNERS)
        if word.key == "[":
            self._skip_one("]")
        if not 3 <= len(corners) <= _MAX_CORNERS:
            message = "Name the shape by its corners, as in area(ABC) or perimeter(ABCD)."
            raise ReadError(message, self._span_since(word))
        if word.key == "perimeter":
            return total(length(*side) for side in sides(corners))
        return Quantity("area", corners)

    def _arc(self, word: Token) -> Quantity:
        ends = self._points_in_optional_brackets(2)
        centres = [
            circle.centre
            for circle in self._scope.circles
            if circle.centre and set(ends) <= set(circle.points)
        ]
        if len(ends) != 2 or len(centres) != 1:
            raise ReadError(
                "“arc AB” is the angle that the minor arc makes at its circle's centre, so A and "
                "B must lie on just one circle with a named centre. Try writing the angle itself.",
                self._span_since(word),
            )
        return angle(ends[0], centres[0], ends[1])

    def _spatial_quantity(self, sign: Token) -> Quantity:
        """Up to three points, lines or planes, as in d(P, plane ABC) and dihedral C-AB-D."""
        self._skip_all("∠")
        is_bracketed = self._skip_all("(")
        separators = (",", "-") if is_bracketed else ("-",)
        arguments: list[Points] = []
        while not arguments or (len(arguments) < 3 and self._skip_all(*separators)):
            self._skip_all("plane", "face", "line")
            arguments.append(self._points(1))
        if is_bracketed:
            self._skip_one(")")
        function = _SPATIAL_SIGNS.get(sign.key, "dihedral")
        span = self._span_since(sign)
        return spatial_quantities.angle_or_distance(function, arguments, self._scope, span)

    def _volume(self, word: Token) -> Quantity:
        """A solid's corners, which a hyphen may part in two, as in volume(S-ABCD)."""
        start = self._position
        self._skip_all("of", "_", "(", *spatial_quantities.SOLIDS)
        is_bracketed = any(token.key == "(" for token in self._tokens[start : self._position])
        corners = self._points(_MAX_CORNERS)
        has_hyphen = self._at("-") and self._peek().start == self._peek(-1).end
        if has_hyphen and len(corners) in (1, 3, 4):
            face = self._scope.names_in(self._peek(1))
            if len(face) >= 3 and self._peek(1).text.isupper():
                corners += face
                self._position += 2
        if is_bracketed:
            self._skip_one(")")
        return spatial_quantities.volume(corners, self._scope, self._span_since(word))

    def _variable_or_spaced_length(self, token: Token) -> Expression:
        """The last things that a token can be: a variable, or the first point of "A B"."""
        if token.text in self._scope.letters:
            return Quantity("letter", (token.text,))
        if len(self._scope.names_in(token)) == 1:
            self._position -= 1
            ends = self._points(2)
            if len(ends) == 2:
                return length(*ends)
            if token.text.islower() and self._scope.stating_givens:
                return Quantity("letter", (token.text,))
        raise _explain_unreadable(token, self._scope)


def _label_or_number(number: Token) -> ReadError:
    return ReadError(
        f"({number.text}) has two readings here. If it is a label, put it at the start of the "
        "line. If it is a factor, put · in front of it.",
        number.span,
        "ambiguous",
    )


def _explain_unreadable(token: Token, scope: Scope) -> ReadError:
    """Say why the token is neither an operand nor an operator, and what to write instead."""
    text, span = token.text, token.span
    names = scope.names_in(token)
    if len(names) == 1 and text.islower():
        advice = f"To give a quantity a name, first write a line like: Let {text} = ∠ABC."
        return ReadError(f"{quote(text)} has no meaning yet. {advice}", span)
    if len(names) == 1:
        message = f"{text} is one point. A length needs two, like AB; an angle is ∠ABC."
        return ReadError(message, span)
    if token.key in _SHAPES:
        return ReadError(
            "“Equal” has two readings for shapes. Write △ABC ≅ △DEF for congruent "
            "triangles, or area(ABC) = area(DEF) for equal areas.",
            span,
            "ambiguous",
        )
    if len(names) in (3, 4) and (text.isupper() or scope.knows(names)):
        word = "".join(names)
        other_reading = f"∠{word}" if len(names) == 3 else f"{word[:2]}·{word[2:]}"
        message = f"{word} has two readings here. Write {other_reading} or area({word})."
        return ReadError(message, span, "ambiguous")
    if token.key in UNSUPPORTED_RELATIONS:
        return ReadError(f"The sign {token.key} is not used here. Use =, < or >.", span)
    message = f"{quote(text)} cannot be part of an equation."
    if token.kind == "word":
        message += " If it starts your reason, put “by” in front of it."
    elif not text.isascii():
        message += " If it was typed as another sign, save as UTF-8."
    return ReadError(message, span)
