"""Statements of geometry as data, the table of their kinds, and the parts of a figure they name.

Nothing here knows coordinates, which belong to `semantics`, or parses text, which `reading` does.
"""
