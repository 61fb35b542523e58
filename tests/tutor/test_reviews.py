"""Looking back at a finished proof: unneeded lines, and another proof."""

from tests.tutor.samples import DETOUR, PROOF
from tests.tutor.student import Student
from tutor.attempts.models import Move, Review
from tutor.pool.pools import LINE_POOL, MEDIUM_JOB_POOL, SHORT_JOB_POOL


def test_unneeded_lines_are_marked_in_words_and_no_other_proof_is_sent(student):
    student.write(*DETOUR)
    for answer in student.get("review").text, student.page().text:
        assert answer.count("not needed") == 1
        assert "data-drawing" not in answer
    assert (student.work.review.unneeded, student.work.review.comparison) == ([4], None)


def test_taking_back_the_unneeded_line_brings_a_new_review(student):
    student.write(*DETOUR)
    student.get("review")
    assert "not needed" not in student.post("take-back", number=4).text
    assert "Every line was needed" in student.get("review").text


def test_the_other_proof_is_found_once_and_can_be_written_by_a_student(student, busy):
    student.write(*DETOUR)
    fields = student.fields()
    assert "a shorter proof" in student.post("review", fields).text
    busy(MEDIUM_JOB_POOL)
    for again in fields, None:
        assert "a shorter proof" in student.post("review", again).text
    other = Student()
    other.write(*Move.objects.get(kind="compare").result["lines"])
    assert other.work.attempt.finished_at
    assert len(other.lines) < len(PROOF)


def test_unfinished_work_gets_no_review(student):
    student.write(*PROOF[:3])
    assert student.get("review").status_code == 204
    assert student.post("review").status_code == 409
    assert not Review.objects.exists()


def test_a_comparison_is_withdrawn_when_the_proof_is_reopened(student):
    student.write(*PROOF)
    student.post("review")
    old = student.work.attempt.stamp
    student.post("take-back", number=4)
    assert "a shorter proof" not in student.page().text
    assert student.get("review", stamp=old).status_code == 409


def test_a_review_needs_no_worker_that_checks_lines(student, busy):
    student.write(*DETOUR)
    busy(LINE_POOL)
    assert "not needed" in student.get("review").text
    assert "a shorter proof" in student.post("review").text


def test_a_review_with_no_answer_can_be_asked_for_again(student, busy):
    student.write(*PROOF)
    busy(SHORT_JOB_POOL, MEDIUM_JOB_POOL)
    assert student.get("review").status_code == 204
    answer = student.post("review")
    assert answer.status_code == 503
    assert "Compare with another proof" in answer.text
    assert student.lines == PROOF
