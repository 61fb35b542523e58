"""The Django project, the worker pool and the command line."""

import os

# The matrices are tiny and the parallelism is by process, so BLAS threads only cost time.
# numpy reads this when it loads, which is why it is set here.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
