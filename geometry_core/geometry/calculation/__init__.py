"""Plane geometry by calculation: methods whose lines are formulas, beside a figure.

- `elimination`: the area method, vectors and complex numbers
- `full_angles`: the full-angle method
- `wu`: Wu's method, as a procedure
- `locus`: the equation of a locus

`method` and `locus_method` open them. The other modules, which they share, translate statements
into polynomials. Proofs by named rules belong in `deduction`, and algebra that needs no figure in
`algebra` and `cas`.
"""
