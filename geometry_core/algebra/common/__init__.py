"""What all the methods whose lines are formulas share.

That is the reading of a problem's headings and of a line's outer parts, the generic checker and
hinter around a task's own, milestones, shared messages and plots. Nothing here knows any one task.
"""
