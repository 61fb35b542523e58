"""The one cache: recently opened problems, and for each the states that its lines have led to.

An attempt is only its lines of text, so any process can serve it. A state that is not cached is
rebuilt by checking those lines again.
"""

from collections import OrderedDict
from dataclasses import dataclass
from typing import Generic

from geometry_core.protocol.methods import Checker, Method, State, StateT
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Coordinates, Verdict
from geometry_core.tutoring.registry import METHODS, open_method

MAX_OPEN_PROBLEMS = 128
MAX_STATES_PER_PROBLEM = 600


class CachedAttempt(Generic[StateT]):
    """A node of a prefix tree whose edges are lines. It implements `protocol.methods.Attempt`."""

    def __init__(
        self,
        tree: "AttemptTree[StateT]",
        state: StateT,
        lines: tuple[str, ...] = (),
        verdicts: tuple[Verdict, ...] = (),
    ) -> None:
        self._tree = tree
        self.state = state
        self.lines = lines
        self.verdicts = verdicts
        self.children: dict[str, CachedAttempt[StateT]] = {}

    @property
    def blank(self) -> "CachedAttempt[StateT]":
        return self._tree.root

    def extended(self, *lines: str) -> "CachedAttempt[StateT]":
        attempt = self
        for line in lines:
            attempt = attempt.children.get(line) or attempt._add_child(line)
        return attempt

    def _add_child(self, line: str) -> "CachedAttempt[StateT]":
        verdict, state = self._tree.checker.check(self.state, line)
        child = CachedAttempt(self._tree, state, (*self.lines, line), (*self.verdicts, verdict))
        self.children[line] = child
        self._tree.size += 1
        return child


class AttemptTree(Generic[StateT]):
    def __init__(self, checker: Checker[StateT]) -> None:
        self.checker = checker
        self.root = CachedAttempt(self, checker.start)
        self.size = 0

    def attempt(self, *lines: str) -> CachedAttempt[StateT]:
        """The attempt with these lines. A tree that has grown too large is emptied first."""
        if self.size > MAX_STATES_PER_PROBLEM + len(lines):
            self.root.children.clear()
            self.size = 0
        return self.root.extended(*lines)


@dataclass(frozen=True)
class OpenProblem(Generic[StateT]):
    method: Method[StateT]
    style: MethodStyle
    attempts: AttemptTree[StateT]


_Key = tuple[str, tuple[tuple[str, float, float], ...]]
_open_problems: OrderedDict[_Key, OpenProblem[State]] = OrderedDict()


def open_problem(text: str, position: Coordinates | None) -> OpenProblem[State]:
    """Open a `.proof` file with its method, unless it is open already. May raise `ReadError`."""
    key = _key(text, position)
    opened = _open_problems.pop(key, None)
    if opened is None:
        method = open_method(text, position)
        style = METHODS[method.problem.method].style
        opened = OpenProblem(method, style, AttemptTree(method.checker))
    # Later calls name the position in which the figure was drawn, so a problem has two keys.
    _open_problems[key] = opened
    _open_problems[_key(text, opened.method.problem.position)] = opened
    while len(_open_problems) > 2 * MAX_OPEN_PROBLEMS:
        _open_problems.popitem(last=False)
    return opened


def _key(text: str, position: Coordinates | None) -> _Key:
    return text, tuple(sorted((name, x, y) for name, (x, y) in (position or {}).items()))
