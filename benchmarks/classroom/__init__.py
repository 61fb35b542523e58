"""A load test of a year group at work, over loopback: `python -m benchmarks.classroom`.

`site` starts the servers, `visitors` simulates the people, `lesson` runs and measures one trial,
and `database` makes the school and audits what was stored.
"""
