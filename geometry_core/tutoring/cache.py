"""The one cache: recently opened problems, and for each the states that its lines have led to.

An attempt is only its lines of text, so any process can serve it. A state that is not cached is
rebuilt by checking those lines again.

"undecided" may only mean that the machine was slow, so it is never given as an answer from the
cache. An earlier line that is undecided is tried once more, with a grace period. What comes of that
is kept for the lines after it, so that an undecidable line does not slow down every later call.
"""

import time
from collections import OrderedDict
from dataclasses import dataclass
from typing import Generic

from geometry_core.protocol.deadline import Deadline, grace_period
from geometry_core.protocol.methods import Checker, Method, State, StateT
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Coordinates, Verdict
from geometry_core.tutoring.registry import METHODS, open_method

MAX_OPEN_PROBLEMS = 128
MAX_STATES_PER_PROBLEM = 600
# With this, a line that took its whole time limit is replayed on a machine ten times slower.
REPLAY_GRACE_SECONDS = 24.0
_MAX_SLOWDOWN = 10  # seconds on the clock for each second of processor time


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
        # If the last line is undecided: the longest grace period with which it was tried again.
        self.grace_given: float | None = None

    @property
    def blank(self) -> "CachedAttempt[StateT]":
        return self._tree.root

    @property
    def is_undecided(self) -> bool:
        return self.verdicts[-1].status == "undecided"

    def extended(self, *lines: str) -> "CachedAttempt[StateT]":
        attempt = self
        for line in lines:
            child = attempt.children.get(line)
            if child is None or child.is_undecided:
                child = attempt._judge(line)
            attempt = child
        return attempt

    def replayed(self, line: str, grace: float, was_accepted: bool) -> "CachedAttempt[StateT]":
        """This attempt followed by a line that has had its verdict already, here or elsewhere."""
        child = self.children.get(line)
        if child is None:
            child = self._judge(line)
        elif not was_accepted:
            # If it is undecided here, that is most likely what the caller was told.
            grace = 0.0
        if child.is_undecided and (child.grace_given is None or child.grace_given < grace):
            started_at, cpu_before = time.monotonic(), time.thread_time()
            with grace_period(grace):
                child = self._judge(line)
            cpu_seconds = time.thread_time() - cpu_before
            # A try during which the process was mostly kept waiting says nothing of the line.
            if time.monotonic() - started_at <= 1 + _MAX_SLOWDOWN * cpu_seconds:
                child.grace_given = grace
        return child

    def _judge(self, line: str) -> "CachedAttempt[StateT]":
        verdict, state = self._tree.checker.check(self.state, line)
        if verdict.status == "undecided" and line in self.children:
            return self.children[line]  # It has the states of the lines after it.
        child = CachedAttempt(self._tree, state, (*self.lines, line), (*self.verdicts, verdict))
        self.children[line] = child
        self._tree.size += 1
        return child


class AttemptTree(Generic[StateT]):
    def __init__(self, checker: Checker[StateT]) -> None:
        self.checker = checker
        self.root = CachedAttempt(self, checker.start)
        self.size = 0

    def attempt(
        self, *lines: str, grace: float = REPLAY_GRACE_SECONDS, were_accepted: bool = False
    ) -> CachedAttempt[StateT]:
        """The attempt with these earlier lines. A tree that has grown too large is emptied first.

        Once a line has spent its grace period in vain, the later ones get none. That bounds the
        time that any number of undecidable lines can add.
        """
        if self.size > MAX_STATES_PER_PROBLEM + len(lines):
            self.root.children.clear()
            self.size = 0
        attempt = self.root
        for line in lines:
            halfway = Deadline.after(grace / 2)
            attempt = attempt.replayed(line, grace, were_accepted)
            if attempt.is_undecided and halfway.left < 0:
                grace = 0.0
        return attempt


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
