"""Every route and socket, as each kind of visitor. A route without a rule here fails."""

import re

import pytest
from asgiref.sync import async_to_sync
from channels.testing import WebsocketCommunicator
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver

from tests.tutor.samples import PROOF
from tests.tutor.school import signed_in
from tutor import asgi
from tutor.accounts import invitations
from tutor.attempts.models import Move
from tutor.background.tasks import QueueTask
from tutor.settings import ASSETS

OWNER = {"owner"}
ITS_TEACHERS = OWNER | {"co-teacher"}
TEACHERS = ITS_TEACHERS | {"other teacher"}
THE_CLASS = ITS_TEACHERS | {"student"}
USERS = TEACHERS | {"student", "other student"}
ANYONE = USERS | {"stranger"}

WORKSPACE = "workspace figure preview line hint options review take-back restart another".split()
ALLOWED = [
    (ANYONE, "catalogue course explore rules sign-up sign-in sign-out invitation join join-class"),
    (ANYONE, "delete"),  # it deletes only the visitor's own, and answers everybody alike
    (USERS, "account own-data own-erase home my-work"),
    (TEACHERS, "teach invite shelf draft-new import export"),
    (THE_CLASS, " ".join(f"assigned:{name}" for name in (*WORKSPACE, "comments", "solution"))),
    (THE_CLASS, "work-socket"),
    (ITS_TEACHERS, "class class-socket mistakes mastery over-time"),
    (ITS_TEACHERS, "gradebook gradebook-csv gradebook-xlsx class-settings class-joining"),
    (ITS_TEACHERS, "assignments assignment assignment-new assignment-edit assignment-withdraw"),
    (ITS_TEACHERS, "worksheet key students roster cards"),
    (ITS_TEACHERS, "student student-change student-reset student-data student-erase"),
    (ITS_TEACHERS, "replay replay-figure"),
    (OWNER, "class-teachers class-archive editor draft-reading draft-appraisal draft-goals"),
    (OWNER, "draft-theorem draft-export draft-delete"),
    # These are tried on the owner's own exercise. The library's are open to anyone.
    (OWNER, " ".join((*WORKSPACE, "practice-socket"))),
    (set(), "no-socket"),
]
RULES = {name: who for who, names in ALLOWED for name in names.split()}


def flattened(patterns, prefix="", space=""):
    for entry in patterns:
        route = prefix + str(entry.pattern)
        if isinstance(entry, URLResolver):
            inner = f"{entry.namespace}:" if entry.namespace else space
            yield from flattened(entry.url_patterns, route, inner)
        else:
            yield f"{space}{entry.name}", route


PAGES = list(flattened(get_resolver().url_patterns))
SOCKETS = list(flattened(asgi.sockets.routes))


@pytest.fixture
def people(school):
    helper, other = (signed_in(name, is_teacher=True) for name in ("helper", "other"))
    school.classroom.teachers.add(helper.user)
    outsider = signed_in("outsider")
    school.new_class(other).enrolments.create(student=outsider.user, name="Outsider")
    stranger = Client()
    stranger.get("/exercises/base-angles/")
    return {
        "owner": school.owner,
        "co-teacher": helper,
        "student": school.pupil,
        "other teacher": other,
        "other student": outsider,
        "stranger": stranger,
    }


@pytest.fixture
def address(school, monkeypatch):
    """A function that fills a route's parameters with things that exist in the school."""
    monkeypatch.setattr(QueueTask, "wake", lambda _: None)
    draft = school.publish("triangle ABC; AB = AC", "∠B = ∠C")
    item = school.assign(draft.exercise.slug)
    school.at(item).write(PROOF[0])
    values = {
        "slug": draft.exercise.slug,
        "course": "triangles",
        "draft": draft.pk,
        "classroom": school.classroom.pk,
        "code": school.classroom.code,
        "student": school.pupil.enrolment.pk,
        "assignment": item.assignment_id,
        "item": item.pk,
        "move": Move.objects.get().pk,
        "secret": invitations.invite(school.owner.user).split("/")[2],
    }

    def filled(route, **others):
        return "/" + re.sub(r"<\w+:(\w+)>", lambda m: str((values | others)[m[1]]), route)

    return filled


def answer(client, method, path):
    """Whether it let the visitor in and whether it wrote anything. All is then undone."""
    cookies = client.cookies.copy()
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = getattr(client, method)(path)
        transaction.set_rollback(True)
    client.cookies.update(cookies)
    writes = [q for q in queries if re.match("INSERT|UPDATE|DELETE", q["sql"])]
    wrote = any("django_session" not in query["sql"] for query in writes)
    if response.status_code == 405:
        return None, wrote
    to_sign_in = response.headers.get("Location", "").startswith("/sign-in/")
    return response.status_code not in (403, 404) and not to_sign_in, wrote


