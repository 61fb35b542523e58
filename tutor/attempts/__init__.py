"""A student's work: the catalogue with their progress, the workspace, and the record of moves.

`access` finds the attempt that a request is about. `proofs`, `hints` and `reviews` apply a post to
it, each through `recording`. `workspace` gathers what the page shows. What teachers see of the
work belongs to `tutor.progress`, and the exercises themselves to `tutor.exercises`.
"""
