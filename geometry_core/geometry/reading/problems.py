"""A document's sections as a problem of geometry: givens, goal and sketch."""

import re
import unicodedata
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from geometry_core.documents.proof_file import Document, Entry
from geometry_core.geometry.reading.ambiguous_shapes import settle
from geometry_core.geometry.reading.equations import read_expression
from geometry_core.geometry.reading.operands import UNITS
from geometry_core.geometry.reading.printer import write, write_all
from geometry_core.geometry.reading.proof_lines import label_of
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.spatial_quantities import bracketed
from geometry_core.geometry.reading.statement_reader import (
    check_names,
    declared_circle,
    read_statement,
)
from geometry_core.geometry.reading.tokens import Token, tokenize
from geometry_core.geometry.terms.kinds import (
    OPEN_KINDS,
    SPATIAL,
    corners,
    is_preference,
    kinds_in,
    readings,
)
from geometry_core.geometry.terms.parts import is_shape, segments
from geometry_core.geometry.terms.statements import (
    Equation,
    Expression,
    Fact,
    Points,
    Statement,
    atoms,
    is_constant,
    points_of,
)
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_POINTS
from geometry_core.protocol.phrasing import quote

_NUMBER = r"([-+]?(?:\d{1,12}(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?)"
_SKETCHED = re.compile(
    rf"\s*([^\W\d_][\w']*)\s*[=:]?\s*\(\s*{_NUMBER}\s*[,;]\s*{_NUMBER}\s*\)\s*[,;]?", re.IGNORECASE
)


@dataclass(frozen=True)
class Given:
    entry: Entry
    text: str
    statements: tuple[Statement, ...]


@dataclass(frozen=True)
class PlaneProblem:
    givens: tuple[Given, ...]
    goal: tuple[Statement, ...]  # empty when there is a quantity to find
    sought: Expression | None
    in_terms_of: Points  # the letters that its value may hold
    sketch: dict[str, complex]
    scope: Scope
    # Vertices whose angle was named by one letter; only the figure can show that it is unique.
    short_angles: tuple[tuple[str, Entry], ...]

    @property
    def kinds(self) -> frozenset[str]:
        return kinds_in(*self.statements, *self.goal, *filter(None, [self.sought]))

    @property
    def is_solid(self) -> bool:
        return bool(self.kinds & SPATIAL)

    @property
    def statements(self) -> list[Statement]:
        return [statement for given in self.givens for statement in given.statements]


