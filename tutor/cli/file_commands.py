"""Reads problems from files, and runs `check`, `hint` or `prove` on one problem."""

import os
import time
from collections.abc import Callable
from typing import NamedTuple

import geometry_core as core
from tutor.cli.reports import CheckReport, ErrorReport, HintReport, ProofReport, Report
from tutor.pool.jobs import check_all, with_method

# This is more than the core accepts, so the core still sees and refuses a file that is too long.
MAX_BYTES_READ = 4 * 1024 * 1024


class FileEntry(NamedTuple):
    """One problem of a file, or else why the file has none."""

    file: str
    name: str = ""  # of the problem, if the file is a list
    text: str = ""
    error: str = ""


def read_entries(file: str) -> list[FileEntry]:
    """The file's problems. If it cannot be read, the result is one entry with an error."""
    try:
        with open(file, "rb") as stream:
            content = stream.read(MAX_BYTES_READ)
        return [FileEntry(file, name, text) for name, text in core.split_problems(content)]
    except OSError as error:
        reason = "It is a folder" if os.path.isdir(file) else error.strerror
        return [FileEntry(file, error=f"Cannot read this file. {reason}.")]
    except core.ProblemError as error:
        return [FileEntry(file, error=str(error))]


def run_guarded(command: Callable[[FileEntry], Report], entry: FileEntry) -> Report:
    """Run a command on a problem. Whatever goes wrong becomes that problem's report."""
    if entry.error:
        return ErrorReport(entry.file, entry.error, entry.name)
    try:
        return command(entry)
    except core.ProblemError as error:
        return ErrorReport(entry.file, str(error), entry.name)
    except Exception as error:
        if os.environ.get("PORISM_DEBUG") == "1":
            raise
        message = f"A fault in Porism stopped work on this file: {error!r}"
        return ErrorReport(entry.file, message, entry.name)


def check(entry: FileEntry) -> CheckReport:
    problem = core.read_problem(entry.text)
    return CheckReport(entry.file, problem.lines, tuple(check_all(problem, problem.lines)))


def hint(entry: FileEntry) -> HintReport:
    problem = core.read_problem(entry.text)
    return HintReport(entry.file, core.hint(problem, problem.lines))


def prove(
    entry: FileEntry, *, timeout: float, auxiliary: bool, jobs: int, method: str | None = None
) -> ProofReport:
    """The time allowed, and the time reported, include drawing the figure."""
    cpu_at_start = _cpu_seconds()
    deadline = time.monotonic() + timeout
    problem = core.read_problem(entry.text)
    if method:
        problem = with_method(problem, method)
    proof = core.prove(problem, deadline - time.monotonic(), auxiliary, jobs)
    return ProofReport(entry.file, entry.name, proof, _cpu_seconds() - cpu_at_start)


def _cpu_seconds() -> float:
    """Those of this process, and of its children that have ended."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system
