"""Measurements of speed and strength. `make bench` runs them; docs/benchmarks.md has the figures."""

import os

# As in the product's own processes: small matrices gain nothing from threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
