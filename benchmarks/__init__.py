"""Measurements of speed and strength, run by `make bench`. See docs/contributors/benchmarks.md."""

import os

# As in the product's own processes: small matrices gain nothing from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
