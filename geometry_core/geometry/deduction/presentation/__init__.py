"""What a page shows: the figure with its marks, the statement of the problem, and the rule book.

These modules only read what is known. They judge nothing, search for nothing and write no HTML.
"""
