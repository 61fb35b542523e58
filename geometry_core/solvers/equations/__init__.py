"""Steps that solve equations, inequalities and systems."""
