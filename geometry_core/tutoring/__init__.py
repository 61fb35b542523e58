"""Runs the methods: the registry, the cache of states, the hint ladder and the authors' tools.

The names below are what the web app may use beside the public functions of `geometry_core`. They
are private to Porism, and may change with it. Every result is plain data that can be pickled.
"""

from geometry_core.geometry.deduction.presentation.rule_book import rule_book
from geometry_core.protocol.authoring import Caution, Constraints, Exploration, RulePage, Syllabus
from geometry_core.protocol.drawings import Drawing, Picture, Plot, Table
from geometry_core.protocol.hints import Option, Review
from geometry_core.protocol.problems import Theorem
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Reading
from geometry_core.tutoring.authoring import (
    another,
    cautions,
    constraints,
    explore,
    method_style,
    overlap,
    syllabus,
    theorem,
)
from geometry_core.tutoring.hints import distance, options, review
from geometry_core.tutoring.lines import draw, preview, reasons, replay, take_back
from geometry_core.tutoring.problems import sections
from geometry_core.tutoring.prose import typeset

__all__ = [
    "Caution",
    "Constraints",
    "Drawing",
    "Exploration",
    "MethodStyle",
    "Option",
    "Picture",
    "Plot",
    "Reading",
    "Review",
    "RulePage",
    "Syllabus",
    "Table",
    "Theorem",
    "another",
    "cautions",
    "constraints",
    "distance",
    "draw",
    "explore",
    "method_style",
    "options",
    "overlap",
    "preview",
    "reasons",
    "replay",
    "review",
    "rule_book",
    "sections",
    "syllabus",
    "take_back",
    "theorem",
    "typeset",
]
