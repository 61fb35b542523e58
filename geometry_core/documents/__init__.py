"""The `.proof` file format: encodings, sections, and the syntax that all lines share."""
