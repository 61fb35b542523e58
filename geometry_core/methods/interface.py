"""What every way of working answers, and the plain data in which it answers.

Everything here can be pickled, and `dataclasses.asdict` turns it into JSON. All text is plain
text, never markup, except that each `math` is MathML in which all text has been escaped.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol

Status = Literal["ok", "false", "unjustified", "unreadable", "undecided"]

# How much of one problem is found in another: nothing, its givens, or its givens and its goal.
Overlap = Literal["none", "figure", "problem"]

# A point's [x, y] with y upwards, or [value, 0] for an unknown such as x.
Coordinates = dict[str, list[float]]

# A part of the figure: ("point", A), ("segment", A, B), ("angle", A, B, C) with its vertex in
# the middle, ("polygon", A, B, C, ...), ("circle", O, A) or ("circle3", A, B, C).
Part = tuple[str, ...]


class ProblemError(ValueError):
    """A problem cannot be read or drawn. The message names the place and the cause."""


@dataclass(frozen=True)
class Shown:
    """A statement as the page prints it, and the parts that light up with it."""

    text: str
    parts: tuple[Part, ...] = ()
    math: str = ""  # the same as MathML, where it is a formula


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
    givens: tuple[Shown, ...]
    task: str  # such as "Prove" or "Solve"
    goal: Shown
    without: tuple[str, ...]  # rules and chapters, as the author named them
    using: tuple[str, ...]
    lines: tuple[str, ...]  # the proof that came with the file
    taught: tuple[str, ...] = ()  # the chapters to which a class is limited
    theorems: tuple[Theorem, ...] = ()  # those that may be cited
    terms: tuple[tuple[str, Shown], ...] = ()  # more to tell a student, such as ("Over", "reals")
    has_others: bool = False  # like it, with fresh numbers


@dataclass(frozen=True)
class Reading:
    """How a line is read, with no word on whether it is right."""

    read_as: str  # empty when it cannot be read
    message: str = ""
    span: tuple[int, int] | None = None
    parts: tuple[Part, ...] = ()
    math: str = ""


@dataclass(frozen=True)
class Verdict:
    status: Status
    message: str
    read_as: str = ""  # the whole line, tidied
    statement: str = ""  # the left column
    reason: str = ""  # the right column: the name of the rule used, or attempted
    rule: str = ""  # the slug of that rule in the rule book
    uses: tuple[int, ...] = ()  # the numbers of the earlier lines that it rests on
    mistake: str = ""  # the kind of mistake, as a stable slug
    span: tuple[int, int] | None = None  # the offending characters of the text typed
    parts: tuple[Part, ...] = ()
    counterexample: Coordinates | None = None  # a figure that refutes the line
    complete: bool = False  # whether the work is finished once this line is counted
    note: str = ""  # a remark on finished work, such as "holds for the figure as drawn"
    math: str = ""  # the statement
    skill: str = ""  # what the line exercises, where that is not its rule


@dataclass(frozen=True)
class Hint:
    """The next move. The ladder climbs from where to look to the line itself."""

    status: Literal["found", "finished", "none", "timeout"]
    ladder: tuple[str, ...]  # one explanatory sentence unless a hint was found
    line: str | None = None
    kind: Literal["step", "construction"] = "step"
    parts: tuple[Part, ...] = ()
    rule: str = ""
    backward: Shown = Shown("")  # the other end of the same proof: "It is enough to show …"


@dataclass(frozen=True)
class Review:
    """A look back at finished work."""

    unneeded: tuple[int, ...]  # the numbers of lines that the proof can do without
    remark: str  # introduces the comparison, or says that nothing shorter or different was found
    comparison: tuple[str, ...]  # a shorter or a different proof, line by line


@dataclass(frozen=True)
class Option:
    """A line that would be accepted next."""

    line: str
    statement: Shown
    reason: str
    rule: str


@dataclass(frozen=True)
class Proof:
    status: Literal["proved", "false", "unproved"]
    lines: tuple[str, ...] = ()
    auxiliary: tuple[str, ...] = ()  # the lines among them that construct a point
    text: str = ""  # a whole .proof file
    counterexample: Coordinates | None = None  # a figure in which the goal is false
    why: str = ""  # it is false, where no figure shows that


@dataclass(frozen=True)
class Mark:
    """A known fact as a sign on the figure. Marks of one kind and count show equal things."""

    kind: Literal["ticks", "arrows", "arcs", "right", "label"]
    part: Part  # a segment or an angle
    count: int = 1
    text: str = ""  # for a label: "50°", "4"


@dataclass(frozen=True)
class Program:
    """The givens as arithmetic, so that a page can keep them true while a point is dragged.

    Step i sets register i to a complex number: ["input", name], ["const", re, im], [op, a] for
    neg, conj, re, im, abs, arg (radians) and sqrt (of the real part), or [op, a, b] for add,
    sub, mul and div, where a and b are earlier registers. The lists name registers whose real
    parts, all of order one whatever the figure's size, are tested.
    """

    steps: tuple[tuple[str | int | float, ...], ...] = ()
    zero: tuple[int, ...] = ()  # must stay zero
    positive: tuple[int, ...] = ()  # the givens demand that these stay positive
    position: tuple[int, ...] = ()  # positive while the figure is in the problem's position
    freedom: dict[str, int] = field(default_factory=dict)  # 2 free, 1 on a path, 0 constructed
    # For each curve: its function a|z|² + Re(b̄z) + c at z = 0, 1, −1 and i.
    curves: tuple[tuple[int, ...], ...] = ()


@dataclass(frozen=True)
class Table:
    caption: str
    rows: tuple[tuple[Shown, ...], ...]  # the first row and the first column are headings
    wanted: tuple[tuple[int, int], ...] = ()  # the cells to be found next


Spot = tuple[float, float]


@dataclass(frozen=True)
class Plot:
    caption: str  # which also describes it
    corners: tuple[Spot, Spot]  # the lower left and the upper right
    curves: tuple[tuple[str, tuple[Spot, ...]], ...] = ()  # each "first", "second" or "guide"
    dots: tuple[tuple[str, Spot], ...] = ()  # with their labels
    is_to_scale: bool = False  # the same on both axes
    has_axes: bool = True
    # Shaded regions: a label for the key, and rectangles by two opposite corners.
    regions: tuple[tuple[str, tuple[tuple[Spot, Spot], ...]], ...] = ()


@dataclass(frozen=True)
class Picture:
    """Matrices side by side, each entry as a shade."""

    caption: str
    matrices: tuple[tuple[str, tuple[tuple[float, ...], ...]], ...]


@dataclass(frozen=True)
class Body:
    """What a figure in space has besides. The depth of a point P is the letter "P.z"."""

    corners: tuple[str, ...]  # of the solid, which is taken to be convex
    pieces: tuple[tuple[str, ...], ...] = ()  # those whose volumes have been named
    hidden: tuple[Part, ...] = ()  # the strokes that the solid hides, as it is drawn


@dataclass(frozen=True)
class Drawing:
    """A figure, or with no points, what stands beside algebra."""

    points: Coordinates = field(default_factory=dict)
    letters: dict[str, float] = field(default_factory=dict)  # real inputs of the program, like x
    strokes: tuple[Part, ...] = ()  # the problem's own segments and circles
    added_strokes: tuple[Part, ...] = ()  # those that the student's lines brought in
    added_points: tuple[str, ...] = ()
    marks: tuple[Mark, ...] = ()
    description: str = ""  # the figure in words
    program: Program = Program()
    body: Body | None = None
    curves: tuple[str, ...] = ()  # the names of the program's, in a construction
    given_curves: int = 0  # so many of them come first, and are among the strokes
    tools: tuple["Tool", ...] = ()  # with which more can be drawn
    traced: str = ""  # a point that leaves a trail
    wanted: tuple[tuple[Shown, str], ...] = ()  # a procedure's next entries, and what each is
    tables: tuple[Table, ...] = ()
    plots: tuple[Plot, ...] = ()
    pictures: tuple[Picture, ...] = ()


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

    statement: Shown
    steps: int  # the lines of the proof that was found
    exercise: str  # a .proof file with the same figure and this goal


@dataclass(frozen=True)
class Exploration:
    givens: tuple[Shown, ...]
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
class Tool:
    """A statement made by clicking: {0}, {1}… are the points clicked, and {a}, {b}… new ones.

    A capital, as in {O}, is a new point too, which takes that name if it is free.
    """

    kind: Literal["shape", "point", "fact", "draw", "measure"]  # only a fact can be a goal
    name: str
    clicks: str  # what to click, in words
    text: str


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


class Method(Protocol):
    """One problem, opened for work. `lines` are those written so far, numbered from 1."""

    problem: Problem

    def check(self, lines: Sequence[str], line: str) -> Verdict: ...

    def preview(self, lines: Sequence[str], line: str) -> Reading: ...

    def hint(self, lines: Sequence[str], timeout: float) -> Hint: ...

    def prove(self, timeout: float, auxiliary: bool, jobs: int) -> Proof: ...

    def review(self, lines: Sequence[str], timeout: float) -> Review: ...

    def options(
        self, lines: Sequence[str], givens: Sequence[int], numbers: Sequence[int]
    ) -> tuple[Option, ...]: ...

    def take_back(self, lines: Sequence[str], number: int) -> dict[int, str]: ...

    def draw(self, lines: Sequence[str]) -> Drawing: ...

    def reasons(self) -> tuple[str, ...]: ...

    def distance(self, lines: Sequence[str], timeout: float) -> int | None: ...

    def cautions(self, lines: Sequence[str]) -> tuple[Caution, ...]: ...

    def theorem(self, name: str, lines: Sequence[str]) -> Theorem: ...

    def another(self, seed: int) -> str | None: ...
