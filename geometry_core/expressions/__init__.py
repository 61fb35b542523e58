"""The syntax of formulas: one tree, one scanner, one parser, and printers for text and MathML.

Algebra and geometry share all of them. A subject adapts them with data: a `Lexicon` for the
scanner, a `Dialect` for the parser and a `Notation` for the printers. The defaults are algebra's.

Nothing here knows what a formula means. Evaluating, comparing and simplifying belong in `cas` and
`geometry.semantics`, and English sentences about figures in `geometry.reading`.
"""
