"""The worker processes in which all mathematics runs.

A caller picks a pool from `pools`, and runs in it a function of `jobs` or `teacher_jobs`. The
pool's `fair_queue` decides whose job goes next. Nothing here imports Django or uses the database:
a job gets all that it needs as arguments, and has no effect but its result.
"""
