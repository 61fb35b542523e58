"""Proof by eliminating points: the area method, the vector method and complex numbers.

The goal is written as an expression. Each line removes one constructed point from it, until a
number is left. `calculus` says what a notation must provide, and `area`, `vectors` and
`complex_numbers` provide it. `checker` and `hinter` serve all three. Methods that work with
equations in coordinates belong in `wu` and `locus`.
"""
