"""Carries out an action: draws its curves or marks its points, if the tools allow it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geometry_core.geometry.construction.checking.action_printer import (
    write_curve,
    write_marked_point,
)
from geometry_core.geometry.construction.checking.action_reader import UNNAMED_POINT, Action
from geometry_core.geometry.construction.checking.goal_matching import wanted_name_for
from geometry_core.geometry.construction.checking.intersection_choice import add_chosen_intersection
from geometry_core.geometry.construction.curves import Curve, curves_through, find_coincident
from geometry_core.geometry.construction.state import ConstructionState, MarkedPoint
from geometry_core.geometry.construction.tools import MIDPOINT, RULER
from geometry_core.geometry.layout.extension import add_point
from geometry_core.geometry.layout.new_points import NoPoint, TwoPoints
from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.semantics.figure import Figure
from geometry_core.geometry.terms.kinds import is_position, is_preference, readings
from geometry_core.geometry.terms.statements import Atom, Fact, Inequality, Points, rename
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_POINTS
from geometry_core.protocol.phrasing import listed, quote
from geometry_core.protocol.verdicts import Verdict

_MAX_CLICK_DISTANCE = 1_000  # relative to the size of the figure
_MIN_SQUARED_RADIUS = 1e-12


class NoSuchObject(Exception):
    """The point or curve does not exist in this figure. The message tells the student why."""


class ToolNotAllowed(Exception):
    """The exercise's tools cannot do this in one step. The message tells the student so."""


class _Placement(NamedTuple):
    state: ConstructionState  # with any curves that had to be drawn, but without the point
    point: MarkedPoint
    figure: Figure  # with the point


def perform(before: ConstructionState, action: Action) -> tuple[Verdict, ConstructionState]:
    """The accepting verdict on an action, and the state after it.

    Raises `NoSuchObject`, `ToolNotAllowed` or `ReadError` if it cannot be done.
    """
    state = before
    texts = []
    messages = []
    for requested in action.curves:
        state, curve = _draw_curve(state, requested)
        if curve in before.curves:
            texts.append(write_curve(replace(requested, name="")))
            messages.append(f"That is there already: {curve.label}.")
        else:
            texts.append(write_curve(curve))
            messages.append(f"That is {curve.name}.")
    for name, conditions in action.points.items():
        state = _mark_point(state, name, conditions, action.near)
        point = state.marked_points[-1]
        texts.append(_write_new_point(point, before, state))
        if point.is_by_eye:
            messages.append(f"{point.name} is placed by eye, so it can be dragged.")
        else:
            messages.append(f"{point.name} is now in the figure.")

    new_points = state.marked_points[len(before.marked_points) :]
    if any(point.is_by_eye for point in new_points):
        reason = "by eye"
    else:
        new_curves = state.curves[len(before.curves) :]
        reason = listed(dict.fromkeys(c.tool.removeprefix("collapsing ") for c in new_curves))
    highlighted = [point.name for point in new_points]
    highlighted += [name for curve in action.curves for name in curve.points]
    statement = "; ".join(texts)
    verdict = Verdict(
        "ok",
        " ".join(messages),
        read_as=statement,
        statement=statement,
        reason=reason,
        parts=tuple(("point", name) for name in highlighted),
        skill="constructing",
    )
    return verdict, state


def _write_new_point(
    point: MarkedPoint, before: ConstructionState, after: ConstructionState
) -> str:
    # A curve that this very line draws has to be described, since it had no name when typed.
    curves = tuple(c if c in before.curves else replace(c, name="") for c in point.curves)
    return write_marked_point(
        replace(point, curves=curves), after.position_of(point.name), after.figure.sizes[0]
    )


def _draw_curve(state: ConstructionState, curve: Curve) -> tuple[ConstructionState, Curve]:
    """The state with the curve, and the curve with its name. None is drawn twice."""
    with np.errstate(all="ignore"):
        if _has_zero_radius(state, curve) or not curve.locus(state.figure).exact.all():
            raise NoSuchObject(f"There is no such thing as {curve.description} in this figure.")
        if existing := find_coincident(curve, state.curves, state.figure):
            return state, existing
    if not state.task.allows(curve.tool):
        subject = quote(curve.description[0].upper() + curve.description[1:])
        need = f"needs the {curve.tool} tool" if curve.tool else "cannot be drawn in one step"
        available = listed(f"the {tool}" for tool in state.task.tools)
        raise ToolNotAllowed(f"{subject} {need}. You have {available}.")
    curve = replace(curve, name=curve.name or state.fresh_curve_name(curve))
    return replace(state, curves=(*state.curves, curve)), curve


def _has_zero_radius(state: ConstructionState, curve: Curve) -> bool:
    if not curve.centre:
        return False
    at = state.figure.places
    at_centre = curve.implicit_function(at[curve.centre], at)
    return not abs(at_centre).min() > _MIN_SQUARED_RADIUS


