"""Reads the Given: entries of an algebra problem, and checks that they can all hold.

A given is a declaration ("a is a vector"), a definition ("f(x) = x²", "y = 2x") or a condition
("x > 0"). Declarations and definitions go into the number system.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from geometry_core.algebra.common.display import display
from geometry_core.algebra.common.entry_errors import errors_located_at
from geometry_core.algebra.common.number_systems import read_declaration
from geometry_core.cas.decisions import sampling
from geometry_core.cas.decisions.assumptions import Assumptions, solve_givens
from geometry_core.cas.decisions.results import Unsatisfiable
from geometry_core.cas.decisions.truth import Query
from geometry_core.cas.numbers import balls, calculus
from geometry_core.cas.numbers.number_system import NumberSystem
from geometry_core.documents.proof_file import Entry
from geometry_core.expressions.condition_parser import expand_plus_minus, read_condition
from geometry_core.expressions.parser import read_formula
from geometry_core.expressions.tree import (
    ZERO,
    Call,
    Condition,
    Node,
    Relation,
    Sym,
    parts_of,
    relations,
    variables_of,
    walk,
)
from geometry_core.expressions.vocabulary import Vocabulary
from geometry_core.protocol.deadline import Deadline
from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.verdicts import Displayed

# The start of "f(x, y) = …". Its groups are the function's name and its parameters.
FUNCTION_DEFINITION = re.compile(
    r"\s*([A-Za-z]\d*)\s*\(\s*([^\W\d_]\d*(?:\s*,\s*[^\W\d_]\d*)*)\s*\)\s*:?="
)
_NAME_BEFORE_EQUALS = re.compile(r"\s*([A-Z]?[A-Za-z])\s*=")
_MAX_GIVENS = 40
_SOLVING_SECONDS = 5.0
_CONSISTENCY_SAMPLES = 24
# Declared kinds that say "greater than 0", each with the kind that it has apart from that.
_POSITIVE_KINDS = {"positive": "real", "infinitesimal": "real", "counting": "integer"}


@dataclass(frozen=True)
class AlgebraGivens:
    assumptions: Assumptions
    vocabulary: Vocabulary
    displayed: tuple[Displayed, ...]
    conditions: tuple[Condition, ...]  # all that the givens say, but for their definitions


class _Statement(NamedTuple):
    """A given other than a declaration."""

    written: Condition
    system: NumberSystem  # with what the given defines
    conditions: list[Condition]  # what else it says


def read_givens(entries: Iterable[Entry], system: NumberSystem, task: Entry) -> AlgebraGivens:
    """Raises a `ReadError` that points to the given at fault, or to the last if they conflict."""
    givens = [given for entry in entries for given in _split_at_semicolons(entry)]
    if len(givens) > _MAX_GIVENS:
        raise ReadError(f"A problem of algebra may have {_MAX_GIVENS} givens at most.")
    declarations = {}
    for given in givens:
        with errors_located_at(given):
            declarations[given] = read_declaration(given.text, system)
    kinds = {name: kind for each in declarations.values() for name, kind in each.items()}
    system = _with_kinds(system, kinds)
    vocabulary = _first_vocabulary(system, givens)
    conditions: list[Condition] = [
        Relation(Sym(name), ">", ZERO) for name, kind in kinds.items() if kind in _POSITIVE_KINDS
    ]
    displayed = []
    for given in givens:
        if declarations[given]:
            displayed.append(Displayed(given.text))
            continue
        with errors_located_at(given):
            statement = _read_statement(given.text, system, vocabulary)
            system = statement.system
            _check_free_of_infinitesimal(statement.conditions, system)
        conditions += statement.conditions
        displayed.append(display(statement.written))
        variables = vocabulary.letters | set(variables_of(statement.written))
        vocabulary = replace(vocabulary, letters=variables, grades=system.grades)
    with errors_located_at(givens[-1] if givens else task):
        _check_not_circular(system)
        assumptions = solve_givens(system, conditions, Deadline.after(_SOLVING_SECONDS))
        _check_consistent(assumptions)
    return AlgebraGivens(assumptions, vocabulary, tuple(displayed), tuple(conditions))


def no_givens(system: NumberSystem) -> AlgebraGivens:
    assumptions = solve_givens(system, [], Deadline.after(_SOLVING_SECONDS))
    return AlgebraGivens(assumptions, _first_vocabulary(system, []), (), ())


def _split_at_semicolons(entry: Entry) -> list[Entry]:
    if "[" in entry.text:  # a semicolon may then separate the rows of a matrix
        return [entry]
    pieces = re.finditer(r"[^;\s][^;]*", entry.text)
    givens = [Entry(entry.number, entry.column + p.start(), p[0].rstrip()) for p in pieces]
    return givens or [entry]


def _with_kinds(system: NumberSystem, declared_kinds: Mapping[str, str]) -> NumberSystem:
    infinitesimals = [name for name, kind in declared_kinds.items() if kind == "infinitesimal"]
    if system.has_infinitesimals and len(infinitesimals) != 1:
        raise ReadError(
            "Name one infinitesimal, as in “h is infinitesimal”, and define others by it."
        )
    kinds = {name: _POSITIVE_KINDS.get(kind, kind) for name, kind in declared_kinds.items()}
    return replace(system, kinds=kinds, infinitesimal=infinitesimals[0] if infinitesimals else "")


def _first_vocabulary(system: NumberSystem, givens: Sequence[Entry]) -> Vocabulary:
    """The declared variables, and every function, so that one may be used above its definition."""
    definitions = (FUNCTION_DEFINITION.match(given.text) for given in givens)
    functions = frozenset(match[1] for match in definitions if match) - system.operators
    return Vocabulary(
        frozenset(system.kinds), system.constants, functions, system.operators, grades=system.grades
    )


def _read_statement(text: str, system: NumberSystem, vocabulary: Vocabulary) -> _Statement:
    head = FUNCTION_DEFINITION.match(text)
    if head and head[1] in vocabulary.functions and head[1] not in system.functions:
        return _read_function_definition(head, system, vocabulary)
    variables = vocabulary.letters | _claimed_names(text, system)
    written = read_condition(text, replace(vocabulary, letters=variables))
    conditions = []
    for conjunct in parts_of(expand_plus_minus(written), "and"):
        match conjunct:
            case Relation(Sym(name), "=", value) if _can_define(system, name, value):
                system = replace(system, definitions={**system.definitions, name: value})
            case _:
                conditions.append(conjunct)
    return _Statement(written, system, conditions)


def _read_function_definition(
    head: re.Match[str], system: NumberSystem, vocabulary: Vocabulary
) -> _Statement:
    name = head[1]
    parameters = tuple(re.split(r"\s*,\s*", head[2]))
    body_vocabulary = replace(vocabulary, letters=vocabulary.letters | set(parameters))
    body = read_formula(head.string, body_vocabulary, head.end())
    written = Relation(Call(name, tuple(map(Sym, parameters))), "=", body)
    functions = {**system.functions, name: (parameters, body)}
    return _Statement(written, replace(system, functions=functions), [])


def _claimed_names(text: str, system: NumberSystem) -> set[str]:
    """The name that a given starts by defining, which is then a variable whatever else it means.

    So "T = …" and "e = …" override the operator T and Euler's number. With infinitesimals the name
    may have two letters, as the segments of Newton's proofs do: "QR = …".
    """
    match = _NAME_BEFORE_EQUALS.match(text)
    if match and match[1] not in "ijk" and (len(match[1]) == 1 or system.has_infinitesimals):
        return {match[1]}
    return set()


def _can_define(system: NumberSystem, name: str, value: Node) -> bool:
    """Is "name = value" a definition? It is not if the name has one, or occurs in the value."""
    calls = (part for part in walk(value) if isinstance(part, Call))
    # A value that calls a function stays unexpanded. Circles are looked for after the last given.
    if not any(call.name.rstrip("'") in system.functions for call in calls):
        value = calculus.expand_definitions(value, system)
    return name not in system.definitions and name not in variables_of(value)


def _check_free_of_infinitesimal(conditions: list[Condition], system: NumberSystem) -> None:
    """Conditions are decided over the reals, so they must not involve the infinitesimal."""
    h = system.infinitesimal
    for relation in (relation for condition in conditions for relation in relations(condition)):
        variables = variables_of(
            calculus.expand_definitions(relation.left - relation.right, system)
        )
        if h and (h in variables or relation.sign == "≈"):
            raise ReadError(f"A given with {h} in it must be a definition, as in “y = x + c{h}”.")


def _check_not_circular(system: NumberSystem) -> None:
    """Expanding a circular definition raises `RecursionError`."""
    for name in (*system.definitions, *system.functions):
        calculus.expand_definitions(
            Call(name, ()) if name in system.functions else Sym(name), system
        )


def _check_consistent(assumptions: Assumptions) -> None:
    """Look for a point that meets the givens: by sampling, and failing that with z3."""
    with balls.precision(balls.DEFAULT_BITS):
        if next(sampling.sample_points(assumptions, _CONSISTENCY_SAMPLES), None):
            return
    from geometry_core.cas.decisions import z3_encoding  # z3 is slow to load

    deadline = Deadline.after(_SOLVING_SECONDS)
    query = Query(assumptions.conditions)
    results = (z3_encoding.decide_query(b.system, query, deadline) for b in assumptions.branches)
    if all(isinstance(result, Unsatisfiable) for result in results):
        raise ReadError("The givens contradict each other.")
