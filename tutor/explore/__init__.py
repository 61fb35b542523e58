"""What can be proved about a figure, and the exercises that visitors make of it."""