def read_plane_problem(
    document: Document, keeps_case: bool = False, needs_goal: bool = True
) -> PlaneProblem:
    entries = document.get("given", [])
    if not entries:
        raise ReadError("The problem has no givens. List them under Given:, one to a line.")
    tasks = [name for name in ("prove", "find") if document.get(name)]
    if len(tasks) != 1 and needs_goal:
        raise ReadError("A problem needs one goal: either Prove: a statement, or Find: a quantity.")
    goal_entries = document[tasks[0]] if needs_goal else []
    tokens = {entry: _tokens(entry) for entry in entries + goal_entries}
    scope = Scope(stating_givens=True, keeps_case=keeps_case, unit=_unit(list(tokens.values())))

    is_bare: dict[Entry, bool] = {}
    for entry in entries:
        if declared := declared_circle(tokens[entry], scope):
            circle, tokens[entry] = declared
            scope = replace(scope, circles=(*scope.circles, circle))
            is_bare[entry] = not tokens[entry]

    # Givens come in any order, so a first reading finds out what there is to refer to.
    found: list[Statement] = []
    for entry in entries:
        with suppress(ReadError):
            said = read_statement(tokens[entry], scope)
            found += said
            scope = scope.including(said)
        _check_size(scope, entry)
    asked: list[str] = []
    scope = replace(scope, angles_at=partial(_likely_angle, found, asked))

    sketch, sketched_at = read_sketch(document.get("sketch", []), scope)
    givens, short_angles = [], []
    for entry in entries:
        if is_bare.get(entry):
            givens.append(Given(entry, " ".join(_unlabelled(entry).split()), ()))
            continue
        try:
            as_typed = read_statement(tokens[entry], scope)
            said = [_definite(statement, found, sketch) for statement in as_typed]
        except ReadError as error:
            raise entry.error(error) from None
        is_settled_elsewhere = isinstance(first := as_typed[0], Fact) and (
            first.kind in OPEN_KINDS and (first.kind == "on?" or settle(first, atoms(found)))
        )
        shown = first if is_settled_elsewhere else said[0]
        text = write(shown) if len(said) == 1 else " ".join(_unlabelled(entry).split())
        givens.append(Given(entry, text, tuple(said)))
        short_angles += [(asked.pop(), entry) for _ in list(asked)]
    if keeps_case is False:
        _check_case(givens, tokens)
    scope = replace(scope, points=(), circles=(), stating_givens=False)
    scope = scope.including(s for given in givens for s in given.statements)
    _check_size(scope, entries[-1])
    if not any(given.statements for given in givens):
        raise entries[0].error(ReadError("Put some points on the circle."))

    goal: list[Statement] = []
    sought = None
    in_terms_of: Points = ()
    for entry in goal_entries:
        try:
            if tasks[0] == "prove":
                goal += read_statement(_without(tokens[entry], "prove", "show", "that"), scope)
            else:
                asked_for, in_terms_of = _in_terms_of(tokens[entry], scope)
                sought = _sought(asked_for, scope, sought)
        except ReadError as error:
            error.message = error.message.partition(" To add one")[0]
            raise entry.error(error) from None
        short_angles += [(asked.pop(), entry) for _ in list(asked)]
    if any(map(is_preference, goal)):
        raise document["prove"][0].error(ReadError("Say nearer than what."))
    for name, entry in sketched_at.items():
        if name not in scope.points:
            raise entry.error(ReadError(f"{name} is not a point of the givens."))
    return PlaneProblem(
        tuple(givens), tuple(goal), sought, in_terms_of, sketch, scope, tuple(short_angles)
    )


class CaseMatters(ReadError):
    """The givens make sense only if "a" and "A" are different points."""


def _check_case(givens: list[Given], tokens: dict[Entry, list[Token]]) -> None:
    for given in givens:
        spelt = [token.text for token in tokens[given.entry] if token.kind == "word"]
        for atom in atoms(given.statements):
            halves = (atom.left, atom.right) if isinstance(atom, Equation) else None
            if isinstance(atom, Fact) and atom.kind in ("congruent", "similar"):
                halves = (atom.points[:3], atom.points[3:])  # type: ignore[assignment]
            if halves and halves[0] == halves[1] and any(w.swapcase() in spelt for w in spelt):
                raise given.entry.error(CaseMatters(f"{write_all([atom])} says nothing."))


def _unlabelled(entry: Entry) -> str:
    return entry.text[slice(*label_of(entry.text)[1])].lstrip("-•* ")


def _tokens(entry: Entry) -> list[Token]:
    try:
        tokens = bracketed(tokenize(entry.text))
    except ReadError as error:
        raise entry.error(error) from None
    start, end = label_of(entry.text)[1]
    start += 2 * (entry.text[start : start + 2] in ("- ", "• ", "* "))
    tokens = [token for token in tokens if start <= token.start < end]
    while tokens and tokens[-1].key in (".", ",", ";"):
        tokens.pop()
    return tokens


def _unit(lines: list[list[Token]]) -> str:
    used = Counter(
        unit.key
        for tokens in lines
        for place, unit in enumerate(tokens[1:], 1)
        if tokens[place - 1].kind == "number" and unit.key in UNITS and unit.text.islower()
        if not any(token.key in ("∠", "<") for token in tokens[place + 1 : place + 2])
        if any(token.text.isupper() for token in tokens)
    )
    return used.most_common(1)[0][0] if used else ""


def _check_size(scope: Scope, entry: Entry) -> None:
    if len(scope.points) + len(scope.letters) > MAX_POINTS:
        raise entry.error(
            ReadError(f"There are more than {MAX_POINTS} points, which is the limit.")
        )


