"""Engines that propose the next line of algebra, with the words of a hint for it.

Nothing here is trusted: a checker judges every proposal before a student sees it, and no checker
imports this package. Tests of whether a line is right or finished belong in `cas` or `algebra`.
"""
