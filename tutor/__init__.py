"""The web app: a Django project with one small app for each job, and the `porism` command.

The modules at this level are the settings, the routes, and what several apps share. No mathematics
belongs in this package: it calls `geometry_core`, in the worker processes of `tutor.pool`.
"""

import os

# The matrices are tiny and the parallelism is by process, so BLAS threads only cost time.
# numpy reads this when it loads, which is why it is set here.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
