"""Opens a problem with the method that it calls for, and keeps recent ones open."""

from collections import OrderedDict

from geometry_core.language.alphageometry import is_problem_list, split_list
from geometry_core.language.decoding import decode
from geometry_core.language.document import Document, read_document
from geometry_core.language.errors import ReadError
from geometry_core.methods.deduction import discovering
from geometry_core.methods.deduction.importing import proof_file
from geometry_core.methods.deduction.method import Deduction
from geometry_core.methods.deduction.rule_book import rule_book
from geometry_core.methods.deduction.setting import open_setting
from geometry_core.methods.interface import Coordinates, Exploration, Method, Problem, ProblemError

__all__ = ["explore", "method_for", "read_problem", "rule_book", "split_problems"]

_MOST_OPEN = 128
_Key = tuple[str, tuple[tuple[str, float, float], ...]]
_open: OrderedDict[_Key, Deduction] = OrderedDict()


def read_problem(source: str | bytes, position: Coordinates | None) -> Problem:
    try:
        text = decode(source)
        return _opened(proof_file(text) if is_problem_list(text) else text, position).problem
    except ReadError as error:
        raise ProblemError(error.message) from None


def split_problems(source: str | bytes) -> list[tuple[str, str]]:
    try:
        text = decode(source)
    except ReadError as error:
        raise ProblemError(error.message) from None
    return split_list(text) if is_problem_list(text) else [("", text)]


def explore(source: str, position: Coordinates | None, timeout: float) -> Exploration:
    try:
        document = read_document(decode(source))
        # The figure is explored with every rule, and with nothing left unsaid for strictness.
        kept: Document = {
            name: document[name] for name in ("given", "sketch", "with") if name in document
        }
        setting = open_setting(kept, position, needs_goal=False)
    except ReadError as error:
        raise ProblemError(error.message) from None
    extra_headers = "".join(f"With: {entry.text}\n" for entry in kept.get("with", ()))
    return discovering.explore(setting, extra_headers, timeout)


def method_for(problem: Problem) -> Method:
    return _opened(problem.source_text, problem.position)


def _key(text: str, position: Coordinates | None) -> _Key:
    return text, tuple(sorted((name, x, y) for name, (x, y) in (position or {}).items()))


def _opened(text: str, position: Coordinates | None) -> Deduction:
    key = _key(text, position)
    method = _open.pop(key, None) or Deduction(text, read_document(text), position)
    _open[key] = _open[_key(text, method.problem.position)] = method
    while len(_open) > 2 * _MOST_OPEN:
        _open.popitem(last=False)
    return method
