"""Importing this module loads the core and fills its caches.

On Linux the fork server imports it once, and every worker shares the memory that results.
"""

import contextlib
import gc

from tutor.pool import jobs, teacher_jobs  # noqa: F401
from tutor.pool.source import Source

# Checking a real line of geometry and of algebra builds the grammars and the rule table.
_SAMPLE_LINES = {
    "Given:\n  triangle ABC\n  AB = AC\nProve: ∠ABC = ∠ACB\n": "∠ABC = ∠ACB by base angles",
    "Expand: (x + 1)^2\n": "= x^2 + 2x + 1",
}

for _problem, _line in _SAMPLE_LINES.items():
    # A failure here would only end the worker. The first job meets it too, and can report it.
    with contextlib.suppress(Exception):
        jobs.check(Source(_problem, position="null"), (), _line)

# A collection writes to every object that it visits, which would unshare the forks' pages.
gc.freeze()
