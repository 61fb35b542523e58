"""Steps that solve equations, inequalities and systems, as a student would take them.

`systems.solving_steps` is the entry point. A step may gain solutions, as squaring does. Whether
it is valid is decided in `algebra.solve`, not here.
"""
