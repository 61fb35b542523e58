"""The method in which each line is the next entry of an algorithm, such as Horner's scheme.

To add a procedure, read `algorithm.py` and `worksheet.py`, and write it under `algorithms/`.
The other modules run, check, hint and draw any algorithm, and know none by name. A procedure
that needs geometry belongs in `geometry_core.geometry`, since this package may not import that.
"""
