"""The `.proof` file format: its encodings, its sections, and the parts of a line of working.

This is the structure that every subject shares. What a statement or a formula says is read
elsewhere, in `expressions` and `geometry.reading`.
"""
