"""The trusted part of a proof: what a rule is, what is known, and the check of a single step.

A fault here could accept a wrong line. So nothing that searches for a step (`matching`, `prover`),
reads text (`reading`) or places points (`layout`) belongs here. Nor do the rules of the course:
the kernel is handed them as a `RuleTable`.
"""
