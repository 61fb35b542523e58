"""Names in the code that sessions, the database or Redis hold, and so must outlive an upgrade."""

import hashlib
import importlib
import shutil
import sqlite3
from contextlib import closing

import pytest
from django.conf import settings
from django.contrib.auth import BACKEND_SESSION_KEY, hashers, load_backend
from django.core.cache import caches
from django.core.cache.backends.locmem import LocMemCache

from tests.released import FOLDERS, PASSWORD, SECRET
from tutor.background import broker, tasks
from tutor.cli.worker import TASK_MODULES
from tutor.exercises import solutions
from tutor.exercises.models import Solution
from tutor.pool.source import Source

each_release = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


@pytest.fixture
def query(folder, tmp_path):
    with closing(sqlite3.connect(shutil.copy(folder / "porism.sqlite3", tmp_path))) as database:
        yield lambda statement: database.execute(statement).fetchall()


@each_release
def test_a_stored_session_is_read_and_names_a_backend_in_use(query, settings):
    settings.SECRET_KEY = SECRET
    store = importlib.import_module(settings.SESSION_ENGINE).SessionStore()
    sessions = [store.decode(data) for (data,) in query("SELECT session_data FROM django_session")]
    assert sessions and all(sessions)
    backends = {session.get(BACKEND_SESSION_KEY) for session in sessions} - {None}
    assert backends and backends <= set(settings.AUTHENTICATION_BACKENDS)
    assert all(map(load_backend, backends))


@each_release
def test_a_stored_password_is_accepted_and_needs_no_new_hash(query):
    ((stored,),) = query("SELECT password FROM accounts_user WHERE username = 'owner'")
    assert hashers.verify_password(PASSWORD, stored) == (True, False)


def test_a_stored_solution_is_found_under_the_digest_of_the_first_release(db):
    released_key = b"Source(text='Solve: x = 1', position='null')"
    stored = Solution.objects.create(digest=hashlib.sha256(released_key).hexdigest())
    assert solutions.request([Source("Solve: x = 1", "null")]) == [stored]


def test_a_worker_knows_the_tasks_that_an_earlier_release_may_have_queued():
    for module in TASK_MODULES:
        importlib.import_module(module)
    assert broker.CELERY_TASK_NAME == "porism.errand"
    assert {"hint", "credit", "solutions"} <= set(tasks._registry)


def test_cached_pickles_end_with_their_process():
    """They name classes of the core by module, so a shared cache would need a key per release."""
    assert all(isinstance(caches[alias], LocMemCache) for alias in settings.CACHES)
