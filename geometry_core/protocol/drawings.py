"""What a page shows beside the lines: a figure, or tables and plots."""

from dataclasses import dataclass, field
from typing import Literal

from geometry_core.protocol.verdicts import Coordinates, Displayed, Part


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
    rows: tuple[tuple[Displayed, ...], ...]  # the first row and the first column are headings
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
    wanted: tuple[tuple[Displayed, str], ...] = ()  # a procedure's next entries, and what each is
    tables: tuple[Table, ...] = ()
    plots: tuple[Plot, ...] = ()
    pictures: tuple[Picture, ...] = ()


@dataclass(frozen=True)
class Tool:
    """A statement made by clicking: {0}, {1}… are the points clicked, and {a}, {b}… new ones.

    A capital, as in {O}, is a new point too, which takes that name if it is free.
    """

    kind: Literal["shape", "point", "fact", "draw", "measure"]  # only a fact can be a goal
    name: str
    clicks: str  # what to click, in words
    text: str
