"""Equations and inequalities, alone, in systems, as alternatives, or as sets."""

import re
from itertools import count, product

from geometry_core.expressions.parser import Parser, Vocabulary
from geometry_core.expressions.tree import (
    ALWAYS,
    NEVER,
    Condition,
    Grid,
    Junction,
    Node,
    PlusMinus,
    Relation,
    Sym,
    as_rational,
    join_conditions,
    map_children,
    map_sides,
    parts_of,
    relations,
    variables_of,
    walk,
)
from geometry_core.protocol.errors import ReadError

RELATION_SIGNS = ("=", "≠", "<", "≤", ">", "≥", "≈")
_MOST_CHOICES = 4
_NONE = re.compile(
    r"(?i)(there (is|are) )?no (real |complex )?(solution|root|value)s?( exists?)?"
    r"|none|false|impossible|(the )?empty( set)?|(\w ?∈ ?)?(∅|\{ ?\})"
)
_ALL = re.compile(
    r"(?i)(\w (is|can be) )?(for )?(all|any|every) (the )?(real|complex)?"
    r" ?(number|value)?s?( of)?( ?[a-z])?|always( true)?|true|(\w ?(∈|in) ?)?[ℝℂR]"
)


def read_condition(text: str, vocabulary: Vocabulary, start: int = 0) -> Condition:
    plain = " ".join(text[start:].split())
    for wording, meaning in ((_ALL, ALWAYS), (_NONE, NEVER)):
        if len(plain) < 60 and wording.fullmatch(plain):
            return meaning
    parser = Parser(text, vocabulary, start)
    condition = _Reader(parser).alternatives()
    parser.finish()
    return condition


class _Reader:
    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._last: Relation | None = None  # which a bare value goes on from: "x = 2 or 3"

    def alternatives(self) -> Condition:
        parser, parts = self._parser, [self._together()]
        while parser.take("or"):
            parts.append(self._together())
        return join_conditions("or", parts)

    def _together(self) -> Condition:
        parser, parts, is_list = self._parser, [self._one()], False
        while word := parser.take("and", ",", ";"):
            if word.kind != "and" and parser.next.kind == "or":
                break
            is_list |= word.kind != "and"
            parser.take("and")
            parts.append(self._one())
        found = [r for part in parts for r in relations(part)]
        subjects = {_stem(r.left) if r.sign in "=≈" else None for r in found}
        if is_list and None not in subjects and 1 < (size := len(subjects)) < len(found):
            # "x = 2, y = 3; x = 3, y = 2" lists whole solutions.
            groups = [found[start : start + size] for start in range(0, len(found), size)]
            if all({_stem(r.left) for r in group} == subjects for group in groups):
                return join_conditions("or", (join_conditions("and", group) for group in groups))
        is_one_subject = len(subjects) == 1 and None not in subjects
        is_one_subject |= all(r.sign == "=" and len(variables_of(r)) == 1 for r in found) and (
            len(variables_of(*found)) == 1
        )
        return join_conditions(
            "or" if is_list and (is_one_subject or _are_apart(found)) else "and", parts
        )

    def _one(self) -> Condition:
        parser, start = self._parser, self._parser.place
        if parser.next.kind in "({[" and self._holds_a_condition():
            opener = parser.take("(", "{", "[")
            assert opener
            with parser.nested():
                inner = self.alternatives()
            parser.close(opener, ")", "}", "]")
            return inner
        left = parser.expression()
        if parser.take("∈"):
            return self._members(left)
        found = []
        while sign := parser.take(*RELATION_SIGNS):
            found.append(Relation(left, sign.kind, left := parser.expression()))
        if not found and self._last and self._last.sign in "=≠≈":
            found = [Relation(self._last.left, self._last.sign, left)]
        if not found:
            if parser.next.kind not in ("or", "and", ","):
                parser.finish()
            message = "This is an expression. Write an equation or an inequality, as in x = 2."
            raise ReadError(message, parser.since(start))
        self._last = found[-1]
        return join_conditions("and", map(_apart, found))

    def _holds_a_condition(self) -> bool:
        depth = 0
        for token in self._parser.tokens[self._parser.place :]:
            depth += (token.kind in "({[") - (token.kind in ")}]")
            if depth == 0 or token.kind in (*RELATION_SIGNS, "∈"):
                return depth > 0
        return False

    def _members(self, subject: Node) -> Condition:
        parser, parts = self._parser, list[Condition]()
        while True:
            if parser.take("ℝ", "ℂ", "∅"):
                parts.append(NEVER if parser.peek(-1).kind == "∅" else ALWAYS)
            elif opener := parser.take("{"):
                parts.append(_apart(Relation(subject, "=", parser.expression())))
                while parser.take(",", ";"):
                    parts.append(_apart(Relation(subject, "=", parser.expression())))
                parser.close(opener, "}")
            else:
                parts.append(self._interval(subject))
            is_union = parser.next.kind == "∪" or parser.next.text in ("U", "u")
            if not is_union:
                return join_conditions("or", parts)
            parser.place += 1

    def _interval(self, subject: Node) -> Condition:
        parser = self._parser
        if not (opener := parser.take("(", "[")):
            raise ReadError("After ∈ comes a set, such as {1, 2} or (0, ∞).", parser.next.span)
        low = self._end("-")
        parser.close(opener, ",", ";")
        high = self._end("+")
        closer = parser.close(opener, ")", "]")
        above = [Relation(low, "<" if opener.kind == "(" else "≤", subject)] if low else []
        below = [Relation(subject, "<" if closer.kind == ")" else "≤", high)] if high else []
        return join_conditions("and", above + below)

    def _end(self, sign: str) -> Node | None:
        parser = self._parser
        is_signed = (parser.next.kind, parser.peek(1).kind) == (sign, "∞")
        if is_signed or (sign == "+" and parser.next.kind == "∞"):
            parser.place += 1 + is_signed
            return None
        return parser.expression()


