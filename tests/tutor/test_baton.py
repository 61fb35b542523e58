from tutor.serving import baton


def whose(turns):
    return [turn.done() and not turn.cancelled() for turn in turns]


def test_turns_come_in_order_but_for_a_head_start():
    passed = baton.Baton(hands=1)
    turns = first, early, gone, urgent = [passed.ask(start) for start in (0, 0, 90, 60)]
    passed.give_up(gone)
    assert whose(turns) == [True, False, False, False]
    passed.give_up(first)
    assert whose(turns) == [True, False, False, True]
    passed.give_up(urgent)
    passed.give_up(early)
    assert early.done() and not passed.is_held


def test_a_slow_holder_lets_the_next_start_and_cannot_then_end_its_turn(monkeypatch):
    passed = baton.Baton(hands=1)
    turns = slow, _, _ = [passed.ask(start) for start in (2, 1, 0)]
    monkeypatch.setattr(baton, "SLICE", 600)
    passed.hurry()
    assert whose(turns) == [True, False, False]
    monkeypatch.setattr(baton, "SLICE", -1)
    passed.hurry()
    passed.give_up(slow)
    assert whose(turns) == [True, True, False]


def test_two_hands_hold_it_at_once():
    passed = baton.Baton(hands=2)
    assert whose([passed.ask() for _ in range(3)]) == [True, True, False]
