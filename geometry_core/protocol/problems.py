"""An exercise as callers see it."""

from dataclasses import dataclass

from geometry_core.protocol.verdicts import Coordinates, Displayed


@dataclass(frozen=True)
class Theorem:
    """An author's own theorem, which lines may cite."""

    name: str
    slug: str  # as in a verdict's `rule`
    sentence: str
    text: str  # a `Theorem:` section, to be added to any file


@dataclass(frozen=True)
class Problem:
    """An exercise that has been read and drawn."""

    source_text: str
    position: Coordinates  # give it back to `read_problem` for the very same figure
    method: str
    headers: dict[str, str]  # whichever of id, title, source, text, topic and level are present
    checking: str
    givens: tuple[Displayed, ...]
    task: str  # such as "Prove" or "Solve"
    goal: Displayed
    without: tuple[str, ...]  # rules and chapters, as the author named them
    using: tuple[str, ...]
    lines: tuple[str, ...]  # the proof that came with the file
    taught: tuple[str, ...] = ()  # the chapters to which a class is limited
    theorems: tuple[Theorem, ...] = ()  # those that may be cited
    terms: tuple[
        tuple[str, Displayed], ...
    ] = ()  # more to tell a student, such as ("Over", "reals")
    has_others: bool = False  # like it, with fresh numbers
