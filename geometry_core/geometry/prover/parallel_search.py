"""Runs the search for auxiliary points in several processes, each making different trials."""

import multiprocessing
import queue
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing.queues import Queue

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.prover.auxiliary_search import Shard, find_auxiliary_points
from geometry_core.geometry.prover.plans import AuxiliaryPoints
from geometry_core.geometry.prover.search_task import SearchTask
from geometry_core.geometry.terms.statements import Atom
from geometry_core.protocol.deadline import OutOfTime

_POLL_SECONDS = 0.5


def search_in_parallel(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, jobs: int
) -> Iterator[AuxiliaryPoints]:
    """The results of `find_auxiliary_points`, in the order in which the processes find them.

    The processes are forked, so the figure need not be pickled. With one job, or on a system that
    cannot fork, the search runs in this process. Closing the iterator kills the processes. Raises
    `OutOfTime`.
    """
    if jobs == 1 or "fork" not in multiprocessing.get_all_start_methods():
        yield from find_auxiliary_points(knowledge, goals, task, Shard())
        return
    context = multiprocessing.get_context("fork")
    results: Queue[AuxiliaryPoints | None] = context.Queue()  # None says that a worker has finished

    def search(shard: Shard) -> None:
        with suppress(OutOfTime):
            for points in find_auxiliary_points(knowledge, goals, task, shard):
                results.put(points)
        results.put(None)

    workers = [
        context.Process(target=search, args=(Shard(number, jobs),), daemon=True)
        for number in range(jobs)
    ]
    for worker in workers:
        worker.start()
    try:
        unfinished = jobs
        while unfinished:
            task.deadline.check()
            try:
                points = results.get(timeout=min(_POLL_SECONDS, max(0.0, task.deadline.left)))
            except queue.Empty:
                if any(worker.is_alive() for worker in workers):
                    continue
                return
            if points is None:
                unfinished -= 1
            elif points:
                yield points
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
