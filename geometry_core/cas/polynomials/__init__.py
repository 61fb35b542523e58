"""Systems of polynomials with whole coefficients, and their common zeros.

`named_ring` converts formulas to such polynomials. Complex zeros are treated in `groebner`,
`varieties` and `components`, and real ones in `parametric` and `root_classification`. Operations on
single polynomials belong in `cas/rings.py`.
"""
