"""Says which columns of a form's instances hold the points of each of its statements."""

from functools import cache
from typing import NamedTuple

from geometry_core.geometry.kernel.incidence import implied_coplanarity
from geometry_core.geometry.kernel.rule import Form
from geometry_core.geometry.matching.arrays import IntArray
from geometry_core.geometry.prover.statement_keys import (
    StatementPattern,
    pattern_of,
    split_statement,
)
from geometry_core.geometry.terms.statements import Atom, Fact


class InstanceBlock(NamedTuple):
    """Instances of one form: each row has a point number for each of the form's variables."""

    form: Form
    rows: IntArray


class Slot(NamedTuple):
    """A statement of a form, and the columns that hold the points of its pattern."""

    statement: Atom
    pattern: StatementPattern
    columns: list[int]


class FormLayout(NamedTuple):
    conclusion: Slot
    premises: list[Slot]  # those that a closure may prove
    # The columns of the points that must be known to be collinear, or coplanar, before a closure
    # starts. It cannot wait for those, since they change the codes of angles.
    collinear: list[list[int]]
    coplanar: list[list[int]]
    # The columns of the two ends of each segment that the form mentions.
    segment_starts: list[int]
    segment_ends: list[int]


@cache
def layout_of(form: Form) -> FormLayout:
    conclusion = _slot(form, form.conclusion)
    slots = [_slot(form, part) for atom in form.premises for part in split_statement(atom)]
    premises = [slot for slot in slots if slot.pattern.group not in ("collinear", "coplanar")]
    segments = sorted(
        {
            tuple(sorted(slot.columns[end] for end in ends))
            for slot in (conclusion, *premises)
            for ends in slot.pattern.segments
        }
    )
    return FormLayout(
        conclusion,
        premises,
        collinear=[slot.columns for slot in slots if slot.pattern.group == "collinear"],
        coplanar=_coplanar_columns(form),
        segment_starts=[start for start, _ in segments],
        segment_ends=[end for _, end in segments],
    )


def _slot(form: Form, statement: Atom) -> Slot:
    pattern = pattern_of(statement)
    assert pattern, "`forms_for` gives only forms whose statements have patterns"
    return Slot(statement, pattern, [form.variables.index(name) for name in pattern.names])


def _coplanar_columns(form: Form) -> list[list[int]]:
    stated = [atom for atom in form.premises if isinstance(atom, Fact) and atom.kind == "coplanar"]
    # A premise such as AB ∥ CD puts its own points in one plane, as soon as it is proved.
    implied = [set(fact.points) for fact in map(implied_coplanarity, form.premises) if fact]
    return [
        [form.variables.index(name) for name in fact.points]
        for fact in (*form.coplanarity, *stated)
        if not any(set(fact.points) <= points for points in implied)
    ]