def test_every_route_and_socket_has_a_rule():
    assert sorted(name for name, _ in PAGES + SOCKETS) == sorted(RULES)


def test_each_route_admits_exactly_those_whom_its_rule_names(people, address):
    faults = []
    for name, route in PAGES:
        for role, client in people.items():
            answers = [answer(client, method, address(route)) for method in ("get", "post")]
            admitted = {is_in for is_in, _ in answers} - {None}
            is_allowed = role in RULES[name]
            if admitted != {is_allowed} or (not is_allowed and any(w for _, w in answers)):
                faults.append((name, role, answers))
    assert faults == []


def test_a_teacher_cannot_reach_another_classs_things_through_their_own(people, address):
    own_class = people["other teacher"].user.classrooms.get().pk
    nested = [route for _, route in PAGES if re.search("classroom>.*<", route)]
    assert len(nested) >= 10
    for route in nested:
        for method in ("get", "post"):
            assert not any(
                answer(people["other teacher"], method, address(route, classroom=own_class))
            )


@pytest.mark.django_db(transaction=True)
def test_each_socket_admits_exactly_those_whom_its_rule_names(people, address):
    @async_to_sync
    async def admits(client, path, origin=b"http://localhost"):
        cookie = client.cookies.output(attrs=[], header="", sep=";").encode()
        socket = WebsocketCommunicator(
            asgi.application,
            path,
            [(b"cookie", cookie), (b"host", b"localhost"), (b"origin", origin)],
        )
        connected, _ = await socket.connect(30)
        await socket.disconnect()
        return connected

    for name, route in SOCKETS:
        admitted = {role for role, client in people.items() if admits(client, address(route))}
        assert admitted == RULES[name], name
        for origin in (b"http://elsewhere.example", b"http://localhost:81", b"null", b""):
            assert not admits(people["owner"], address(route), origin)


def test_markup_is_text_on_every_page(school, address):
    markup, teacher = '<i class="x">\'', school.owner
    draft = school.publish("triangle ABC; AB = AC", "∠B = ∠C", title=markup, text=markup)
    teacher.post(f"{draft.get_absolute_url()}theorem/", {"name": f"twin {markup}"})
    item = school.assign(draft.exercise.slug, title=markup, instructions=markup)
    student = school.at(item)
    student.write(markup, f"AB = AC by {markup}", markup)
    place = {"draft": draft.pk, "item": item.pk, "assignment": item.assignment_id}
    place |= {"slug": draft.exercise.slug, "move": Move.objects.last().pk}
    replay = address(dict(PAGES)["replay"], **place)
    teacher.post(replay, {"move": place["move"], "text": markup})
    teacher.post("/account/", {"name": markup})
    teacher.post(f"{school.home}settings/", {"name": markup, "time_zone": "UTC"})
    teacher.post(f"{school.pupil.enrolment.get_absolute_url()}change/", {"name": markup})
    pages = [c.get(address(r, **place)) for _, r in PAGES for c in (teacher, school.pupil)]
    pages.append(teacher.post(f"{school.home}roster/", {"pasted": f"Name\n{markup}"}))
    texts = [page.text for page in pages if "html" in page.headers.get("Content-Type", "")]
    assert not any('<i class="x"' in text for text in texts)
    assert sum("&lt;i class=" in text for text in texts) >= 25


@pytest.mark.parametrize("junk", ["9" * 30, "-1", "a\0b", "²", "ß" * 3000, ""], ids=range(6))
def test_junk_in_any_field_is_never_the_servers_fault(school, address, junk):
    templates = "".join(path.read_text("utf-8") for path in (ASSETS / "templates").rglob("*.html"))
    names = {*re.findall(r'name="([a-z_]+)"', templates), "assignment", "student", "exercise"}
    names |= {"givens", "code", "title", "due_at", "password", "text", "next", "time_zone"}
    faults, client = [], school.owner
    client.raise_request_exception = False
    for name, route in PAGES:
        fields, odd = dict.fromkeys(names, junk), dict.fromkeys(("item", "code", "secret"), junk)
        for send, path in ((client.get, {}), (client.post, {}), (client.get, odd)):
            cookies = client.cookies.copy()
            with transaction.atomic():
                if send(address(route, **path), fields).status_code >= 500:
                    faults.append(name)
                transaction.set_rollback(True)
            client.cookies.update(cookies)
    assert faults == []
