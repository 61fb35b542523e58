"""The search for deductive proofs: a deductive database with algebraic reasoning.

`search.find_plans` is the entry point. It saturates the known facts (`saturation`, `closure`),
adds auxiliary points if the goal is not reached (`auxiliary_search`), and traces back from the goal
to steps that a student could write (`proof_extraction`).

Nothing here is trusted: a step counts only once the kernel has accepted it, and no checker may
import this package. Matching one rule against a figure belongs in `matching`, and the wording of
hints in `deduction`.
"""
