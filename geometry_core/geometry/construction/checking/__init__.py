"""Judges the lines of a construction, and decides when it is finished.

Start at `checker`. Nothing here searches for a construction or a proof: the prover of the goal
is handed in through `goal_proof.GoalProver`.
"""
