"""Limits, faults, logs and deployment."""

import json
import logging
import sys
from http.client import HTTPConnection

import psutil
import pytest
from django.db import IntegrityError, connection

from tests.server import Server, porism, with_library
from tests.services.servers import eventually
from tests.tutor.samples import PROOF, small_library
from tests.tutor.student import PASSWORD
from tests.visitor import Visitor
from tutor.attempts import proofs
from tutor.logs import RedactingFormatter
from tutor.pool.errors import Unavailable
from tutor.pool.pools import LINE_POOL
from tutor.settings import ASSETS

PRACTICE = "/exercises/base-angles/"
PUBLIC = "maths.example.org"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    server = Server(folder, with_library(small_library(folder / "library").parent))
    yield server
    server.stop()


def test_a_huge_body_is_refused_before_it_is_sent(server):
    link = HTTPConnection("127.0.0.1", int(server.port), timeout=60)
    link.request("POST", "/sign-in/", headers={"Content-Length": str(10**10)})
    answer = link.getresponse()
    assert (answer.status, b"10 MB" in answer.read()) == (413, True)


def test_a_body_in_chunks_is_read_up_to_the_same_limit(server):
    guest = Visitor(server)
    body = "&".join(f"{name}={value}" for name, value in guest.get(PRACTICE).fields.items())
    assert (
        guest.get(f"{PRACTICE}line/", iter([body.encode(), b"&line=AB%3DAC+by+given"])).lines == 1
    )
    # Kept alive, as a browser's is: a connection that is to close is cut off at the limit.
    link = HTTPConnection("127.0.0.1", int(server.port), timeout=60)
    link.request("POST", f"{PRACTICE}line/", iter([bytes(10**6)] * 12))
    assert link.getresponse().status == 413
    assert guest.move(PRACTICE, "line", line="x" * 3_000_000).status == 413


def test_a_large_static_file_arrives_whole(server):
    path = max((ASSETS / "static").rglob("*.js"), key=lambda file: file.stat().st_size)
    link = HTTPConnection("127.0.0.1", int(server.port), timeout=60)
    link.request("GET", f"/{path.relative_to(ASSETS).as_posix()}")
    assert link.getresponse().read() == path.read_bytes()


def test_a_header_with_an_unknown_encoding_is_not_the_servers_fault(server):
    link = HTTPConnection("127.0.0.1", int(server.port), timeout=60)
    link.request("POST", "/sign-in/", headers={"Content-Type": "text/plain; a*=nonesuch''%41"})
    assert 400 <= link.getresponse().status < 500


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_a_server_works_within_a_gigabyte_of_address_space(tmp_path):
    cap = "import resource; resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))"
    server = Server(tmp_path, f"{cap}\n{with_library(small_library(tmp_path / 'library').parent)}")
    try:
        pupil = Visitor(server)
        page = pupil.submit("/sign-up/", username="pupil", password1=PASSWORD, password2=PASSWORD)
        assert "Sign out" in page.text
        assert pupil.move(PRACTICE, "line", line=PROOF[0]).lines == 1
        assert pupil.move(PRACTICE, "hint").status == 200
    finally:
        server.stop()


def test_a_killed_server_keeps_its_lines_and_leaves_no_worker_behind(server):
    guest = Visitor(server)
    fields = guest.get(PRACTICE).fields
    guest.move(PRACTICE, "line", fields, line=PROOF[0])
    workers = psutil.Process(server.process.pid).children()
    server.stop(abruptly=True)
    server.start()
    assert guest.move(PRACTICE, "line", fields, line=PROOF[0]).lines == 1
    assert workers and eventually(lambda: all(map(has_ended, workers)))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_an_unknown_host_is_told_the_setting_but_may_ask_for_health(server):
    visitor, elsewhere = Visitor(server), {"Host": "elsewhere.example"}
    refused = visitor.get("/", headers=elsewhere)
    assert (refused.status, "PORISM_URL" in refused.text) == (400, True)
    answer = visitor.get("/health/", headers=elsewhere)
    assert (answer.status, json.loads(answer.text)["database"]) == (200, "ok")


def test_health_fails_when_lines_cannot_be_checked(db, client, busy):
    assert client.get("/health/").json()["checker"] == "ok"
    busy(LINE_POOL)
    answer = client.get("/health/")
    assert (answer.status_code, answer.json()["status"]) == (503, "down")


@pytest.mark.skipif(connection.vendor != "sqlite", reason="it fills SQLite's file")
@pytest.mark.django_db(transaction=True)
def test_a_full_disk_is_said_plainly_and_the_line_can_be_sent_later(student):
    student.write(PROOF[0])
    student.client.raise_request_exception = False
    fields, line = student.fields(), f"{PROOF[1]} # {'∠' * 1900}"
    with connection.cursor() as cursor:
        cursor.execute("VACUUM")
        cursor.execute("PRAGMA max_page_count=1")
    try:
        refused = student.post("line", fields, line=line)
        assert (refused.status_code, "is full" in refused.text) == (507, True)
        assert student.lines == PROOF[:1]
    finally:
        connection.close()
    student.post("line", fields, line=line)
    assert student.lines == [PROOF[0], line]


def test_logs_say_where_it_went_wrong_and_not_to_whom(student, monkeypatch, caplog):
    def fail(*_):
        raise IntegrityError("Key (username)=(private) already exists")

    monkeypatch.setattr(proofs, "add_line", fail)
    student.client.raise_request_exception = False
    assert student.post("line", line="private").status_code == 500
    with pytest.raises(Unavailable):
        LINE_POOL.run(int, "private")
    logging.getLogger("uvicorn.error").error("no answer for /join/private/")
    log = "\n".join(map(RedactingFormatter().format, caplog.records))
    assert "private" not in log and "base-angles" not in log
    for wanted in (
        "500 at /exercises/<slug:slug>/line/",
        "in fail",
        "IntegrityError",
        "ValueError",
    ):
        assert wanted in log


def test_behind_tls_the_deployment_check_is_clean(tmp_path):
    check = ("check", "--deploy", "--fail-level", "WARNING")
    assert porism(*check, data=tmp_path, PORISM_URL=f"https://{PUBLIC}").returncode == 0
    assert "SECURE_SSL_REDIRECT" in porism(*check, data=tmp_path).stderr


@pytest.mark.parametrize(
    ("variable", "value"),
    [
        ("PORISM_URL", PUBLIC),
        ("PORISM_URL", f"https://{PUBLIC}/porism"),
        ("DATABASE_URL", "mysql://user:hidden@127.0.0.1/porism"),
        ("DATABASE_URL", "postgresql://user:hidden@127.0.0.1"),
        ("DATABASE_URL", "postgresql://user:hidden@/porism?host=/no/such/folder"),
        ("REDIS_URL", "redis://:hidden@127.0.0.1:port"),
    ],
)
def test_a_bad_variable_is_named_and_its_password_is_not(variable, value, tmp_path):
    done = porism("serve", "--port", "0", data=tmp_path, **{variable: value})
    assert (done.returncode, variable in done.stderr) == (2, True)
    assert "hidden" not in done.stderr and "Traceback" not in done.stderr