def _are_apart(found: list[Relation]) -> bool:
    """As in "x < −2, x > 2", where the comma cannot mean "and"."""
    ends = {r.sign in "<≤": as_rational(r.right) for r in found if r.sign in "<≤>≥"}
    below, above = ends.get(True), ends.get(False)
    is_pair = len(found) == 2 and found[0].left == found[1].left
    return is_pair and below is not None and above is not None and below < above


def _stem(side: Node) -> str | None:
    return side.name if isinstance(side, Sym) else None


def _apart(relation: Relation) -> Condition:
    """(x, y) = (1, 2) is two equations."""
    left, right = relation.left, relation.right
    if not (isinstance(left, Grid) and isinstance(right, Grid) and left.is_list):
        return relation
    if relation.sign not in "=≈" or [len(left.rows[0])] != list(map(len, right.rows)):
        return relation
    pairs = zip(left.rows[0], right.rows[0], strict=True)
    return Junction("and", tuple(Relation(a, relation.sign, b) for a, b in pairs))


def expand_plus_minus(condition: Condition) -> Condition:
    """Without ±. Beside a ∓ the signs go together, and otherwise each is chosen by itself."""
    if isinstance(condition, Junction) and condition.word == "or":
        return join_conditions("or", map(expand_plus_minus, condition.parts))
    signs = [part.sign for part in walk(condition) if isinstance(part, PlusMinus)]
    if not signs:
        return condition
    if "∓" not in signs and isinstance(condition, Junction):
        return join_conditions("and", map(expand_plus_minus, condition.parts))
    if len(signs) > _MOST_CHOICES and "∓" not in signs:
        raise ReadError(f"Use ± {_MOST_CHOICES} times at most in one equation.", mistake="limit")
    linked = [(True,) * len(signs), (False,) * len(signs)]
    choices = linked if "∓" in signs else product((True, False), repeat=len(signs))
    is_exclusion = all(
        isinstance(p, Relation) and p.sign == "≠" for p in parts_of(condition, "and")
    )
    return join_conditions(
        "and" if is_exclusion else "or", (_chosen(condition, c) for c in choices)
    )


def _chosen(condition: Condition, uppers: tuple[bool, ...]) -> Condition:
    places = count()

    def choose(tree: Node) -> Node:
        if not isinstance(tree, PlusMinus):
            return map_children(tree, choose)
        is_plus = uppers[next(places)] == (tree.sign == "±")
        return choose(tree.inner) if is_plus else -choose(tree.inner)

    return map_sides(condition, choose)


spelt_out = expand_plus_minus  # FORWARD
SIGNS = RELATION_SIGNS  # FORWARD
