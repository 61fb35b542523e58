"""The phrases of geometry, and the statements that each one makes.

Each module adds its phrases to the one table. "the" is dropped before matching, plurals match
singulars, and "is" also matches "are" and "be".
"""

from geometry_core.geometry.reading.vocabulary import (  # noqa: F401
    noun_phrases,
    paths,
    places,
    points,
    relations,
    sentences,
    shapes,
    shorthand,
    space,
    tangents,
)
from geometry_core.geometry.reading.vocabulary.table import GRAMMAR

__all__ = ["GRAMMAR"]
