"""What there is to work on: courses, exercises and their versions, and the rule book."""
