"""Stored solutions, for answer keys, for students, and to know which rules an exercise uses.

The table is also the queue. A row that `is_sought` is solved in the background.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict

from tutor.background.tasks import QueueTask, claim_rows
from tutor.exercises import svg
from tutor.exercises.models import Solution
from tutor.pool.errors import Unavailable
from tutor.pool.jobs import Source
from tutor.pool.pools import BACKGROUND_POOL, MEDIUM_JOB_POOL, WorkerPool
from tutor.pool.teacher_jobs import find_solution

SEARCH_SECONDS = 20.0


def request(
    sources: Sequence[Source], urgently: bool = True, brief: bool = False
) -> list[Solution]:
    """One row for each source, queued if it is new. With `brief`, the proofs are not loaded."""
    digests = [hashlib.sha256(repr(source).encode()).hexdigest() for source in sources]
    rows = Solution.objects.filter(digest__in=digests)
    rows = rows.only("digest", "is_sought", "is_urgent", "rules") if brief else rows
    known = {solution.digest: solution for solution in rows}
    new = {
        digest: Solution(digest=digest, is_urgent=urgently, **source._asdict())
        for digest, source in zip(digests, sources, strict=True)
        if digest not in known
    }
    Solution.objects.bulk_create(new.values(), ignore_conflicts=True)
    if urgently and any(old.is_sought and not old.is_urgent for old in known.values()):
        rows.update(is_urgent=True)
    known |= new
    if any(solution.is_sought for solution in known.values()):
        SOLVING.wake()
    return [known[digest] for digest in digests]


def solve_now(source: Source) -> Solution:
    """The solution, searched for at once if need be. May raise `Unavailable`."""
    (solution,) = request([source])
    if solution.is_sought:
        _find(solution, MEDIUM_JOB_POOL)
    return Solution.objects.get(digest=solution.digest)


def resume() -> None:
    """Run at start-up. A search that failed may have been cut short, so it gets another try."""
    Solution.objects.filter(is_sought=False, verdicts=[]).update(is_sought=True)
    SOLVING.wake()


def _find(solution: Solution, lane: WorkerPool) -> None:
    solved = lane.run(find_solution, Source(solution.text, solution.position), SEARCH_SECONDS)
    accepted = [verdict for verdict in solved.verdicts if verdict.status == "ok"] if solved else []
    Solution.objects.filter(digest=solution.digest).update(
        is_sought=False,
        verdicts=[asdict(verdict) for verdict in solved.verdicts] if solved else [],
        rules=list(dict.fromkeys(verdict.skill or verdict.reason for verdict in accepted)),
        figure=svg.labelled(solved.drawing) if solved else "",
    )


def _find_next() -> bool:
    """Solve the next in the queue. Returns whether there was one."""
    waiting = Solution.objects.filter(is_sought=True).order_by("-is_urgent", "pk")
    with claim_rows(waiting, 1) as claimed:
        for solution in claimed:
            try:
                _find(solution, BACKGROUND_POOL)
            except Unavailable:
                waiting.filter(pk=solution.pk).update(is_sought=False)
    return bool(claimed)


SOLVING = QueueTask("solutions", _find_next)
