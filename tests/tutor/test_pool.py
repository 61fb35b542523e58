"""The worker pools, with real processes."""

import multiprocessing
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from tutor.pool import worker
from tutor.pool.errors import Unavailable
from tutor.pool.pools import LINE_POOL, LONG_JOB_POOL, SHORT_JOB_POOL, WorkerPool


@pytest.fixture(scope="module")
def pool():
    pool = WorkerPool("test", workers=1, deadline=60, max_wait=60)
    yield pool
    pool.stop()


def spin(seconds):
    with worker.cpu_limit(seconds):
        return 7**7**12


@pytest.mark.parametrize(
    ("job", "argument", "deadline"),
    [
        pytest.param(time.sleep, 600, 0.2, id="overdue"),
        pytest.param(spin, 0.2, 600, id="deaf to deadlines"),
        pytest.param(os._exit, 9, 60, id="killed"),
        pytest.param(int, "no number", 60, id="faulty"),
        pytest.param(
            bytearray,
            worker.MAX_MEMORY_BYTES,
            60,
            id="swollen",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="the cap is Linux's"),
        ),
    ],
)
def test_a_job_that_goes_wrong_costs_that_job_alone(pool, job, argument, deadline):
    with pytest.raises(Unavailable):
        pool.run(job, argument, deadline=deadline)
    assert pool.run(abs, -1) == 1


@pytest.mark.parametrize("idle_seconds", [0, 0.5], ids=["unnoticed", "noticed"])
def test_a_worker_killed_while_idle_is_replaced(pool, idle_seconds):
    pid = pool.run(os.getpid)
    (process,) = [child for child in multiprocessing.active_children() if child.pid == pid]
    os.kill(pid, signal.SIGKILL)
    process.join(30)
    time.sleep(idle_seconds)
    assert pool.run(os.getpid) != pid


def test_a_deadline_stops_native_code_at_once(pool):
    pool.run(abs, 0)
    started_at = time.monotonic()
    with pytest.raises(Unavailable, match="overdue"):
        pool.run(pow, 7, 7**12, deadline=0.1)
    assert time.monotonic() - started_at < 3  # which is how long pebble waits before SIGKILL


def test_a_stopped_pool_has_no_process_and_starts_again(pool):
    pid = pool.run(os.getpid)
    pool.stop()
    assert pid not in [child.pid for child in multiprocessing.active_children()]
    assert pool.run(abs, -1) == 1


def test_workers_are_other_processes_and_stay_warm(pool):
    assert pool.run(os.getpid) == pool.run(os.getpid) != os.getpid()


def test_lines_and_short_hints_go_on_while_every_searcher_is_busy(tmp_path):
    pipes = [tmp_path / str(number) for number in range(LONG_JOB_POOL.workers)]
    with ThreadPoolExecutor(len(pipes)) as threads:
        for pipe in pipes:
            os.mkfifo(pipe)
        searches = [threads.submit(LONG_JOB_POOL.run, Path.read_text, pipe) for pipe in pipes]
        writers = [pipe.open("w") for pipe in pipes]  # each opens once a worker is reading it
        try:
            assert LINE_POOL.run(abs, -1) == SHORT_JOB_POOL.run(abs, -1) == 1
            with pytest.raises(Unavailable, match="free"):
                LONG_JOB_POOL.run(abs, -1, max_wait=0)
        finally:
            for writer in writers:
                writer.close()
        assert [search.result() for search in searches] == [""] * len(pipes)
