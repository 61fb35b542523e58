"""Opens a problem with the method that it calls for, and keeps recent ones open."""

import re
from collections import OrderedDict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from geometry_core.algebra.common.interfaces import Way
from geometry_core.algebra.common.number_systems import SYSTEMS
from geometry_core.algebra.comparison.checker import way_of
from geometry_core.algebra.procedure.catalogue import ALGORITHMS, completed
from geometry_core.algebra.procedure.checker import Procedure
from geometry_core.algebra.quantifiers.checker import Eliminate
from geometry_core.algebra.solve.checker import Solve
from geometry_core.algebra.varieties.checker import Decompose
from geometry_core.documents import proof_file as proof_format
from geometry_core.documents.encodings import decode
from geometry_core.documents.proof_file import (
    ALGEBRA_HEADERS,
    ALGEBRA_TASKS,
    Document,
    read_document,
)
from geometry_core.geometry.calculation.locus import Traced
from geometry_core.geometry.calculation.method import WAYS, Calculated
from geometry_core.geometry.construction.method import Construction
from geometry_core.geometry.deduction import cautions, discoveries
from geometry_core.geometry.deduction import overlap as comparing
from geometry_core.geometry.deduction.alphageometry_import import proof_file
from geometry_core.geometry.deduction.editor_tools import TOOLS
from geometry_core.geometry.deduction.method import Deduction
from geometry_core.geometry.deduction.rule_book import rule_book as rule_book
from geometry_core.geometry.deduction.setting import MODES, GeometrySetting, open_setting
from geometry_core.geometry.reading.alphageometry import is_problem_list, split_list
from geometry_core.geometry.rules import CHAPTERS
from geometry_core.protocol.authoring import Constraints, Exploration, Overlap, Syllabus
from geometry_core.protocol.errors import ProblemError, ReadError
from geometry_core.protocol.methods import Method
from geometry_core.protocol.phrasing import listed
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.verdicts import Coordinates
from geometry_core.tutoring.formula_session import Worked

METHODS = ("deduction", *WAYS)
_WAYS: dict[str, Callable[..., Way]] = {
    "solve": Solve,
    "eliminate": Eliminate,
    "decompose": Decompose,
}
_TASKS = ("prove", "find", "construct", "locus", "method", *ALGEBRA_HEADERS)
_MOST_OPEN = 128
_Key = tuple[str, tuple[tuple[str, float, float], ...]]
_open: OrderedDict[_Key, Method] = OrderedDict()


def read_problem(source: str | bytes, position: Coordinates | None) -> Problem:
    with _as_problem_error():
        text = decode(source)
        return _opened(proof_file(text) if is_problem_list(text) else text, position).problem


def split_problems(source: str | bytes) -> list[tuple[str, str]]:
    with _as_problem_error():
        text = decode(source)
    return split_list(text) if is_problem_list(text) else [("", text)]


def sections(source: str | bytes) -> list[tuple[str, str]]:
    with _as_problem_error():
        return proof_format.sections(decode(source))


def syllabus() -> Syllabus:
    chapters = {name: tuple(rule.name for rule in rules) for name, rules in CHAPTERS.items()}
    tasks = ("Prove", "Find", "Construct", "Locus", *(task.capitalize() for task in ALGEBRA_TASKS))
    examples = {recipe.name: recipe.example for recipe in ALGORITHMS.values()}
    return Syllabus(tasks, MODES, chapters, TOOLS, SYSTEMS, examples, METHODS)


def theorem(problem: Problem, name: str, lines: Sequence[str]) -> Theorem:
    with _as_problem_error():
        return method_for(problem).theorem(name, lines)


def overlap(outer: Problem | str, inner: Problem) -> Overlap:
    own, other = method_for(inner), None if isinstance(outer, str) else method_for(outer)
    if isinstance(own, Deduction | Calculated):
        if isinstance(outer, str):
            return comparing.overlap(_givens(outer, None)[0], own.setting)
        return (
            comparing.overlap(other.setting, own.setting)
            if isinstance(other, Deduction | Calculated)
            else "none"
        )
    are_alike = isinstance(own, Worked) and isinstance(other, Worked) and own.is_like(other)
    return "problem" if are_alike else "none"


def explore(source: str, position: Coordinates | None, timeout: float) -> Exploration:
    setting, kept = _givens(source, position)
    extra_headers = "".join(f"With: {entry.text}\n" for entry in kept.get("with", ()))
    return discoveries.explore(setting, extra_headers, timeout)


def constraints(source: str) -> Constraints:
    return cautions.constraints(_givens(source, None)[0])


def _givens(source: str, position: Coordinates | None) -> tuple[GeometrySetting, Document]:
    """The figure alone, with every rule, and with nothing left unsaid for strictness."""
    with _as_problem_error():
        whole = read_document(decode(source))
        kept = {name: part for name, part in whole.items() if name in ("given", "sketch", "with")}
        return open_setting(kept, position, needs_goal=False), kept


@contextmanager
def _as_problem_error() -> Iterator[None]:
    try:
        yield
    except ReadError as error:
        raise ProblemError(error.message) from None


def method_for(problem: Problem) -> Method:
    return _opened(problem.source_text, problem.position)


def _key(text: str, position: Coordinates | None) -> _Key:
    return text, tuple(sorted((name, x, y) for name, (x, y) in (position or {}).items()))


def _method_named(read: Document) -> str:
    for entry in read.get("method", ()):
        words = (word.removesuffix("s") for word in re.findall(r"[a-z]+", entry.text.lower()))
        name = "-".join(word for word in words if word not in ("", "the", "method", "of", "number"))
        if name not in METHODS:
            raise entry.error(ReadError(f"Method: must be {listed(METHODS, 'or')}."))
        return name
    return METHODS[0]


def _method(text: str, position: Coordinates | None) -> Method:
    read = read_document(text)
    for task, extra in (("construct", "tools"), ("locus", "fixed")):
        if extra in read and task not in read:
            raise ReadError(f"{extra.title()}: goes with {task.title()}:.")
        others = (name for name in _TASKS if name in read and name != task)
        if task in read and (stray := next(others, None)):
            raise ReadError(f"{stray.title()}: does not go with {task.title()}:.")
    if "construct" in read:
        return Construction(text, read, position)
    if "locus" in read:
        return Traced(text, read, position)
    if not set(read).intersection(ALGEBRA_TASKS):
        if stray := next((name for name in ALGEBRA_HEADERS if name in read), None):
            raise ReadError(f"{stray.title()}: goes with a task of algebra, such as Solve:.")
        name = _method_named(read)
        return (
            Deduction(text, read, position)
            if name == "deduction"
            else Calculated(text, read, position, name)
        )
    if "method" in read:
        raise ReadError("Method: is for problems of geometry only.")
    if "procedure" in read:
        return Worked(text, completed(read), Procedure)
    return Worked(text, read, next((way for task, way in _WAYS.items() if task in read), way_of))


def _opened(text: str, position: Coordinates | None) -> Method:
    key = _key(text, position)
    method = _open.pop(key, None) or _method(text, position)
    _open[key] = _open[_key(text, method.problem.position)] = method
    while len(_open) > 2 * _MOST_OPEN:
        _open.popitem(last=False)
    return method
