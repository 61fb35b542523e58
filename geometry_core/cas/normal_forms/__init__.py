"""Normal forms of expressions, in commutative and non-commutative number systems."""
