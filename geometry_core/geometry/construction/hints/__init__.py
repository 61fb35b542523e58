"""Plans the lines that would finish a construction.

Start at `hinter`. Nothing here is trusted: every planned line is first accepted by the checker.
"""
