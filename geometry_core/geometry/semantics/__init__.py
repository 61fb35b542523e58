"""What a term means in coordinates, and the questions that a figure can answer.

`evaluation` gives an expression its value. `plane_meaning` and `space_meaning` turn a statement
into `constraints`, and a `constraint_system` tests coordinates against many at once. A `figure` or
a `solid` holds coordinates that pass, and answers questions of truth and of position.

The kernel trusts these answers. Finding the coordinates is untrusted, and belongs to `layout`.
"""
