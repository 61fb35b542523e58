"""Two web processes and a worker, which share only PostgreSQL and Redis."""

import json
from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import psycopg
import pytest

from tests.released import FOLDERS, PASSWORD
from tests.released.opening import assert_opens_whole, facts_of, holds, rows_of
from tests.server import SLOW_HINTS
from tests.services.servers import eventually
from tests.tutor.samples import PROOF, small_library
from tests.visitor import Visitor

FACTS = facts_of(FOLDERS[-1])
ITEM, PRACTICE = next(iter(FACTS["work"])), "/exercises/base-angles/"
# Such a server can give a hint or credit only through a worker.
HELPLESS = f"{SLOW_HINTS}; pools.LONG_JOB_POOL = pools.BACKGROUND_POOL = pools.SHORT_JOB_POOL"


def health(server):
    answer = Visitor(server).get("/health/")
    return answer.status, json.loads(answer.text)


def query(site, statement):
    with psycopg.connect(site.variables["DATABASE_URL"]) as link:
        return link.execute(statement).fetchall()


def two(start):
    with ThreadPoolExecutor(2) as threads:
        return list(threads.map(lambda _: start(), range(2)))


def second_pupil(server):
    return Visitor(server).sign_in("second", FACTS["card"])


def test_servers_that_start_together_share_a_session_and_add_a_line_once(empty):
    small_library(empty.folder / "library")
    first, second = two(lambda: empty.server(library="library"))
    assert query(empty, "SELECT count(*) FROM exercises_version") == [(2,)]
    pupil = Visitor(first)
    pupil.submit("/sign-up/", username="pupil", password1=PASSWORD, password2=PASSWORD)
    assert "Sign out" in pupil.at(second).get("/").text

    def at_once(line, keys):
        fields = pupil.get(PRACTICE).fields

        def send(server, key):
            return pupil.at(server).move(PRACTICE, "line", fields, line=line, key=key).status

        with ThreadPoolExecutor(4) as threads:
            return sorted(threads.map(send, [first, second] * 2, keys))

    assert at_once(PROOF[0], [uuid4()] * 4) == [200] * 4
    assert at_once(PROOF[1], [uuid4() for _ in range(4)]) == [200, 409, 409, 409]
    assert query(empty, "SELECT text FROM attempts_move ORDER BY id") == [(PROOF[0],), (PROOF[1],)]


def test_the_worker_searches_and_every_server_hears_of_it(site):
    first, second = two(lambda: site.server(HELPLESS))
    assert health(first)[1]["worker"] == "down"
    site.worker()
    eventually(lambda: health(first)[1]["status"] == "ok")
    teacher, pupil = Visitor(second).sign_in("owner", PASSWORD), second_pupil(first)
    with teacher.socket(f"{FACTS['class']}live/") as socket:
        assert pupil.move(ITEM, "line", line=PROOF[0]).lines == 1
        assert socket.recv(30) == "look again"
    with pupil.at(second).socket(f"{ITEM}live/") as socket:
        pupil.move(ITEM, "hint")
        assert socket.recv(60) == "look again"
    assert 'id="forward"' in pupil.at(second).get(ITEM).text
    latest = "SELECT share FROM attempts_milestone ORDER BY id DESC LIMIT 1"
    assert 0 < eventually(lambda: query(site, latest)[0][0]) < 1


def test_work_goes_on_without_redis_and_waits_for_the_database(site, redis, postgres):
    server, worker = site.server(SLOW_HINTS), site.worker()
    teacher, pupil = Visitor(server).sign_in("owner", PASSWORD), second_pupil(server)
    redis.stop()
    try:
        assert pupil.move(ITEM, "line", line=PROOF[0]).lines == 1
        pupil.move(ITEM, "hint")
        eventually(lambda: 'id="forward"' in pupil.get(ITEM).text)
        status, parts = health(server)
        assert (status, parts["status"], parts["redis"]) == (200, "degraded", "down")
    finally:
        redis.start()
    eventually(lambda: health(server)[1]["status"] == "ok")
    with teacher.socket(f"{FACTS['class']}live/") as socket:
        pupil.move(ITEM, "line", line=PROOF[1])
        assert socket.recv(30) == "look again"

    fields = pupil.get(ITEM).fields
    postgres.stop()
    try:
        refused = pupil.move(ITEM, "line", fields, line=PROOF[2])
        assert (refused.status, "busy" in refused.text, health(server)[0]) == (503, True, 503)
    finally:
        postgres.start()
    assert eventually(lambda: pupil.move(ITEM, "line", fields, line=PROOF[2]).lines) == 3
    assert worker.process.poll() is None


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_backup_goes_into_postgresql_and_comes_out_whole(empty, folder):
    assert empty.run("restore", folder / "school.backup").returncode == 0
    assert empty.run("backup", again := empty.folder / "again").returncode == 0
    assert holds(rows_of(again), rows_of(folder / "porism.sqlite3"))
    assert_opens_whole(folder, server := empty.server())
    assert "already holds" in empty.run("restore", again).stderr
    assert empty.run("backup", again).returncode == 0
    assert (
        len(rows_of(again)["attempts_move"])
        == query(empty, "SELECT count(*) FROM attempts_move")[0][0]
    )
    assert empty.run("erase", "pupil", "--yes").returncode == 0
    assert (
        "do not match"
        in Visitor(server).submit("/sign-in/", username="pupil", password=PASSWORD).text
    )
