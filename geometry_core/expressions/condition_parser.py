"""Parses conditions: equations and inequalities, alone, in systems, as alternatives, or as sets.

    alternatives = conjunction {"or" conjunction}
    conjunction  = comparison {("and" | "," | ";") comparison}
    comparison   = "(" alternatives ")" | expression "∈" set | expression {sign expression}

A comma means "or" in "x = 2, x = 3" and "and" in "x = 2, y = 3", as it does on paper.
"""

import re
from collections.abc import Sequence
from itertools import product

from geometry_core.expressions.parser import Parser
from geometry_core.expressions.token_stream import CLOSING_BRACKETS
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
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.errors import ReadError

RELATION_SIGNS = ("=", "≠", "<", "≤", ">", "≥", "≈")
_EQUALS = ("=", "≈")
_MAX_PLUS_MINUS_SIGNS = 4
_MAX_WORDING_LENGTH = 59
_NEVER_IN_WORDS = re.compile(
    r"(?i)(there (is|are) )?no (real |complex )?(solution|root|value)s?( exists?)?"
    r"|none|false|impossible|(the )?empty( set)?|(\w ?∈ ?)?(∅|\{ ?\})"
)
_ALWAYS_IN_WORDS = re.compile(
    r"(?i)(\w (is|can be) )?(for )?(all|any|every) (the )?(real|complex)?"
    r" ?(number|value)?s?( of)?( ?[a-z])?|always( true)?|true|(\w ?(∈|in) ?)?[ℝℂR]"
)


def read_condition(text: str, vocabulary: Vocabulary, start: int = 0) -> Condition:
    """Parse all of the text from `start` on as a condition, or raise `ReadError`."""
    wording = " ".join(text[start:].split())
    if len(wording) <= _MAX_WORDING_LENGTH:
        if _ALWAYS_IN_WORDS.fullmatch(wording):
            return ALWAYS
        if _NEVER_IN_WORDS.fullmatch(wording):
            return NEVER
    parser = Parser(text, vocabulary, start)
    condition = _ConditionParser(parser).alternatives()
    parser.finish()
    return condition


class _ConditionParser:
    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._last_relation: Relation | None = None  # which the 3 of "x = 2 or 3" continues

    def alternatives(self) -> Condition:
        parts = [self._conjunction()]
        while self._parser.take("or"):
            parts.append(self._conjunction())
        return join_conditions("or", parts)

    def _conjunction(self) -> Condition:
        parser = self._parser
        parts = [self._comparison()]
        has_commas = False
        while separator := parser.take("and", ",", ";"):
            if separator.kind != "and":
                if parser.next.kind == "or":
                    break
                has_commas = True
            parser.take("and")
            parts.append(self._comparison())
        return _join_list(parts) if has_commas else join_conditions("and", parts)

    def _comparison(self) -> Condition:
        """A chain such as 0 < x ≤ 1, a membership, a bare value, or a condition in brackets."""
        parser = self._parser
        start = parser.position
        if self._at_bracketed_condition() and (opener := parser.take(*CLOSING_BRACKETS)):
            with parser.nested():
                inner = self.alternatives()
            parser.close(opener, *CLOSING_BRACKETS.values())
            return inner
        left = parser.expression()
        if parser.take("∈"):
            return self._membership(left)
        links = []
        while sign := parser.take(*RELATION_SIGNS):
            right = parser.expression()
            links.append(Relation(left, sign.kind, right))
            left = right
        if not links:
            links = [self._continue_last_relation(left, start)]
        self._last_relation = links[-1]
        return join_conditions("and", map(_by_components, links))

    def _continue_last_relation(self, value: Node, start: int) -> Relation:
        last = self._last_relation
        if last and last.sign in (*_EQUALS, "≠"):
            return Relation(last.left, last.sign, value)
        if self._parser.next.kind not in ("or", "and", ","):
            self._parser.finish()
        message = "This is an expression. Write an equation or an inequality, as in x = 2."
        raise ReadError(message, self._parser.span_since(start))

    def _at_bracketed_condition(self) -> bool:
        """Whether a bracket opens here that has a relation's sign before it closes."""
        depth = 0
        for token in self._parser.tokens[self._parser.position :]:
            if token.kind in CLOSING_BRACKETS:
                depth += 1
            elif token.kind in CLOSING_BRACKETS.values():
                depth -= 1
            if depth <= 0 or token.kind in (*RELATION_SIGNS, "∈"):
                return depth > 0
        return False

    def _membership(self, member: Node) -> Condition:
        """The condition for being in the union of sets that follows "∈"."""
        parser = self._parser
        parts = [self._set(member)]
        while parser.next.kind == "∪" or parser.next.text in ("U", "u"):
            parser.position += 1
            parts.append(self._set(member))
        return join_conditions("or", parts)

    def _set(self, member: Node) -> Condition:
        parser = self._parser
        if parser.take("ℝ", "ℂ"):
            return ALWAYS
        if parser.take("∅"):
            return NEVER
        opener = parser.take("{")
        if not opener:
            return self._interval(member)
        values = [parser.expression()]
        while parser.take(",", ";"):
            values.append(parser.expression())
        parser.close(opener, "}")
        return Junction("or", tuple(_by_components(Relation(member, "=", v)) for v in values))

    def _interval(self, member: Node) -> Condition:
        parser = self._parser
        opener = parser.take("(", "[")
        if not opener:
            raise ReadError("After ∈ comes a set, such as {1, 2} or (0, ∞).", parser.next.span)
        lower = self._endpoint("-")
        parser.close(opener, ",", ";")
        upper = self._endpoint("+")
        closer = parser.close(opener, ")", "]")
        bounds = []
        if lower:
            bounds.append(Relation(lower, "<" if opener.kind == "(" else "≤", member))
        if upper:
            bounds.append(Relation(member, "<" if closer.kind == ")" else "≤", upper))
        return join_conditions("and", bounds)

    def _endpoint(self, sign: str) -> Node | None:
        """An end of an interval, or None if it is the infinity with this sign."""
        parser = self._parser
        if parser.next.kind == sign and parser.peek(1).kind == "∞":
            parser.position += 2
            return None
        if sign == "+" and parser.take("∞"):
            return None
        return parser.expression()


