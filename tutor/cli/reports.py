"""What `check`, `hint` and `prove` find in one file, as the objects that `--json` prints."""

import os
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import geometry_core as core

Report = dict[str, Any]

# More than the core accepts, so that it still sees and refuses a file that is too long.
MOST_BYTES_READ = 4 * 1024 * 1024


def report(command: Callable[[str, core.Problem], Report], file: str) -> Report:
    """Run a command on a file. Whatever goes wrong becomes that file's error."""
    try:
        with open(file, "rb") as stream:
            source = stream.read(MOST_BYTES_READ)
    except OSError as error:
        cause = "It is a folder" if os.path.isdir(file) else error.strerror
        return {"file": file, "error": f"Cannot read this file. {cause}."}
    try:
        return command(file, core.read_problem(source))
    except core.ProblemError as error:
        return {"file": file, "error": str(error)}
    except Exception as error:
        if os.environ.get("PORISM_DEBUG") == "1":
            raise
        return {"file": file, "error": f"A fault in Porism stopped work on this file: {error!r}"}


def check(file: str, problem: core.Problem) -> Report:
    verdicts = [
        core.check_line(problem, problem.lines[:index], line)
        for index, line in enumerate(problem.lines)
    ]
    return {
        "file": file,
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


def hint(file: str, problem: core.Problem) -> Report:
    found = core.hint(problem, problem.lines)
    return {"file": file, "ladder": list(found.ladder), "line": found.line, "kind": found.kind}


def prove(file: str, problem: core.Problem, *, timeout: float, auxiliary: bool) -> Report:
    start = time.process_time()
    proof = core.prove(problem, timeout, auxiliary)
    return proof_report(file, proof, time.process_time() - start)


def proof_report(file: str, proof: core.Proof, seconds: float) -> Report:
    return {
        "name": Path(file).stem,
        "file": file,
        "status": proof.status,
        "cpu_s": round(seconds, 3),
        "steps": len(proof.lines),
        "auxiliary": list(proof.auxiliary),
        "text": proof.text,
    }
