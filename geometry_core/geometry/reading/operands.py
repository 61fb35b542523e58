"""Groups the tokens of an equation into operands (AB, ∠ABC, area(ABC), 3.5) and operators."""

from fractions import Fraction
from typing import NamedTuple

from geometry_core.expressions.tree import Num, total
from geometry_core.geometry.reading import spatial_quantities
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.tokens import Token, span_of
from geometry_core.geometry.terms.kinds import sides
from geometry_core.geometry.terms.statements import (
    Expression,
    Points,
    Quantity,
    angle,
    degrees,
    length,
)
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.phrasing import quote

RELATIONS = {"=": "=", "≅": "=", "is": "=", "<": "<", ">": ">"}
UNITS = ("mm", "cm", "m", "km", "ft", "inch", "inche", "unit")
_OPERATORS = {
    **dict.fromkeys(RELATIONS, "RELATION"),
    **dict.fromkeys("+-", "SIGN"),
    **dict.fromkeys("*/.", "TIMES"),
    **dict.fromkeys("([", "_OPEN"),
    **dict.fromkeys(")]", "_CLOSE"),
    **{":": "_COLON", "^": "RAISED", "°": "DEGREES", "√": "_ROOT"},
}
_SHAPES = ("△", "quadrilateral", "parallelogram", "rectangle", "rhombu", "square", "trapezoid")
_SILENT = ("of", "to", "segment", "side", "length", "measure", "size", "chord", "|", "line")
_MULTIPLES = {"twice": Fraction(2), "half": Fraction(1, 2)}


class Lexeme(NamedTuple):
    kind: str  # a terminal of the grammar
    key: str
    span: Span
    operand: Expression | None = None


def lexemes(tokens: list[Token], scope: Scope) -> list[Lexeme]:
    return _Grouping(tokens, scope).run()


