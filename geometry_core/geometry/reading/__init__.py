"""Geometry's text, read into terms and written back.

`tokens` splits a line, `phrase_matcher` matches it against the phrases of `vocabulary`, and
`statement_reader` checks the result and explains a failure. `problems` reads a whole problem,
`proof_lines` a line of a proof, and `printer` writes terms as text. Coordinates, rules and whether
a statement is true do not belong here.
"""
