"""The method for a Show whose sides are linked by <, ≤, >, ≥, ≈ or ∝.

The work is a chain from the left side to the right. Each kind of link has a module that checks it,
and one ending in `_hints` that proposes lines. A Show with an equation belongs to `algebra.chain`.
"""
