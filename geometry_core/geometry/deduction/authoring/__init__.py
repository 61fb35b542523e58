"""What serves authors: warnings, discoveries, duplicates, imports and their own theorems.

Of these, only `theorems` affects what a student's line may cite. It has the checker go over a
theorem's proof before it makes a rule of it.
"""
