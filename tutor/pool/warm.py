"""Importing this warms a process up. Workers are forked from one, and share its memory."""

import contextlib
import gc

from tutor.pool import jobs, teaching  # noqa: F401

_EXAMPLES = {
    "Given:\n  triangle ABC\n  AB = AC\nProve: ∠ABC = ∠ACB\n": "∠ABC = ∠ACB by base angles",
    "Expand: (x + 1)^2\n": "= x^2 + 2x + 1",
}

# A real check builds the grammar and the rule table. If it fails, so will the first job, which
# can report it; a failure here would only end the worker.
for _text, _line in _EXAMPLES.items():
    with contextlib.suppress(Exception):
        jobs.check(jobs.Source(_text, "null"), (), _line)
gc.freeze()
