"""Reads the sections of a `.proof` file as a problem of geometry: givens, goal and sketch."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from geometry_core.documents.proof_file import Document, Entry
from geometry_core.expressions.scanner import Token
from geometry_core.geometry.reading.ambiguous_shapes import disambiguate
from geometry_core.geometry.reading.chords import place_chords
from geometry_core.geometry.reading.equations import read_expression
from geometry_core.geometry.reading.line_style import drop_labels, label_of
from geometry_core.geometry.reading.operands import UNITS
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.reading.scope import Scope
from geometry_core.geometry.reading.sketches import read_sketch
from geometry_core.geometry.reading.spatial_quantities import rewrite_worded_measures
from geometry_core.geometry.reading.statement_reader import (
    check_names,
    declared_circle,
    read_statement,
)
from geometry_core.geometry.reading.tokens import tokenize
from geometry_core.geometry.terms.kinds import (
    AMBIGUOUS_KINDS,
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


@dataclass(frozen=True)
class Given:
    """One line of the givens."""

    entry: Entry
    text: str  # as it is shown to students
    statements: tuple[Statement, ...]


@dataclass(frozen=True)
class GeometryProblem:
    """A problem in the plane or in space, as it was read. It has no figure yet."""

    givens: tuple[Given, ...]
    goal: tuple[Statement, ...]  # empty when there is a quantity to find
    sought: Expression | None
    in_terms_of: Points  # the variables that its value may hold
    sketch: dict[str, complex]
    scope: Scope  # what the lines of a proof can refer to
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


class CaseMatters(ReadError):
    """The givens make sense only if "a" and "A" are different points."""


def read_geometry_problem(
    document: Document, keeps_case: bool = False, needs_goal: bool = True
) -> GeometryProblem:
    """Raises `ReadError`. If that is `CaseMatters`, the caller may try again with `keeps_case`."""
    given_entries = document.get("given", [])
    if not given_entries:
        raise ReadError("The problem has no givens. List them under Given:, one to a line.")
    tasks = [name for name in ("prove", "find") if document.get(name)]
    if len(tasks) != 1 and needs_goal:
        raise ReadError("A problem needs one goal: either Prove: a statement, or Find: a quantity.")
    goal_entries = document[tasks[0]] if needs_goal else []

    reader = _ProblemReader(given_entries, goal_entries, keeps_case)
    reader.survey_givens()
    sketch = read_sketch(document.get("sketch", []), reader.scope)
    givens = reader.read_givens(sketch.points)
    goal = reader.read_goal(is_proof=tasks == ["prove"])
    for name, entry in sketch.entries.items():
        if name not in reader.scope.points:
            raise entry.error(ReadError(f"{name} is not a point of the givens."))
    return GeometryProblem(
        givens=tuple(givens),
        goal=goal.statements,
        sought=goal.sought,
        in_terms_of=goal.in_terms_of,
        sketch=sketch.points,
        scope=reader.scope,
        short_angles=tuple(reader.short_angles),
    )


class _Goal(NamedTuple):
    statements: tuple[Statement, ...]
    sought: Expression | None
    in_terms_of: Points


class _ProblemReader:
    """Givens come in any order, so they are read twice. Call the public methods in their order."""

    def __init__(
        self, given_entries: list[Entry], goal_entries: list[Entry], keeps_case: bool
    ) -> None:
        self._given_entries = given_entries
        self._goal_entries = goal_entries
        self._tokens = {entry: _tokenize_entry(entry) for entry in given_entries + goal_entries}
        unit = _commonest_unit(list(self._tokens.values()))
        self.scope = Scope(stating_givens=True, keeps_case=keeps_case, unit=unit)
        self.short_angles: list[tuple[str, Entry]] = []
        self._bare_circles: set[Entry] = set()  # the givens that only name a circle
        self._chords: dict[Entry, list[Statement]] = {}  # what each says by the word "chord"
        self._surveyed: list[Statement] = []  # what the first reading found
        self._vertices_asked: list[str] = []  # for the short angles of the entry being read

    def survey_givens(self) -> None:
        """Find out what there is to refer to. Errors in a given are left for the second reading."""
        for entry in self._given_entries:
            if declared := declared_circle(self._tokens[entry], self.scope):
                circle, self._tokens[entry] = declared
                self.scope = replace(self.scope, circles=(*self.scope.circles, circle))
                if not self._tokens[entry]:
                    self._bare_circles.add(entry)
        for entry in self._given_entries:
            with suppress(ReadError):
                statements = read_statement(self._tokens[entry], self.scope)
                self._surveyed += statements
                self.scope = self.scope.including(statements)
            _check_size(self.scope, entry)
        # Only now are all the circles known, and the points that other givens put on them.
        for entry in self._given_entries:
            try:
                self._chords[entry] = place_chords(self._tokens[entry], self.scope)
            except ReadError as error:
                raise entry.error(error) from None
            self.scope = self.scope.including(self._chords[entry])
        self.scope = replace(self.scope, angles_at=self._angles_at)

    def read_givens(self, sketch: Mapping[str, complex]) -> list[Given]:
        """The second reading. After it, the scope holds just what the givens name."""
        givens = [self._read_given(entry, sketch) for entry in self._given_entries]
        if not self.scope.keeps_case:
            _check_case(givens, self._tokens)
        statements = [statement for given in givens for statement in given.statements]
        emptied = replace(self.scope, points=(), circles=(), stating_givens=False)
        self.scope = emptied.including(statements)
        _check_size(self.scope, self._given_entries[-1])
        if not statements:
            raise self._given_entries[0].error(ReadError("Put some points on the circle."))
        return givens

    def read_goal(self, is_proof: bool) -> _Goal:
        """The statements to prove, or else the quantity to find."""
        statements: list[Statement] = []
        sought = None
        in_terms_of: Points = ()
        for entry in self._goal_entries:
            tokens = self._tokens[entry]
            try:
                if is_proof:
                    tokens = _drop_leading(tokens, "prove", "show", "that")
                    statements += read_statement(tokens, self.scope)
                else:
                    tokens, in_terms_of = _split_in_terms_of(tokens, self.scope)
                    sought = _read_sought(tokens, self.scope, sought)
            except ReadError as error:
                # The advice to add a point with "Let" is meant for students, and not for authors.
                error.message = error.message.partition(" To add one")[0]
                raise entry.error(error) from None
            self._record_short_angles(entry)
        if any(map(is_preference, statements)):
            raise self._goal_entries[0].error(ReadError("Say nearer than what."))
        return _Goal(tuple(statements), sought, in_terms_of)

    def _read_given(self, entry: Entry, sketch: Mapping[str, complex]) -> Given:
        typed_text = " ".join(_text_without_label(entry).split())
        if entry in self._bare_circles:
            return Given(entry, typed_text, ())
        try:
            as_typed = read_statement(self._tokens[entry], self.scope) + self._chords[entry]
            statements = tuple(_make_definite(s, self._surveyed, sketch) for s in as_typed)
        except ReadError as error:
            raise entry.error(error) from None
        self._record_short_angles(entry)
        if len(statements) > 1:
            return Given(entry, typed_text, statements)
        shown = as_typed[0] if self._may_stay_ambiguous(as_typed[0]) else statements[0]
        return Given(entry, write(shown), statements)

    def _may_stay_ambiguous(self, statement: Statement) -> bool:
        """Will a student see what it means, from the figure or from another given?"""
        if not isinstance(statement, Fact) or statement.kind not in AMBIGUOUS_KINDS:
            return False
        return statement.kind == "on?" or disambiguate(statement, atoms(self._surveyed)) is not None

    def _angles_at(self, vertex: str) -> list[Points]:
        self._vertices_asked.append(vertex)
        return _likely_angle(self._surveyed, vertex)

    def _record_short_angles(self, entry: Entry) -> None:
        self.short_angles += [(vertex, entry) for vertex in reversed(self._vertices_asked)]
        self._vertices_asked.clear()


def _check_case(givens: list[Given], tokens: dict[Entry, list[Token]]) -> None:
    """Raise `CaseMatters` for a given such as "AB = ab", which says nothing if case is ignored."""
    for given in givens:
        words = [token.text for token in tokens[given.entry] if token.kind == "word"]
        if any(word.swapcase() in words for word in words):
            for atom in atoms(given.statements):
                if _has_identical_sides(atom):
                    raise given.entry.error(CaseMatters(f"{write(atom)} says nothing."))


def _has_identical_sides(statement: Statement) -> bool:
    match statement:
        case Equation(left, right):
            return left == right
        case Fact("congruent" | "similar", points):
            return points[:3] == points[3:]
    return False


def _text_without_label(entry: Entry) -> str:
    return entry.text[slice(*label_of(entry.text)[1])].lstrip("-•* ")


def _tokenize_entry(entry: Entry) -> list[Token]:
    """Its tokens, without a label or bullet before them or punctuation after them."""
    try:
        tokens = rewrite_worded_measures(tokenize(entry.text))
    except ReadError as error:
        raise entry.error(error) from None
    tokens = drop_labels(tokens, entry.text)
    if tokens and entry.text.startswith(("- ", "• ", "* "), tokens[0].start):
        tokens = tokens[1:]
    while tokens and tokens[-1].key in (".", ",", ";"):
        tokens.pop()
    return tokens


def _commonest_unit(lines: list[list[Token]]) -> str:
    """The unit of length that most often follows a number, if any does.

    The m of "2 m∠A" is no unit. Nor, in a line typed all in lower case, is "cm": it may be CM.
    """
    used = Counter(
        unit.key
        for tokens in lines
        for index, unit in enumerate(tokens[1:], 1)
        if tokens[index - 1].kind == "number" and unit.key in UNITS and unit.text.islower()
        if not any(token.key in ("∠", "<") for token in tokens[index + 1 : index + 2])
        if any(token.text.isupper() for token in tokens)
    )
    return used.most_common(1)[0][0] if used else ""


def _check_size(scope: Scope, entry: Entry) -> None:
    if len(scope.points) + len(scope.letters) > MAX_POINTS:
        raise entry.error(
            ReadError(f"There are more than {MAX_POINTS} points, which is the limit.")
        )


def _likely_angle(statements: list[Statement], vertex: str) -> list[Points]:
    """What ∠A probably means: a corner of a named shape, or else the first two lines drawn at A."""
    facts = [s for s in statements if isinstance(s, Fact) and vertex in s.points]
    if shape := next(filter(is_shape, facts), None):
        return [min(c, c[::-1]) for c in corners(shape.points) if c[1] == vertex]
    pairs = [pair for statement in statements for pair in segments(statement) if vertex in pair]
    ends = list(dict.fromkeys(point for pair in pairs for point in pair if point != vertex))
    for fact in facts:
        if fact.kind in ("between", "on?", "midpoint", "collinear"):  # keep one end of each line
            on_line = [end for end in ends if end in fact.points]
            ends = [end for end in ends if end not in on_line[1:]]
    return [(ends[0], vertex, ends[1])] if len(ends) > 1 else []


def _make_definite(
    statement: Statement, others: list[Statement], sketch: Mapping[str, complex]
) -> Statement:
    """The reading of an ambiguous given that the others or the sketch choose, or `ReadError`."""
    if is_preference(statement):
        raise ReadError("Say nearer than what: “nearer to A than to B”.")
    if not isinstance(statement, Fact) or statement.kind not in AMBIGUOUS_KINDS:
        return statement
    choices = readings(statement)
    if statement.kind == "on?":
        on_segment, on_line = choices
        return on_line if _is_sketched_beyond(statement.points, sketch) else on_segment
    if chosen := disambiguate(statement, atoms(others)):
        return chosen
    if len(statement.points) == 4:
        return choices[0]
    raise ReadError(
        f"{quote(write(statement))} has three readings. Say which, as in “{write(choices[0])}”.",
        mistake="ambiguous",
    )


def _is_sketched_beyond(points: Points, sketch: Mapping[str, complex]) -> bool:
    """Of A, X and B: does the sketch put X outside the segment AB?"""
    if not all(point in sketch for point in points):
        return False
    a, x, b = (sketch[point] for point in points)
    return ((a - x) * (b - x).conjugate()).real > 0


def _drop_leading(tokens: list[Token], *leading: str) -> list[Token]:
    while len(tokens) > 1 and tokens[0].key in leading:
        tokens = tokens[1:]
    return tokens


def _split_in_terms_of(tokens: list[Token], scope: Scope) -> tuple[list[Token], Points]:
    """The tokens before "in terms of", and the variables after it."""
    keys = [token.key for token in tokens]
    if "term" not in keys:
        return tokens, ()
    index = keys.index("term")
    variables = tuple(t.text for t in tokens[index + 2 :] if t.key not in (",", "and"))
    if not variables or not set(variables) <= set(scope.letters):
        raise ReadError("After “in terms of” come letters that the givens use, such as x.")
    return tokens[: index - 1], variables


def _read_sought(tokens: list[Token], scope: Scope, earlier: Expression | None) -> Expression:
    """The quantity to find. There must be no `earlier` one."""
    if earlier is not None or not tokens or any(token.key == "and" for token in tokens):
        raise ReadError("Find: takes one quantity, such as AB or ∠ABC.")
    tokens = _drop_leading([t for t in tokens if t.key != "the"], "value", "of", "ratio")
    sought = read_expression(tokens, scope)
    check_names([sought], tokens, scope)
    if is_constant(sought):
        raise ReadError("Find: takes a quantity of the figure, such as AB or ∠ABC.")
    return sought


def mixes_case(document: Document) -> bool:
    """Might the givens hold two points whose names differ by case alone?"""
    with suppress(ReadError):
        names = points_of(
            *read_geometry_problem(document, keeps_case=True, needs_goal=False).statements
        )
        return len({name.upper() for name in names}) < len(names)
    return False
