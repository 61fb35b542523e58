"""Prepared queries rest on Django's internals, so they are compared with plain ones."""

from uuid import uuid4

from django.db.models import Q

from tests.tutor.samples import PROOF
from tutor.attempts.models import Attempt, Move
from tutor.prepared import prepared


def moves(user, guest, item, key):
    attempts = Attempt.objects.filter(user=user, guest=guest, item=item)
    return Move.objects.filter(~Q(key=key), attempt__in=attempts).select_related("attempt")


def test_a_prepared_query_answers_as_the_plain_one_does(school, student):
    item = school.assign()
    for who in (student, school.at(item), school.at(item, school.enrol("other"))):
        who.write(PROOF[0], "wrong")
    quick = prepared(moves)
    row_count = 0
    for user, guest, _, item in [attempt.place for attempt in Attempt.objects.all()]:
        for key in (uuid4(), *Move.objects.values_list("key", flat=True)):
            plain, rows = list(moves(user, guest, item, key)), quick(user, guest, item, key)
            assert [(m.pk, m.result, m.made_at, m.attempt.terms) for m in rows] == [
                (m.pk, m.result, m.made_at, m.attempt.terms) for m in plain
            ]
            row_count += len(rows)
    assert row_count == 3 * (7 * 2 - 2)
    assert quick(10**30, "", None, uuid4()) == quick(None, "' OR 1=1 --", None, uuid4()) == []
