from uuid import uuid4

from django.db.models import Q

from tests.tutor.samples import PROOF
from tutor.attempts.models import Attempt, Move
from tutor.prepared import prepared, store


def moves(user, guest, item, key):
    attempts = Attempt.objects.filter(user=user, guest=guest, item=item)
    return Move.objects.filter(~Q(key=key), attempt__in=attempts).select_related("attempt")


def test_a_prepared_query_answers_as_the_plain_one_does(school, student):
    item = school.assign()
    for who in (student, school.at(item), school.at(item, school.enrol("other"))):
        who.write(PROOF[0], "wrong")
    quick, found = prepared(moves), 0
    for user, guest, _, item in [attempt.place for attempt in Attempt.objects.all()]:
        for key in (uuid4(), *Move.objects.values_list("key", flat=True)):
            plain, rows = list(moves(user, guest, item, key)), quick(user, guest, item, key)
            assert [(m.pk, m.result, m.made_at, m.attempt.terms) for m in rows] == [
                (m.pk, m.result, m.made_at, m.attempt.terms) for m in plain
            ]
            found += len(rows)
    assert found == 3 * (7 * 2 - 2)
    assert quick(10**30, "", None, uuid4()) == quick(None, "' OR 1=1 --", None, uuid4()) == []


def test_a_stored_row_is_what_saving_would_make(student):
    student.write(PROOF[0])
    saved = Move.objects.get()
    copy = Move(**{**Move.objects.values().get(), "id": None, "key": uuid4()})
    store(copy)
    found = Move.objects.values().get(key=copy.key)
    assert found | {"id": saved.pk, "key": saved.key} == Move.objects.values().get(pk=saved.pk)

    saved.text, saved.result = "é’; --", {"span": [1, None]}
    store(saved)
    assert list(Move.objects.values_list("text", "result")) == [
        (saved.text, saved.result),
        (copy.text, copy.result),
    ]
