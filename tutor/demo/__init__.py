"""A sample class, whose work goes through the real checker."""
