"""Run one command over many files, in order, and work out the exit status."""

import json
import multiprocessing
import sys
from argparse import Namespace
from collections.abc import Iterator
from functools import partial

import geometry_core as core
from tutor.cli import reports, wording
from tutor.cli.reports import Report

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
    if options.command != "prove":
        command = reports.check if options.command == "check" else reports.hint
        return (reports.report(command, file) for file in options.files)
    prove = partial(reports.prove, timeout=options.timeout, auxiliary=not options.no_aux)
    work = partial(reports.report, prove)
    if options.jobs == 1:
        return map(work, options.files)
    return _in_parallel(work, options.files, options.jobs, options.timeout + GRACE_SECONDS)


def _in_parallel(
    work: partial[Report], files: list[str], jobs: int, deadline: float
) -> Iterator[Report]:
    from pebble import ProcessExpired, ProcessPool

    pool = ProcessPool(min(jobs, len(files)), context=multiprocessing.get_context("spawn"))
    try:
        futures = [pool.schedule(work, [file], timeout=deadline) for file in files]
        for file, future in zip(files, futures, strict=True):
            try:
                yield future.result()
            except TimeoutError:
                yield reports.proof_report(file, core.Proof("unproved"), deadline)
            except (ProcessExpired, RuntimeError):
                yield {"file": file, "error": "The process working on this file was killed."}
    finally:
        pool.stop()
        pool.join()
