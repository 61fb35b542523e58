"""The ways of working. Each answers the questions in `interface.Method`."""
