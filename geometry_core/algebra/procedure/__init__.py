"""Each line is the next entry of an algorithm."""
