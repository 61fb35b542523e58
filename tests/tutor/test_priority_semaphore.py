"""The order in which permits are granted, and their expiry."""

from tutor.serving.priority_semaphore import PrioritySemaphore


def granted(permits):
    return [permit.done() and not permit.cancelled() for permit in permits]


def test_permits_come_in_order_but_for_a_head_start():
    semaphore = PrioritySemaphore(1)
    permits = [semaphore.request(head_start) for head_start in (0, 0, 90, 60)]
    first, early, abandoned, urgent = permits
    semaphore.release(abandoned)
    assert granted(permits) == [True, False, False, False]
    semaphore.release(first)
    assert granted(permits) == [True, False, False, True]
    semaphore.release(urgent)
    semaphore.release(early)
    assert granted([early]) == [True] and not semaphore.is_held


def test_an_expired_permit_lets_the_next_start_and_its_release_frees_no_other():
    semaphore = PrioritySemaphore(1)
    permits = [semaphore.request(head_start) for head_start in (2, 1, 0)]
    semaphore.expire(max_age=600)
    assert granted(permits) == [True, False, False]
    semaphore.expire(max_age=-1)
    semaphore.release(permits[0])
    assert granted(permits) == [True, True, False]


def test_as_many_permits_as_it_has_are_held_at_once():
    semaphore = PrioritySemaphore(2)
    assert granted([semaphore.request() for _ in range(3)]) == [True, True, False]
