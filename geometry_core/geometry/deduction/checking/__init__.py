"""The verdict on a line of a proof, and the words that explain it.

Start at `checker`. Nothing here may import the prover, or anything from `hints`.
"""
