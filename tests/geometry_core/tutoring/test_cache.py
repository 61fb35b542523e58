from dataclasses import dataclass

import geometry_core as core
from geometry_core.tutoring import cache
from geometry_core.tutoring.problems import opened


@dataclass(frozen=True)
class Total:
    value: int = 0
    is_complete: bool = False


class Adder:
    start = Total()

    def __init__(self):
        self.checked = []

    def check(self, state, line):
        self.checked.append(line)
        return core.Verdict("ok", line), Total(state.value + int(line))


def test_attempts_that_begin_alike_share_their_states():
    tree = cache.AttemptTree(adder := Adder())
    assert tree.attempt("1", "2").state.value == 3
    attempt = tree.attempt("1", "5")
    assert (attempt.state.value, attempt.lines) == (6, ("1", "5"))
    assert [verdict.message for verdict in attempt.verdicts] == ["1", "5"]
    assert attempt.blank.extended("1", "2").state.value == 3
    assert adder.checked == ["1", "2", "5"]


def test_a_state_that_was_dropped_is_rebuilt_from_its_lines(monkeypatch):
    monkeypatch.setattr(cache, "MAX_STATES_PER_PROBLEM", 3)
    tree = cache.AttemptTree(adder := Adder())
    for line in "123456":
        tree.attempt(line)
    assert tree.attempt("1", "1").state.value == 2
    assert adder.checked == [*"123456", "1", "1"]


def test_the_problem_used_longest_ago_is_closed_first(monkeypatch):
    monkeypatch.setattr(cache, "MAX_OPEN_PROBLEMS", 1)
    first, second = (core.read_problem(f"Solve: 2x = {n}") for n in (2, 4))
    was_second, was_first = opened(second), opened(first)
    core.read_problem("Solve: 2x = 6")
    assert opened(first) is was_first
    assert opened(second) is not was_second
