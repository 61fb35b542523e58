"""Shares the search for auxiliary points among several processes."""

import multiprocessing
import queue
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing.queues import Queue

from geometry_core.geometry.kernel.knowledge import Knowledge
from geometry_core.geometry.prover.auxiliary_points import AuxiliaryPoints
from geometry_core.geometry.prover.auxiliary_search import Share, recipes
from geometry_core.geometry.prover.network import SearchTask
from geometry_core.geometry.terms.statements import Atom
from geometry_core.protocol.deadline import OutOfTime


def shared_recipes(
    knowledge: Knowledge, goals: Sequence[Atom], task: SearchTask, jobs: int
) -> Iterator[AuxiliaryPoints]:
    """Forking hands each process the figure as it is. Where there is no fork, one does it all."""
    if jobs == 1 or "fork" not in multiprocessing.get_all_start_methods():
        yield from recipes(knowledge, goals, task, Share())
        return
    context = multiprocessing.get_context("fork")
    results: Queue[AuxiliaryPoints | None] = context.Queue()

    def search(share: Share) -> None:
        with suppress(OutOfTime):
            for recipe in recipes(knowledge, goals, task, share):
                results.put(recipe)
        results.put(None)

    workers = [
        context.Process(target=search, args=(Share(n, jobs),), daemon=True) for n in range(jobs)
    ]
    for worker in workers:
        worker.start()
    try:
        while jobs:
            task.deadline.check()
            try:
                recipe = results.get(timeout=min(0.5, max(0.0, task.deadline.left)))
            except queue.Empty:
                jobs *= any(worker.is_alive() for worker in workers)
                continue
            jobs -= recipe is None
            yield from [recipe] if recipe else []
    finally:
        for worker in workers:
            worker.kill()
            worker.join()