def _likely_angle(statements: list[Statement], asked: list[str], vertex: str) -> list[Points]:
    asked.append(vertex)
    for statement in statements:
        if isinstance(statement, Fact) and is_shape(statement) and vertex in statement.points:
            return [min(c, c[::-1]) for c in corners(statement.points) if c[1] == vertex]
    pairs = [pair for s in statements for pair in segments(s) if vertex in pair]
    ends = list(dict.fromkeys(point for pair in pairs for point in pair if point != vertex))
    for statement in statements:
        if isinstance(statement, Fact) and statement.kind in (
            "between",
            "on?",
            "midpoint",
            "collinear",
        ):
            on_line = [
                end for end in ends if end in statement.points and vertex in statement.points
            ]
            ends = [end for end in ends if end not in on_line[1:]]
    return [(ends[0], vertex, ends[1])] if len(ends) > 1 else []


def _definite(
    statement: Statement, others: list[Statement], sketch: dict[str, complex]
) -> Statement:
    if is_preference(statement):
        raise ReadError("Say nearer than what: “nearer to A than to B”.")
    if not isinstance(statement, Fact) or statement.kind not in OPEN_KINDS:
        return statement
    choices = readings(statement)
    if statement.kind == "on?":
        a, x, b = (sketch.get(point) for point in statement.points)
        is_beyond = (
            a is not None
            and x is not None
            and b is not None
            and (((a - x) * (b - x).conjugate()).real > 0)
        )
        return choices[is_beyond]
    if chosen := settle(statement, atoms(others)):
        return chosen
    if len(statement.points) == 4:
        return choices[0]
    raise ReadError(
        f"{quote(write(statement))} has three readings. Say which, as in “{write(choices[0])}”.",
        mistake="ambiguous",
    )


def _without(tokens: list[Token], *leading: str) -> list[Token]:
    while tokens[1:] and tokens[0].key in leading:
        tokens = tokens[1:]
    return tokens


def _in_terms_of(tokens: list[Token], scope: Scope) -> tuple[list[Token], Points]:
    keys = [token.key for token in tokens]
    if "term" not in keys:
        return tokens, ()
    place = keys.index("term")
    letters = tuple(t.text for t in tokens[place + 2 :] if t.key not in (",", "and"))
    if not letters or not set(letters) <= set(scope.letters):
        raise ReadError("After “in terms of” come letters that the givens use, such as x.")
    return tokens[: place - 1], letters


def _sought(tokens: list[Token], scope: Scope, earlier: Expression | None) -> Expression:
    if earlier is not None or not tokens or any(token.key == "and" for token in tokens):
        raise ReadError("Find: takes one quantity, such as AB or ∠ABC.")
    tokens = _without([t for t in tokens if t.key != "the"], "value", "of", "ratio")
    sought = read_expression(tokens, scope)
    check_names([sought], tokens, scope)
    if is_constant(sought):
        raise ReadError("Find: takes a quantity of the figure, such as AB or ∠ABC.")
    return sought


def read_sketch(entries: list[Entry], scope: Scope) -> tuple[dict[str, complex], dict[str, Entry]]:
    sketch: dict[str, complex] = {}
    sketched_at = {}
    for entry in entries:
        text = unicodedata.normalize("NFKC", entry.text.replace("′", "'").replace("’", "'"))
        text, place = re.sub("[−–—]", "-", text), 0
        while place < len(text):
            match = _SKETCHED.match(text, place)
            if not match:
                message = f"{quote(text[place:])} is not a position. Write it like A (0, 2.5)."
                raise entry.error(ReadError(message, (place, len(text))))
            name = "".join(scope.names_in(Token("word", match[1], "", 0, 0)))
            if name in sketch:
                raise entry.error(ReadError(f"{name} is sketched twice.", match.span(1)))
            sketched_at[name] = entry
            sketch[name], place = complex(float(match[2]), float(match[3])), match.end()
    return sketch, sketched_at


def mixes_case(document: Document) -> bool:
    """Might the givens hold two points whose names differ by case alone?"""
    with suppress(ReadError):
        names = points_of(
            *read_plane_problem(document, keeps_case=True, needs_goal=False).statements
        )
        return len({name.upper() for name in names}) < len(names)
    return False
