"""The equation of a locus, by eliminating the coordinates of the other moving points.

This package checks and suggests the equations. `locus_method` reads the problem and draws it.
"""
