"""Geometry in the plane and in space: its language, figures, kernel, prover and methods."""
