"""What a worker process does before its first job."""

import contextlib
import gc
import os
import sys

import geometry_core as core

MEMORY_CAP = 1536 * 1024 * 1024

WARM_UP = "Given:\n  triangle ABC\n  AB = AC\nProve: ∠ABC = ∠ACB\n"


def prepare(niceness: int) -> None:
    if sys.platform != "win32":
        os.nice(niceness)
    # One real check builds the grammar and the rule table. If it fails, so will the first job,
    # which can report it; a failure here would only restart the worker for ever.
    with contextlib.suppress(Exception):
        core.check_line(core.read_problem(WARM_UP), (), "∠ABC = ∠ACB by base angles")
    gc.freeze()
    if sys.platform == "linux":  # elsewhere the limit is missing or not enforced
        import resource

        _, hard = resource.getrlimit(resource.RLIMIT_AS)
        cap = MEMORY_CAP if hard == resource.RLIM_INFINITY else min(MEMORY_CAP, hard)
        resource.setrlimit(resource.RLIMIT_AS, (cap, hard))
