"""Next lines, whole proofs, reviews and the options of guided mode.

Start at `hinter`. These modules turn the prover's plans into lines of text. None is trusted: the
checker accepts each line before a student sees it. The search itself is in `geometry.prover`.
"""
