"""The whole grammar of geometry's statements and constructions."""

from geometry_core.geometry.reading.phrase_matcher import Grammar
from geometry_core.geometry.reading.vocabulary import (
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

# Of two readings that are equally likely, that of the earlier phrase is taken.
_TOPICS = (
    noun_phrases,
    paths,
    places,
    points,
    relations,
    shapes,
    tangents,
    sentences,
    shorthand,
    space,
)


def _build_grammar() -> Grammar:
    grammar = Grammar()
    for topic in _TOPICS:
        for category, patterns, action in topic.PHRASES.entries:
            grammar.add(category, patterns, action)
    return grammar


GRAMMAR = _build_grammar()
