"""Statements of geometry as data. Reading and printing them belongs to `reading`."""
