"""What `check`, `hint` and `prove` find in one problem, as the objects that `--json` prints."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import geometry_core as core
from tutor.pool.jobs import with_method

Report = dict[str, Any]

# More than the core accepts, so that it still sees and refuses a file that is too long.
MOST_BYTES_READ = 4 * 1024 * 1024


class Source(NamedTuple):
    """One problem of a file, or else why the file has none."""

    file: str
    name: str = ""  # for a problem of a list
    text: str = ""
    error: str = ""


def sources(file: str) -> list[Source]:
    try:
        with open(file, "rb") as stream:
            content = stream.read(MOST_BYTES_READ)
        return [Source(file, name, text) for name, text in core.split_problems(content)]
    except OSError as error:
        cause = "It is a folder" if os.path.isdir(file) else error.strerror
        return [Source(file, error=f"Cannot read this file. {cause}.")]
    except core.ProblemError as error:
        return [Source(file, error=str(error))]


def report(command: Callable[[Source], Report], source: Source) -> Report:
    """Run a command on a problem. Whatever goes wrong becomes that problem's error."""
    try:
        return failure(source, source.error) if source.error else command(source)
    except core.ProblemError as error:
        return failure(source, str(error))
    except Exception as error:
        if os.environ.get("PORISM_DEBUG") == "1":
            raise
        return failure(source, f"A fault in Porism stopped work on this file: {error!r}")


def failure(source: Source, message: str) -> Report:
    return {"file": source.file, "error": message} | ({"name": source.name} if source.name else {})


def check(source: Source) -> Report:
    problem = core.read_problem(source.text)
    verdicts = [
        core.check_line(problem, problem.lines[:index], line)
        for index, line in enumerate(problem.lines)
    ]
    return {
        "file": source.file,
        "complete": any(verdict.complete for verdict in verdicts),
        "note": next((v.note for v in verdicts if v.complete and v.note), ""),
        "lines": [
            {
                "verdict": verdict.status,
                "message": verdict.message,
                "read_as": verdict.read_as,
                "text": line,
                "span": verdict.span,
            }
            for line, verdict in zip(problem.lines, verdicts, strict=True)
        ],
    }


def hint(source: Source) -> Report:
    problem = core.read_problem(source.text)
    found = core.hint(problem, problem.lines)
    return {
        "file": source.file,
        "ladder": list(found.ladder),
        "line": found.line,
        "kind": found.kind,
        "backward": found.backward.text,
    }


def prove(
    source: Source, *, timeout: float, auxiliary: bool, jobs: int, method: str | None = None
) -> Report:
    """The time allowed, and the time reported, include drawing the figure."""
    start, started_at = _cpu_seconds(), time.monotonic()
    problem = core.read_problem(source.text)
    problem = with_method(problem, method) if method else problem
    proof = core.prove(problem, timeout - (time.monotonic() - started_at), auxiliary, jobs)
    return proof_report(source, proof, _cpu_seconds() - start)


def _cpu_seconds() -> float:
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def proof_report(source: Source, proof: core.Proof, seconds: float) -> Report:
    return {
        "name": source.name or Path(source.file).stem,
        "file": source.file,
        "status": proof.status,
        "cpu_s": round(seconds, 3),
        "steps": len(proof.lines),
        "auxiliary": list(proof.auxiliary),
        "text": proof.text,
    } | {key: value for key in ("counterexample", "why") if (value := getattr(proof, key))}