def _mark_point(
    state: ConstructionState, name: str, conditions: tuple[Atom, ...], near: complex | None
) -> ConstructionState:
    """Add a point. One without a name gets that of the wanted point which it is, or a fresh one."""
    placement = _place_point(state, name, conditions, near)
    if name == UNNAMED_POINT:
        trial_proof = state.proof.accept_definition((), placement.figure)
        name = wanted_name_for(replace(state, proof=trial_proof), name) or state.fresh_point_name()
        conditions = tuple(rename(atom, {UNNAMED_POINT: name}) for atom in conditions)
        placement = _place_point(state, name, conditions, near)
    for existing in state.figure.points:
        if not placement.figure.apart(existing, name):
            message = f"That point is {existing}, which is there already."
            raise ReadError(message, mistake="reused-name")
    # What only chose between two positions was read from the figure, and proves nothing.
    facts = tuple(
        atom
        for atom in placement.point.definition
        if not (is_preference(atom) or isinstance(atom, Inequality))
    )
    return replace(
        placement.state,
        proof=state.proof.accept_definition(facts, placement.figure),
        marked_points=(*state.marked_points, placement.point),
    )


def _place_point(
    state: ConstructionState, name: str, conditions: tuple[Atom, ...], near: complex | None
) -> _Placement:
    """Draw the curves that the conditions put the point on, and find where it is."""
    _check_limits(state, near)
    curves: list[Curve] = []
    named_lines: list[Points] = []
    definition: list[Atom] = []
    is_midpoint = False
    for atom in conditions:
        if is_position(atom) or is_preference(atom) or isinstance(atom, Inequality):
            definition.append(atom)
        elif isinstance(atom, Fact) and atom.kind == "midpoint" and atom.points[0] == name:
            if not state.task.allows(MIDPOINT) or len(conditions) > 1:
                raise ToolNotAllowed(
                    "There is no tool for a midpoint here. Find it where two curves meet."
                )
            definition.append(atom)
            is_midpoint = True
        else:
            # These say on which part of its line the point lies, which the curve does not record.
            is_on_part = isinstance(atom, Fact) and atom.kind in ("between", "on_ray", "on?")
            for requested in _required_curves(name, atom):
                state, curve = _draw_curve(state, requested)
                curves.append(curve)
                definition.append(atom if is_on_part else curve.containing(name))
                if requested.tool == RULER:
                    named_lines.append(requested.points)
    if len(curves) > 2:
        raise ToolNotAllowed(
            "Two lines or circles fix a point. That it lies on a third has to be proved."
        )
    figure = _figure_with_point(state.figure, name, definition, curves, near, named_lines)
    is_by_eye = len(curves) < 2 and not is_midpoint
    return _Placement(state, MarkedPoint(name, figure.definition, tuple(curves), is_by_eye), figure)


def _check_limits(state: ConstructionState, near: complex | None) -> None:
    figure = state.figure
    if len(figure.points) >= MAX_POINTS:
        raise ReadError(f"A figure may have {MAX_POINTS} points at most.", mistake="limit")
    max_distance = _MAX_CLICK_DISTANCE * figure.sizes[0]
    if near and abs(near - state.position_of(figure.points[0])) > max_distance:
        raise ReadError("That place is too far from the figure.", mistake="limit")


def _required_curves(point: str, condition: Atom) -> list[Curve]:
    curves = curves_through(point, condition)
    if curves is None:
        text = write(rename(condition, {UNNAMED_POINT: "X"}))
        raise ToolNotAllowed(
            f"No tool makes “{text}” true in one step. Draw lines and circles, and mark where "
            "they meet."
        )
    return curves


def _figure_with_point(
    figure: Figure,
    name: str,
    definition: list[Atom],
    curves: list[Curve],
    near: complex | None,
    named_lines: list[Points],
) -> Figure:
    """A bare "on AB" means the segment if the point can be there, and otherwise the line."""
    narrowest = [readings(atom)[0] if isinstance(atom, Fact) else atom for atom in definition]
    widest = [readings(atom)[-1] if isinstance(atom, Fact) else atom for atom in definition]
    for reading in (narrowest, widest):
        try:
            return add_point(figure, name, reading, near)
        except NoPoint as failure:
            cause = failure.cause
        except TwoPoints:
            if chosen := add_chosen_intersection(figure, name, reading, curves, near, named_lines):
                return chosen
            raise NoSuchObject(
                "There are two such points, and nothing in the figure tells them apart."
            ) from None
    if cause == "apart":
        explanation = f"{listed(curve.label for curve in curves)} do not meet"
    elif cause == "alike":
        explanation = "those two are the very same line or circle"
    else:
        explanation = "nothing lies in that place"
    raise NoSuchObject(f"There is no such point: {explanation}.")
