"""Runs `check`, `hint` or `prove` over many files, and prints the reports in order."""

import json
import multiprocessing
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial

import geometry_core as core
from tutor.cli import file_commands
from tutor.cli.file_commands import FileEntry, read_entries, run_guarded
from tutor.cli.reports import SUCCEEDED, ErrorReport, ProofReport, Report

# The prover watches its own clock. Its process is killed only well after that has run out.
GRACE_SECONDS = 30


def run(options: Namespace) -> int:
    """Print each report as soon as it is ready, and return the worst of their exit statuses."""
    status = SUCCEEDED
    for report in _reports(options):
        if options.json:
            print(json.dumps(report.as_json()), flush=True)
        else:
            stream = sys.stderr if isinstance(report, ErrorReport) else sys.stdout
            print(_without_control_characters(report.as_text()), file=stream, flush=True)
        status = max(status, report.exit_status)
    return status


def _without_control_characters(text: str) -> str:
    """A report quotes its file, whose escape sequences must not reach the terminal."""
    return "".join(char if char.isprintable() or char in "\n\t\xa0" else "\ufffd" for char in text)


def _reports(options: Namespace) -> Iterator[Report]:
    entries = (entry for file in options.files for entry in read_entries(file))
    if options.command == "check":
        return (run_guarded(file_commands.check, entry) for entry in entries)
    if options.command == "hint":
        return (run_guarded(file_commands.hint, entry) for entry in entries)
    return _prove_all(list(entries), options)


def _prove_all(entries: list[FileEntry], options: Namespace) -> Iterator[Report]:
    """A lone problem has all the processes to itself. Otherwise each process takes a problem."""
    is_lone = len(entries) == 1
    prove = partial(
        file_commands.prove,
        timeout=options.timeout,
        auxiliary=not options.no_aux,
        jobs=options.jobs if is_lone else 1,
        method=options.method,
    )
    guarded = partial(run_guarded, prove)
    if is_lone or options.jobs == 1:
        return map(guarded, entries)
    return _prove_in_parallel(guarded, entries, options.jobs, options.timeout + GRACE_SECONDS)


def _prove_in_parallel(
    prove: Callable[[FileEntry], Report], entries: list[FileEntry], jobs: int, deadline: float
) -> Iterator[Report]:
    """Prove in `jobs` processes. One that dies or overruns costs only its own problem."""
    # Pebble loads asyncio, which would slow the start of every other command on files.
    from pebble import ProcessExpired, ProcessPool

    pool = ProcessPool(min(jobs, len(entries)), context=multiprocessing.get_context("spawn"))
    try:
        futures = [pool.schedule(prove, [entry], timeout=deadline) for entry in entries]
        for entry, future in zip(entries, futures, strict=True):
            try:
                yield future.result()
            except TimeoutError:
                yield ProofReport(entry.file, entry.name, core.Proof("unproved"), deadline)
            except (ProcessExpired, RuntimeError):
                message = "The process working on this file was killed."
                yield ErrorReport(entry.file, message, entry.name)
    finally:
        pool.stop()
        pool.join()