class _Grouping:
    def __init__(self, tokens: list[Token], scope: Scope) -> None:
        self.tokens, self.scope = tokens, scope
        self.place = 0
        self.found: list[Lexeme] = []

    def run(self) -> list[Lexeme]:
        while self.place < len(self.tokens):
            first = self.place
            item = self._next()
            used = self.tokens[first : self.place]
            is_number_in_brackets = self._peek().kind == "number" and self._peek(1).key == ")"
            if item == "(" and is_number_in_brackets and self._after_operand():
                self.found.append(Lexeme("TIMES", "*", span_of(used)))
            if isinstance(item, str):
                self.found.append(Lexeme(_OPERATORS[item], item, span_of(used)))
            elif item is not None:
                text = "".join(token.text for token in used)
                self.found.append(Lexeme("OPERAND", text, span_of(used), item))
        return self.found

    def _peek(self, ahead: int = 0) -> Token:
        end = self.tokens[-1].end
        place = self.place + ahead
        return self.tokens[place] if place < len(self.tokens) else Token("end", "", "", end, end)

    def _skip(self, *keys: str) -> bool:
        start = self.place
        while self._peek().key in keys:
            self.place += 1
        return self.place > start

    def _after_operand(self) -> bool:
        return bool(self.found) and self.found[-1].kind in ("OPERAND", "_CLOSE", "DEGREES")

    def _next(self) -> Expression | str | None:
        """Consume one item: an operand, an operator's key, or None for words that add nothing."""
        token, following = self._peek(), self._peek(1)
        key = token.key
        self.place += 1
        if token.kind == "number":
            return self._number(token)
        if key == "m" and (following.key in ("∠", "∡", "<", "arc", "(") and self._is_measure()):
            return None
        if key == "dihedral" or (key in ("∠", "<", "d", "dist", "distance") and self._opens_pair()):
            return self._spatial(token)
        if key in ("volume", "vol") or (token.text == "V" and following.key in ("(", "_")):
            self._skip("of", "_", "(", *spatial_quantities.SOLIDS)
            return self._volume(token)
        if key in ("∠", "mangle") or (key == "<" and self._opens_angle()):
            return self._angle(token)
        if key == "∡" or (key == "directed" and self._skip("∠", "<", "∡")):
            return self._directed(token)
        if key == "reflex" and self._skip("∠", "<"):
            return degrees(360) - self._angle(token)
        if key in ("area", "perimeter") or self._opens_area(token):
            return self._polygon_measure(token)
        if token.text == "or" and self._after_operand():
            message = "A line states one thing, without “or”. Say which value it is, and why."
            raise ReadError(message, span_of([token]))
        if key == "arc":
            return self._arc(token)
        if token.kind == "word" and self._names_a_length(token):
            return length(*self.scope.names_in(token))
        if key == "is" and (following.key in ("=", "≅", "greater", "less") or not self.found):
            return None
        if key in ("greater", "less") and self._skip("than"):
            return ">" if key == "greater" else "<"
        if key == "x" and self._is_times_sign():
            return "*"
        if key in _OPERATORS:
            return key
        if key in _SILENT:
            return None
        if key in _MULTIPLES:
            return Num(_MULTIPLES[key])
        if key == "π":
            return degrees(180)
        return self._word(token)

    def _opens_pair(self) -> bool:
        keys = [self._peek(ahead).key for ahead in range(4)]
        return keys[0] == "(" and "," in keys[2:] and ")" not in keys[: keys.index(",")]

    def _spatial(self, sign: Token) -> Quantity:
        self._skip("∠")
        opened, groups = self._skip("("), list[Points]()
        while not groups or (len(groups) < 3 and self._skip(*(",-" if opened else "-"))):
            self._skip("plane", "face", "line")
            groups.append(self._points(1))
        self.place += opened and self._peek().key == ")"
        name = {"<": "∠", "dist": "d", "distance": "d"}.get(sign.key, sign.key)
        return spatial_quantities.measured(name, groups, self.scope, self._since(sign))

    def _volume(self, word: Token) -> Quantity:
        opened = any(
            token.key == "(" for token in self.tokens[: self.place] if token.start > word.start
        )
        names = self._points(8)
        if (
            self._peek().key == "-"
            and len(names) in (1, 3, 4)
            and self._peek().start == self._peek(-1).end
        ):
            more = self.scope.names_in(self._peek(1))
            if len(more) >= 3 and self._peek(1).text.isupper():
                names, self.place = names + more, self.place + 2
        self.place += opened and self._peek().key == ")"
        return spatial_quantities.volume(names, self.scope, self._since(word))

    def _is_measure(self) -> bool:
        return "m" not in self.scope.letters or self._peek().key != "("

    def _names_a_length(self, token: Token) -> bool:
        names = self.scope.names_in(token)
        if len(names) != 2:
            return False
        if token.text in ("is", "of", "to", "pi"):
            return self.scope.knows(names) and not self._after_operand() and token.text != "to"
        return True

    def _is_times_sign(self) -> bool:
        following = self._peek()
        opens = following.kind in ("word", "number") or following.key in ("(", "∠", "√")
        in_use = "x" in self.scope.letters
        is_relation = following.key in RELATIONS or following.key == "°"
        return (
            self._after_operand()
            and opens
            and not is_relation
            and not (in_use and following.key == "(")
        )

    def _opens_angle(self) -> bool:
        """Is this "<" an angle sign, rather than "less than"?"""
        names = self.scope.names_in(self._peek())
        is_point = len(names) == 1 and self._peek().text.isupper()
        is_corner = len(names) == 3 and self._peek().key not in ("∠", "arc")
        return not self._after_operand() or is_corner or is_point

    def _opens_area(self, token: Token) -> bool:
        ahead = 1 if self._peek().key in ("(", "_") else 0
        inner = self._peek(ahead + (self._peek(ahead).key == "△"))
        is_polygon = len(self.scope.names_in(inner)) >= 3 and (
            inner.text.isupper() or self.scope.knows(self.scope.names_in(inner))
        )
        return is_polygon and (token.key == "[" or (token.text in ("ar", "Ar", "S") and ahead > 0))

    def _number(self, token: Token) -> Num:
        if [self._peek(i).key for i in (0, 2)] == ["°", "'"] and self._peek(1).kind == "number":
            self.place += 3
            return Num(Fraction(token.text) + Fraction(self._peek(-2).text) / 60, in_degrees=True)
        squared = self._peek().key in ("square", "sq") and self._peek(1).key in UNITS
        unit = self._peek(squared)
        is_measure = unit.key == "m" and self._peek(1).key in ("∠", "<", "∡", "arc")
        is_points = self.scope.knows(self.scope.names_in(unit)) and len(unit.text) == 2
        is_unit = unit.key in UNITS and unit.text.islower() and not is_measure
        if is_unit and (unit.key == self.scope.unit or not is_points):
            if self.scope.unit not in ("", unit.key):
                message = f"This problem measures in {self.scope.unit}. Keep to that unit."
                raise ReadError(message, span_of([unit]), "units")
            self.place += 1 + squared
            power = 1 + squared
            if self._peek().key == "^" and self._peek(1).text in ("2", "3"):
                self.place, power = self.place + 2, int(self._peek(1).text)
            return Num(Fraction(token.text), unit_power=power)
        return Num(Fraction(token.text))

    def _points(self, most: int) -> Points:
        """One word of point names, or several single names in a row."""
        names = self.scope.names_in(self._peek())
        self.place += bool(names)
        spaced = len(names) == 1
        while spaced and len(names) < most and len(self.scope.names_in(self._peek())) == 1:
            if self._peek().text.isupper() != self._peek(-1).text.isupper():
                break
            names += self.scope.names_in(self._peek())
            self.place += 1
        return names

    def _bracketed_points(self, most: int) -> Points:
        opened = self._skip("(")
        self._skip(*_SHAPES)
        names = self._points(most)
        self.place += opened and self._peek().key == ")"
        return names

    def _since(self, first: Token) -> Span:
        return (first.start, self._peek(-1).end)

    def _angle(self, sign: Token) -> Quantity:
        names = self._bracketed_points(3)
        if len(names) == 1 and not self.scope.knows(names):
            return angle(names[0], names[0], names[0])  # reported as an unknown point
        if len(names) == 1:
            names = self.scope.only_angle_at(names[0], self._since(sign))
        if len(names) != 3:
            message = "An angle is named by three points, with its vertex in the middle: ∠ABC."
            raise ReadError(message, self._since(sign))
        return angle(*names)

    def _directed(self, sign: Token) -> Quantity:
        opened = self._skip("(", "[")
        names = self._points(3)
        if opened and len(names) == 2 and self._skip(","):
            names += self._points(2)
        elif len(names) == 3:
            names = (names[1], names[0], names[1], names[2])
        self.place += opened and self._peek().key in (")", "]")
        if len(names) != 4:
            raise ReadError("Write a directed angle as ∡ABC or ∡(AB, CD).", self._since(sign))
        return Quantity("directed", names)

    def _polygon_measure(self, word: Token) -> Expression:
        self._skip("of", "_", "kite", "pentagon", "hexagon", *_SHAPES)
        names = self._bracketed_points(8)
        self.place += word.key == "[" and self._peek().key == "]"
        if not 3 <= len(names) <= 8:
            message = "Name the shape by its corners, as in area(ABC) or perimeter(ABCD)."
            raise ReadError(message, self._since(word))
        if word.key == "perimeter":
            return total(length(*side) for side in sides(names))
        return Quantity("area", names)

    def _arc(self, word: Token) -> Quantity:
        names = self._bracketed_points(2)
        centres = [c.centre for c in self.scope.circles if set(names) <= set(c.points) and c.centre]
        if len(names) != 2 or len(centres) != 1:
            raise ReadError(
                "“arc AB” is the angle that the minor arc makes at its circle's centre, so A and "
                "B must lie on just one circle with a named centre. Try writing the angle itself.",
                self._since(word),
            )
        return angle(names[0], centres[0], names[1])

    def _word(self, token: Token) -> Expression:
        span, scope = span_of([token]), self.scope
        names = scope.names_in(token)
        if token.text in scope.letters:
            return Quantity("letter", (token.text,))
        if len(names) == 1:
            self.place -= 1
            if len(pair := self._points(2)) == 2:
                return length(*pair)
            if token.text.islower() and scope.stating_givens:
                return Quantity("letter", (token.text,))
            if token.text.islower():
                advice = f"To give a quantity a name, first write a line like: Let {token.text} = "
                raise ReadError(f"{quote(token.text)} has no meaning yet. {advice}∠ABC.", span)
            message = f"{token.text} is one point. A length needs two, like AB; an angle is ∠ABC."
            raise ReadError(message, span)
        if token.key in _SHAPES:
            raise ReadError(
                "“Equal” has two readings for shapes. Write △ABC ≅ △DEF for congruent "
                "triangles, or area(ABC) = area(DEF) for equal areas.",
                span,
                "ambiguous",
            )
        if len(names) in (3, 4) and (token.text.isupper() or scope.knows(names)):
            word = "".join(names)
            first = f"∠{word}" if len(names) == 3 else f"{word[:2]}·{word[2:]}"
            message = f"{word} has two readings here. Write {first} or area({word})."
            raise ReadError(message, span, "ambiguous")
        if token.key in ("≤", "≥", "≠", "≈"):
            raise ReadError(f"The sign {token.key} is not used here. Use =, < or >.", span)
        if token.kind == "symbol":
            advice = (
                "" if token.text.isascii() else " If it was typed as another sign, save as UTF-8."
            )
            raise ReadError(f"{quote(token.text)} cannot be part of an equation.{advice}", span)
        raise ReadError(
            f"{quote(token.text)} cannot be part of an equation. If it starts your reason, "
            "put “by” in front of it.",
            span,
        )
