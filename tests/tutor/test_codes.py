"""The limits on guessing class codes."""

import pytest
from django.test import Client
from django.utils import timezone

from tutor.classrooms import codes
from tutor.classrooms.models import Sighting


@pytest.fixture(autouse=True)
def _few_tries(monkeypatch):
    monkeypatch.setattr(codes, "TRIES_FOR_AN_ADDRESS", 15)


def status(code, client=None, address="127.0.0.1"):
    return (client or Client()).get(f"/join/{code}/", REMOTE_ADDR=address).status_code


def test_a_browser_that_guesses_is_paused_and_its_neighbours_are_not(school):
    guesser, right = Client(), school.classroom.code
    guesser.get("/join/")
    tries = [guesser.post("/join/", {"code": n}).status_code for n in range(40)]
    assert tries == [200] * codes.TRIES_FOR_A_BROWSER + [429] * 30
    assert (status(right, guesser), status(right)) == (429, 200)
    Sighting.objects.update(lapses_at=timezone.now())
    assert status(right, guesser) == 200


def test_an_address_that_guesses_learns_nothing_but_keeps_its_own_codes(school):
    school.owner.get(f"{school.home}students/")
    elsewhere = school.new_class(school.owner).code
    assert [status(n) for n in range(17)] == [404] * 15 + [429] * 2
    assert (status(elsewhere), status(school.classroom.code)) == (429, 200)
    assert status(elsewhere, address="127.0.0.2") == 200


def test_a_block_of_ipv6_addresses_counts_as_one(school):
    assert [status(n, address=f"2001:db8::{n}") for n in range(16)][-2:] == [404, 429]
