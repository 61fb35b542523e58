"""A line that draws a curve or marks a point: how it is read, and what it does."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from geometry_core.geometry.construction.curves import ANY, RULER, Curve, curves_in, same_as
from geometry_core.geometry.construction.state import ConstructionState, MarkedPoint
from geometry_core.geometry.layout import loci
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.reading.phrase_matcher import NoReading
from geometry_core.geometry.reading.printer import write, write_path, write_selector
from geometry_core.geometry.reading.proof_lines import label_of, read_construction
from geometry_core.geometry.reading.statement_reader import check_names
from geometry_core.geometry.reading.tokens import Token, span_of, tokenize
from geometry_core.geometry.reading.vocabulary import GRAMMAR
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position, is_preference, readings
from geometry_core.geometry.terms.statements import (
    Atom,
    Fact,
    Inequality,
    Points,
    atoms,
    points_of,
    rename,
)
from geometry_core.protocol.errors import ReadError, Span
from geometry_core.protocol.limits import MAX_LINES, MAX_POINTS
from geometry_core.protocol.phrasing import listed, quote

UNNAMED = "Z999"
_NUMBER = r"\s*([-−]?\d{1,9}(?:\.\d{1,20})?)\s*"
_NEAR = re.compile(rf"(?i),?\s*\b(?:near|at)\s*\({_NUMBER},{_NUMBER}\)")
_CURVE_NAME = re.compile(r"[cl]\d{1,3}")
_DRAWING, _MARKING = ("draw", "join", "connect", "construct", "rule"), ("mark", "take", "choose")
_FARTHEST = 1_000  # times the size of the figure


class Impossible(Exception):
    """There is no such point or curve. The message says why."""


@dataclass(frozen=True)
class Action:
    span: Span
    curves: tuple[Curve, ...] = ()  # to be drawn
    points: tuple[tuple[str, tuple[Atom, ...]], ...] = ()  # or else to be marked
    near: complex | None = None


def read_action(work: ConstructionState, text: str) -> Action | None:
    """None for a line that is no action."""
    start, end = label_of(text)[1]
    near = None
    if place := _NEAR.search(text, start, end):
        near = complex(*(float(part.replace("−", "-")) for part in place.groups()))
        text = text[: place.start()] + " " * len(place[0]) + text[place.end() :]
    tokens = [token for token in tokenize(text[:end]) if token.start >= start]
    while tokens and tokens[-1].key in (".", ",", ";"):
        tokens.pop()
    scope = work.state.scope
    if not tokens or tokens[0].key not in (*_DRAWING, *_MARKING, "let", "extend", "drop"):
        return None
    if tokens[0].text.isupper() and scope.knows(scope.names_in(tokens[0])):
        return None
    if work.state.count > MAX_LINES:
        raise ReadError(
            f"A construction may have {MAX_LINES} lines at most.", span_of(tokens), "limit"
        )
    if tokens[0].key in _DRAWING and (curve := _curve(work, tokens[1:])):
        return Action(span_of(tokens), (curve,))
    words = [word for token in tokens for word in _spelt_out(work, token)]
    if tokens[0].key in (*_MARKING, *_DRAWING) and words[1:] and _is_unnamed(words[1:4]):
        words = [*_in_place_of(tokens[0], f"Let {UNNAMED} be"), *words[1:]]
    if words[-1].key == "point" and words[-2].key in ("a", "any"):
        # It needs one fact, to be a point of the figure.
        words += _in_place_of(words[-1], f"other than {work.figure.points[0]}")
    line = read_construction(words, scope)
    if line.new_letter:
        raise ReadError("A construction has no use for letters.", line.span)
    if not line.new_points:
        return Action(span_of(tokens), tuple(Curve.line(*points_of(s)) for s in line.statements))
    said, found = atoms(line.statements), {point: list[Atom]() for point in line.new_points}
    for atom in said:
        named = [point for point in line.new_points if point in points_of(atom)]
        if not named:
            raise ReadError(
                f"A construction cannot assume “{write(atom)}”.", line.span, "construction-assumes"
            )
        found[named[-1]].append(atom)
    return Action(
        span_of(tokens), points=tuple((p, tuple(own)) for p, own in found.items()), near=near
    )


def _is_unnamed(words: list[Token]) -> bool:
    """As in "Mark the midpoint of AB", but not "Mark the point C on AB"."""
    keys = [word.key for word in words if word.key not in ("the", "a", "any")]
    is_name = [len(word.text.rstrip("0123456789'")) == 1 and word.text.isupper() for word in words]
    return not is_name[0] and not (keys[:1] == ["point"] and any(is_name))


def _in_place_of(token: Token, text: str) -> list[Token]:
    return [word._replace(start=token.start, end=token.end) for word in tokenize(text)]


def _is_curve_name(work: ConstructionState, token: Token) -> bool:
    return bool(_CURVE_NAME.fullmatch(token.text)) and token.text.upper() not in work.figure.index


def _spelt_out(work: ConstructionState, token: Token) -> list[Token]:
    for curve in (curve for curve in work.curves if curve.name == token.text):
        return _in_place_of(token, curve.description)
    if _is_curve_name(work, token):
        names = listed(curve.name for curve in work.curves if curve.name)
        message = f"Nothing is called {token.text}." + f" You have drawn {names}." * bool(names)
        raise ReadError(message, span_of([token]), "unknown-point")
    return [token]


def _curve(work: ConstructionState, tokens: list[Token]) -> Curve | None:
    """It may be given a name, as in "c1, the circle …" or "the circle c1 with …"."""
    name = ""
    for place, token in enumerate(tokens[:3]):
        if _is_curve_name(work, token) and tokens[place + 1 :]:
            if any(curve.name == token.text for curve in work.curves):
                raise ReadError(f"{token.text} is drawn already.", span_of([token]), "reused-name")
            rest = tokens[place + 1 :]
            name, tokens = token.text, tokens[:place] + rest[rest[0].key in (",", ":", "=", "as") :]
            break
    with suppress(NoReading):
        words = [token for token in tokens if token.key != "the"]
        said = GRAMMAR.read("curve", words, work.state.scope)(ANY)
        check_names(said, tokens, replace(work.state.scope, points=(*work.figure.points, ANY)))
        found = [curve for atom in said for curve in curves_in(atom, ANY) or ()]
        if len(found) != 1:
            message = (
                "Give a circle's centre and a point of it, or its radius, as in “the circle with "
                "centre A through B”. Give a line by two points."
            )
            raise ReadError(message, span_of(tokens))
        return replace(found[0], name=name)
    return None


def needed_tool(work: ConstructionState, curve: Curve) -> str:
    """Empty if the student may draw it."""
    if work.task.allows(curve.tool):
        return ""
    own = listed(f"the {tool}" for tool in work.task.tools)
    need = f"needs the {curve.tool} tool" if curve.tool else "cannot be drawn in one step"
    return f"{quote(curve.description[0].upper() + curve.description[1:])} {need}. You have {own}."


class Barred(Exception):
    """The tools do not allow it. The message says so."""


def drawn(work: ConstructionState, curve: Curve) -> tuple[ConstructionState, Curve]:
    """With the curve under its name. One that is there already is not drawn again."""
    with np.errstate(all="ignore"):
        is_sized = (
            not curve.centre
            or abs(curve(work.spot(curve.centre), work.figure.places)).min() > 1e-12
        )
        if not (is_sized and curve.locus(work.figure).exact.all()):
            raise Impossible(f"There is no such thing as {curve.description} in this figure.")
        if old := same_as(curve, work.curves, work.figure):
            return work, old
    if complaint := needed_tool(work, curve):
        raise Barred(complaint)
    curve = replace(curve, name=curve.name or work.curve_name(curve))
    return replace(work, curves=(*work.curves, curve)), curve


def marked(
    work: ConstructionState, point: str, said: tuple[Atom, ...], near: complex | None
) -> tuple[ConstructionState, MarkedPoint, Figure]:
    """The figure has the point, but the work does not know of it yet."""
    if len(work.figure.points) >= MAX_POINTS:
        raise ReadError(f"A figure may have {MAX_POINTS} points at most.", mistake="limit")
    if (
        near
        and abs(near - work.spot(work.figure.points[0])) > _FARTHEST * work.figure.places.size[0]
    ):
        raise ReadError("That place is too far from the figure.", mistake="limit")
    curves: list[Curve] = []
    definition: list[Atom] = []
    for atom in said:
        if is_position(atom) or is_preference(atom) or isinstance(atom, Inequality):
            definition.append(atom)
        elif isinstance(atom, Fact) and atom.kind == "midpoint" and atom.points[0] == point:
            if not work.task.allows("midpoint") or said[1:]:
                raise Barred("There is no tool for a midpoint here. Find it where two curves meet.")
            definition.append(atom)
        elif (own := curves_in(atom, point)) is None:
            raise Barred(
                f"No tool makes “{write(rename(atom, {UNNAMED: 'X'}))}” true in one step. Draw "
                "lines and circles, and mark where they meet."
            )
        else:
            for curve in own:
                work, curve = drawn(work, curve)
                curves.append(curve)
                is_part = isinstance(atom, Fact) and atom.kind in ("between", "on_ray", "on?")
                definition.append(atom if is_part else curve.holding(point))
    if len(curves) > 2:
        raise Barred("Two lines or circles fix a point. That it lies on a third has to be proved.")
    is_by_eye = len(curves) < 2 and not any(getattr(a, "kind", "") == "midpoint" for a in said)
    named = [c.points for atom in said for c in curves_in(atom, point) or () if c.tool == RULER]
    figure = _placed(work, point, definition, curves, near, named)
    return work, MarkedPoint(point, figure.definition, tuple(curves), is_by_eye), figure


def _placed(
    work: ConstructionState,
    point: str,
    definition: list[Atom],
    curves: list[Curve],
    near: complex | None,
    lines: list[Points],
) -> Figure:
    figure, cause = work.figure, "apart"
    for place in (0, -1):
        meant = [readings(atom)[place] if isinstance(atom, Fact) else atom for atom in definition]
        try:
            return figure.with_point(point, meant, near)
        except TwoPoints:
            return _chosen(figure, point, meant, curves, near, lines)
        except NoPoint as failure:
            cause = failure.cause
    named = listed(curve.label for curve in curves)
    reasons = {
        "apart": f"{named} do not meet",
        "alike": "those two are the very same line or circle",
    }
    raise Impossible(f"There is no such point: {reasons.get(cause, 'nothing lies in that place')}.")


def _chosen(
    figure: Figure,
    point: str,
    definition: list[Atom],
    curves: list[Curve],
    near: complex | None,
    lines: list[Points],
) -> Figure:
    """Of two crossings, the one nearer to that place, or else the one most likely to be meant.

    That is a new one, then one on a line's segment or ray as it was named, then the upper one.
    """
    with np.errstate(all="ignore"):
        both = [spots[0] for spots in loci.crossings(*(curve.locus(figure) for curve in curves))]
    old, close = figure.coordinates[0], 1e-6 * figure.places.size[0]

    def likelihood(spot: complex) -> tuple[object, ...]:
        ends = (old[[figure.index[name] for name in line]] for line in lines)
        shares = [((spot - a) / (b - a)).real for a, b in ends]
        within = [(share > 0) + int(0 < share < 1) for share in shares]
        return abs(old - spot).min() > close, within, round(spot.imag / close), spot.real

    wanted = max(both, key=likelihood if near is None else lambda spot: (-abs(spot - near),))
    for selector in _selectors(figure, point, curves, both, wanted):
        with suppress(NoPoint, TwoPoints):
            found = figure.with_point(point, [*definition, selector])
            if abs(found.places[point][0] - wanted) < close:
                return found
    raise Impossible("There are two such points, and nothing in the figure tells them apart.")


def _selectors(
    figure: Figure, point: str, curves: list[Curve], both: list[complex], wanted: complex
) -> Iterator[Fact]:
    """Those that are likely to mean the same crossing when the figure is dragged come first."""
    at = dict(zip(figure.points, figure.coordinates[0].tolist(), strict=True))
    other, close = max(both, key=lambda z: abs(z - wanted)), 1e-6 * figure.places.size[0]
    yield from (Fact("distinct", (point, name)) for name in at if abs(at[name] - other) < close)
    own: Points = tuple(
        dict.fromkeys(
            [*(c.centre for c in curves if c.centre), *(p for c in curves for p in c.points)]
        )
    )
    lead = {name: abs(at[name] - other) - abs(at[name] - wanted) for name in at}

    def sides(names: Points) -> Iterator[Fact]:
        for a, b in permutations(names, 2):
            mine, theirs = (
                ((z - at[a]) * (at[b] - at[a]).conjugate()).imag for z in (wanted, other)
            )
            yield from [Fact("left_of", (point, a, b))] if mine > close > -close > theirs else []

    if all(curve.is_round for curve in curves):
        yield from sides(own)
    for name in sorted(at, key=lambda name: (name not in own, -round(abs(lead[name]) / close))):
        if abs(lead[name]) > 1_000 * close:
            yield Fact("nearer" if lead[name] > 0 else "farther", (point, name))
    yield from sides(figure.points)


def curve_text(curve: Curve) -> str:
    return f"Draw {curve.name}, {curve.description}" if curve.name else f"Draw {curve.description}"


def mark_text(mark: MarkedPoint, spot: complex, size: float) -> str:
    """A line that makes the very same point."""
    name, labels = mark.name, [curve.label for curve in mark.curves]
    choices = [text for atom in mark.definition if (text := _choice(name, atom))]
    if mark.is_by_eye:
        choices = [text for text in choices if not text.startswith("other than")]
        digits = max(0, 3 - int(np.log10(size)))
        where = f"near ({spot.real:.{digits}f}, {spot.imag:.{digits}f})"
        parts = [
            atom for atom in mark.definition if getattr(atom, "kind", "") in ("between", "on_ray")
        ]
        path = write_path(name, parts[0]) if parts else "".join(labels)
        return ", ".join([f"Let {name} be a point" + f" on {path}" * bool(path), *choices, where])
    if not labels:
        return f"Let {name} be the midpoint of {''.join(points_of(mark.definition[0])[1:])}"
    paths = [atom for atom in mark.definition if not _choice(name, atom)]
    labels = [
        write_path(name, atom) if getattr(atom, "kind", "") in ("between", "on_ray") else label
        for atom, label in zip(paths, labels, strict=True)
    ]
    return ", ".join([f"Let {name} be the point where {labels[0]} meets {labels[1]}", *choices])


def _choice(point: str, atom: Atom) -> str:
    if not (is_position(atom) or is_preference(atom) or isinstance(atom, Inequality)):
        return ""
    return write_selector(point, atom) or write(atom).removeprefix(f"{point} is ")
