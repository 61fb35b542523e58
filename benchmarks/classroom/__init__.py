"""A year group at work at once, over loopback: `python -m benchmarks.classroom`."""
