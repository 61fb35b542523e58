"""Earlier lines on a slow or stalled machine. The clock is a fake one throughout."""

import time
from dataclasses import dataclass

import pytest

import geometry_core as core
from geometry_core import tutoring
from geometry_core.protocol.deadline import Deadline
from geometry_core.tutoring import cache

LINE_SECONDS = 2
ISOSCELES = "Given:\n triangle PQR\n PQ = PR\n M is the midpoint of QR\nProve: ∠PQM = ∠PRM"
PROOF = [
    "QM = RM by definition of midpoint",
    "△PQM ≅ △PRM by SSS from 1",
    "∠PQM = ∠PRM by CPCTC from 2",
]
EXPANSION = "Expand: (t + 2)^2 (t - 5)"
WORK = ["= (t^2 + 4t + 4)(t - 5)", "= t^3 - t^2 - 16t - 20"]


class Clock:
    def __init__(self):
        self.now = 0.0
        self.cpu = 0.0
        self.stalls = []  # the seconds that pass before each of the next readings

    def read(self):
        if self.stalls:
            self.now += self.stalls.pop(0)
        return self.now


@pytest.fixture
def clock(monkeypatch):
    fake = Clock()
    monkeypatch.setattr(time, "monotonic", fake.read)
    monkeypatch.setattr(time, "thread_time", lambda: fake.cpu)
    monkeypatch.setattr(cache, "_open_problems", type(cache._open_problems)())
    return fake


@dataclass(frozen=True)
class Count:
    accepted: int = 0
    is_complete: bool = False


class Worker:
    """A checker whose lines are the seconds of work that they need."""

    start = Count()

    def __init__(self, clock):
        self.clock = clock
        self.checks = 0

    def check(self, state, line):
        self.checks += 1
        allowed = Deadline.after(LINE_SECONDS).left
        spent = min(float(line), allowed)
        self.clock.now += spent
        self.clock.cpu += spent
        if float(line) > allowed:
            return core.Verdict("undecided", ""), state
        return core.Verdict("ok", ""), Count(state.accepted + 1)


@pytest.mark.parametrize(("text", "lines"), [(ISOSCELES, PROOF[:2]), (EXPANSION, WORK)])
def test_a_line_that_a_stall_left_undecided_is_judged_again(clock, text, lines):
    problem = core.read_problem(text)
    tutoring.replay(problem, lines[:1])
    clock.stalls = [3] * 1000
    assert core.check_line(problem, lines[:1], lines[1]).status == "undecided"
    clock.stalls = []
    assert core.check_line(problem, lines[:1], lines[1]).status == "ok"


@pytest.mark.parametrize("reading", range(8))
@pytest.mark.parametrize(("text", "lines"), [(ISOSCELES, PROOF), (EXPANSION, WORK)])
def test_a_stall_at_any_moment_of_a_replay_loses_no_line(clock, text, lines, reading):
    problem = core.read_problem(text)
    clock.stalls = [*[0] * reading, 60]
    assert {verdict.status for verdict in tutoring.replay(problem, lines)} == {"ok"}


def test_what_came_of_a_lasting_stall_is_forgotten_when_it_ends(clock):
    problem = core.read_problem(ISOSCELES)
    clock.stalls = [60] * 1000
    assert core.check_line(problem, PROOF[:2], PROOF[2]).status != "ok"
    clock.stalls = []
    assert core.check_line(problem, PROOF[:2], PROOF[2]).complete


@pytest.mark.parametrize("reading", range(8))
def test_a_stall_while_a_line_is_taken_back_takes_no_other(clock, reading):
    problem = core.read_problem(ISOSCELES)
    lines = ["PQ = PR by given", PROOF[0], "△PQM ≅ △PRM by SSS from 2"]
    tutoring.replay(problem, lines)
    clock.stalls = [0] * reading + [3]
    assert tutoring.take_back(problem, lines, 1) == {2: PROOF[0], 3: PROOF[1]}


def test_a_machine_ten_times_slower_replays_every_line(clock):
    tree = cache.AttemptTree(Worker(clock))
    assert tree.attempt(*["20"] * 5).state.accepted == 5


def test_undecidable_lines_share_one_grace_period_and_are_not_judged_on_every_call(clock):
    tree = cache.AttemptTree(worker := Worker(clock))
    lines = ["1", *["inf"] * 10, "1"]
    assert tree.attempt(*lines).state.accepted == 2
    assert clock.now <= cache.REPLAY_GRACE_SECONDS + 2 * LINE_SECONDS * len(lines)
    checks = worker.checks
    assert tree.attempt(*lines).state.accepted == 2
    assert worker.checks == checks


def test_a_line_just_called_undecided_gets_a_grace_period_only_if_it_is_known_to_be_accepted(clock):
    tree = cache.AttemptTree(Worker(clock))
    assert tree.attempt().extended("5").is_undecided
    assert tree.attempt("5").state.accepted == 0
    assert tree.attempt("5", were_accepted=True).state.accepted == 1


def test_a_model_solution_that_was_undecided_once_is_followed_afterwards(clock):
    model = "= (t + 2)(t^2 - 3t - 10)"
    problem = core.read_problem(f"{EXPANSION}\nWork:\n {model}\n {WORK[1]}")
    clock.stalls = [60] * 1000
    assert core.hint(problem, []).line is None
    clock.stalls = []
    assert core.hint(problem, []).line == core.check_line(problem, [], model).statement
