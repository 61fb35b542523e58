"""Decision procedures: whether two formulas are equal, and where a condition holds.

`equality` decides identities under `assumptions`. `one_unknown` decides conditions on one unknown,
and `z3_encoding` and `quantifiers` decide those on several. A procedure that can neither prove nor
refute raises `Undecided`. The wording of an answer for a pupil belongs in `algebra`.
"""
