"""The full-angle method: a chain of equal sums of directed angles, modulo 180°.

A full angle, or directed angle, is the difference of the directions of two lines. So the method is
linear algebra over the integers. Directed angles in a proof by named rules belong to `deduction`.
"""
