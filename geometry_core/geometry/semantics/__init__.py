"""What a statement means in coordinates, and the questions that a figure answers."""
