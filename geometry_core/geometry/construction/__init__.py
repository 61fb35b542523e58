"""The construction method: the student draws with ruler and compass, and the result is proved.

`task` reads the exercise, `state` is an attempt after some lines, and `method` wires the parts
together. `checking` judges lines, `hints` plans them, `presenter` draws the figure, and
`goal_prover` proves a finished construction. `constraint_procedures` holds the worksheets on
constraint graphs.

Lines of proof are judged by `geometry.deduction`, and coordinates are found by `geometry.layout`.
Neither belongs here.
"""
