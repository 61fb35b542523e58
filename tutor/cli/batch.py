"""Run one command over many files, in order, and work out the exit status."""

import json
import multiprocessing
import sys
from argparse import Namespace
from collections.abc import Iterator
from functools import partial

import geometry_core as core
from tutor.cli import reports, wording
from tutor.cli.reports import Report, Source

# The prover watches its own clock; a worker is killed only well after that has run out.
GRACE_SECONDS = 30


def run(options: Namespace) -> int:
    status = 0
    for report in _reports(options):
        if options.json:
            print(json.dumps(report), flush=True)
        elif "error" in report:
            print(wording.error(report), file=sys.stderr, flush=True)
        else:
            print(wording.FOR_PEOPLE[options.command](report), flush=True)
        status = max(status, _status(report))
    return status


def _status(report: Report) -> int:
    if "error" in report:
        return 2
    return int(report.get("complete") is False or report.get("status", "proved") != "proved")


def _reports(options: Namespace) -> Iterator[Report]:
    sources = (source for file in options.files for source in reports.sources(file))
    if options.command != "prove":
        command = reports.check if options.command == "check" else reports.hint
        return (reports.report(command, source) for source in sources)
    problems = list(sources)
    # A lone problem has all the jobs to itself; otherwise each job takes a problem.
    own_jobs = options.jobs if len(problems) == 1 else 1
    prove = partial(
        reports.prove,
        timeout=options.timeout,
        auxiliary=not options.no_aux,
        jobs=own_jobs,
        method=options.method,
    )
    work = partial(reports.report, prove)
    if options.jobs == own_jobs:
        return map(work, problems)
    return _in_parallel(work, problems, options.jobs, options.timeout + GRACE_SECONDS)


def _in_parallel(
    work: partial[Report], sources: list[Source], jobs: int, deadline: float
) -> Iterator[Report]:
    from pebble import ProcessExpired, ProcessPool

    pool = ProcessPool(min(jobs, len(sources)), context=multiprocessing.get_context("spawn"))
    try:
        futures = [pool.schedule(work, [source], timeout=deadline) for source in sources]
        for source, future in zip(sources, futures, strict=True):
            try:
                yield future.result()
            except TimeoutError:
                yield reports.proof_report(source, core.Proof("unproved"), deadline)
            except (ProcessExpired, RuntimeError):
                yield reports.failure(source, "The process working on this file was killed.")
    finally:
        pool.stop()
        pool.join()
