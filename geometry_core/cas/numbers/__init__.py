"""The values of formulas: number systems, kinds of scalar, and the evaluator that joins them.

`evaluation` computes a tree in a `number_system` over any `domain` of scalars: `balls` can refute a
claim, `exact` can prove one, and `series` finds orders of magnitude. `multivectors` and `matrices`
are built on any of those. Exact scalars are elements of a `field`, and `to_tree` writes them back.

Questions about all values of the variables belong in `decisions`.
"""
