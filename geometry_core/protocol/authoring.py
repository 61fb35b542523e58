"""What the editor, the rule book and the Explore page are told."""

from dataclasses import dataclass
from typing import Literal

from geometry_core.protocol.drawings import Drawing, Tool
from geometry_core.protocol.verdicts import Displayed

# How much of one problem is found in another: nothing, its givens, or its givens and its goal.
Overlap = Literal["none", "figure", "problem"]


@dataclass(frozen=True)
class Constraints:
    """How far some givens fix their figure."""

    freedoms: int  # of its shape
    is_size_free: bool
    redundant: tuple[str, ...]  # givens that the others imply, near this figure
    solutions: tuple[tuple[str, Drawing], ...]  # if it has no freedom: each with its `Sketch:`


@dataclass(frozen=True)
class RulePage:
    """One entry of the rule book."""

    slug: str
    name: str
    aliases: tuple[str, ...]
    chapter: str
    sentence: str
    premises: tuple[str, ...]  # of the form that is pictured
    conclusion: str
    example: str  # a line that cites it
    corollary_of: tuple[str, ...]  # slugs
    converse: str  # a slug, or empty
    drawing: Drawing | None


@dataclass(frozen=True)
class Discovery:
    """A fact that can be proved about a figure."""

    statement: Displayed
    steps: int  # the lines of the proof that was found
    exercise: str  # a .proof file with the same figure and this goal


@dataclass(frozen=True)
class Exploration:
    givens: tuple[Displayed, ...]
    drawing: Drawing
    discoveries: tuple[Discovery, ...]  # the most surprising first
    is_cut_short: bool  # by the time allowed


@dataclass(frozen=True)
class Caution:
    """Something about an exercise that its author may not have meant."""

    kind: str  # "unused-given", "single-citation" or "position"
    message: str
    subject: str = ""  # the given, or the rule that could be barred


@dataclass(frozen=True)
class Syllabus:
    """What an author can choose among."""

    tasks: tuple[str, ...]  # the headings that set a goal
    checking: tuple[str, ...]
    chapters: dict[str, tuple[str, ...]]  # the names of the rules of each
    tools: tuple[Tool, ...]
    systems: tuple[str, ...]  # examples of what `Over:` takes
    procedures: dict[str, str]  # each with an example of the sections that go with it
    methods: tuple[str, ...]  # what `Method:` takes, the usual one first
