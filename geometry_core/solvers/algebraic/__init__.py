"""Steps that expand, factorise, simplify or rewrite an expression."""
