"""Sentences for students that several tasks use."""

LET_ACCEPTED = "That letter now has that meaning."
REMARK_ACCEPTED = "Yes, that is true."
NO_VALUE_ANYWHERE = "This has no value anywhere that the givens allow."
USE_ORIGINAL_VARIABLES = "Write it in the problem's own letters to finish."

# The two rungs of the hint to replace the variables that Let lines brought in.
RESTORE_VARIABLES_LOOK = "Your last line has letters of your own in it."
RESTORE_VARIABLES_HOW = "Put back what they stand for."