def _join_list(parts: Sequence[Condition]) -> Condition:
    """Decide what the commas between these conditions mean."""
    listed = [relation for part in parts for relation in relations(part)]
    unknowns = {_unknown_given_by(relation) for relation in listed}
    gives_values = None not in unknowns
    if gives_values and 1 < len(unknowns) < len(listed):
        # "x = 2, y = 3; x = 3, y = 2" lists whole solutions.
        count = len(unknowns)
        solutions = [listed[start : start + count] for start in range(0, len(listed), count)]
        if all(set(map(_unknown_given_by, solution)) == unknowns for solution in solutions):
            return join_conditions("or", (join_conditions("and", each) for each in solutions))
    are_alternatives = (
        (gives_values and len(unknowns) == 1)
        or _are_equations_in_one_unknown(listed)
        or _are_disjoint_rays(listed)
    )
    return join_conditions("or" if are_alternatives else "and", parts)


def _unknown_given_by(relation: Relation) -> str | None:
    """The x of "x = …", or None for any other kind of relation."""
    if relation.sign in _EQUALS and isinstance(relation.left, Sym):
        return relation.left.name
    return None


def _are_equations_in_one_unknown(listed: Sequence[Relation]) -> bool:
    return len(variables_of(*listed)) == 1 and all(
        relation.sign == "=" and variables_of(relation) for relation in listed
    )


def _are_disjoint_rays(listed: Sequence[Relation]) -> bool:
    """As in "x < −2, x > 2", where the comma cannot mean "and"."""
    if len(listed) != 2 or listed[0].left != listed[1].left:
        return False
    upper_bound = lower_bound = None
    for relation in listed:
        if relation.sign in ("<", "≤"):
            upper_bound = as_rational(relation.right)
        elif relation.sign in (">", "≥"):
            lower_bound = as_rational(relation.right)
    return upper_bound is not None and lower_bound is not None and upper_bound < lower_bound


def _by_components(relation: Relation) -> Condition:
    """(x, y) = (1, 2) as two equations. Any other relation is returned as it is."""
    left, right = relation.left, relation.right
    if not (isinstance(left, Grid) and isinstance(right, Grid) and left.is_list):
        return relation
    has_same_length = len(right.rows) == 1 and len(right.rows[0]) == len(left.rows[0])
    if relation.sign not in _EQUALS or not has_same_length:
        return relation
    pairs = zip(left.rows[0], right.rows[0], strict=True)
    return Junction("and", tuple(Relation(a, relation.sign, b) for a, b in pairs))


def expand_plus_minus(condition: Condition) -> Condition:
    """The condition with a case for each choice of its ± signs: x = ±2 is x = 2 or x = −2.

    Where there is a ∓, all the upper signs go together, and so do all the lower ones. Otherwise
    each ± is chosen independently, and `ReadError` is raised if there are too many. x ≠ ±2
    excludes both values.
    """
    if isinstance(condition, Junction) and condition.word == "or":
        return join_conditions("or", map(expand_plus_minus, condition.parts))
    signs = [part.sign for part in walk(condition) if isinstance(part, PlusMinus)]
    if not signs:
        return condition
    if "∓" in signs:
        choices = [(True,) * len(signs), (False,) * len(signs)]
    elif isinstance(condition, Junction):
        return join_conditions("and", map(expand_plus_minus, condition.parts))
    elif len(signs) > _MAX_PLUS_MINUS_SIGNS:
        message = f"Use ± {_MAX_PLUS_MINUS_SIGNS} times at most in one equation."
        raise ReadError(message, mistake="limit")
    else:
        choices = list(product((True, False), repeat=len(signs)))
    is_exclusion = all(
        isinstance(part, Relation) and part.sign == "≠" for part in parts_of(condition, "and")
    )
    cases = (_choose_signs(condition, choice) for choice in choices)
    return join_conditions("and" if is_exclusion else "or", cases)


def _choose_signs(condition: Condition, takes_upper: Sequence[bool]) -> Condition:
    """Replace each ± or ∓, from left to right, by its upper or its lower sign."""
    remaining = iter(takes_upper)

    def choose(tree: Node) -> Node:
        if not isinstance(tree, PlusMinus):
            return map_children(tree, choose)
        is_plus = next(remaining) == (tree.sign == "±")
        return choose(tree.inner) if is_plus else -choose(tree.inner)

    return map_sides(condition, choose)
