"""What the editor and the Explore page ask about a problem, or about a figure with no goal."""

from collections.abc import Sequence

from geometry_core.algebra.common.number_systems import SYSTEM_NAMES
from geometry_core.documents.encodings import decode
from geometry_core.documents.proof_file import ALGEBRA_TASKS, Document, read_document
from geometry_core.geometry.deduction.authoring import discoveries
from geometry_core.geometry.deduction.authoring.constraint_report import report_constraints
from geometry_core.geometry.deduction.authoring.editor_tools import EDITOR_TOOLS
from geometry_core.geometry.deduction.authoring.overlap import GeometryContent
from geometry_core.geometry.deduction.setting import CHECKING_MODES, GeometrySetting, open_setting
from geometry_core.geometry.rules.table import CHAPTERS
from geometry_core.protocol.authoring import Caution, Constraints, Exploration, Overlap, Syllabus
from geometry_core.protocol.errors import ProblemError
from geometry_core.protocol.methods import Content
from geometry_core.protocol.problems import Problem, Theorem
from geometry_core.protocol.styles import MethodStyle
from geometry_core.protocol.verdicts import Coordinates
from geometry_core.tutoring.problems import as_problem_error, opened
from geometry_core.tutoring.registry import GEOMETRY_METHOD_IDS, METHODS, PROCEDURES

_FIGURE_HEADERS = ("given", "sketch", "with")


def syllabus() -> Syllabus:
    """The tasks, ways of checking, chapters and tools that an author can choose among."""
    return Syllabus(
        tasks=("Prove", "Find", "Construct", "Locus", *map(str.capitalize, ALGEBRA_TASKS)),
        checking=CHECKING_MODES,
        chapters={name: tuple(rule.name for rule in rules) for name, rules in CHAPTERS.items()},
        tools=EDITOR_TOOLS,
        systems=SYSTEM_NAMES,
        procedures={algorithm.name: algorithm.example for algorithm in PROCEDURES},
        methods=GEOMETRY_METHOD_IDS,
    )


def method_style(method_id: str) -> MethodStyle:
    """How the pages speak of the method that `Problem.method` names."""
    return METHODS[method_id].style


def cautions(problem: Problem, lines: Sequence[str] = ()) -> tuple[Caution, ...]:
    """What the author should know of an exercise that these lines solve."""
    current = opened(problem)
    if current.method.cautions is None:
        return ()
    return current.method.cautions(current.attempts.attempt(), lines)


def theorem(problem: Problem, name: str, lines: Sequence[str]) -> Theorem:
    """Make a reason of the problem that these lines prove, or raise `ProblemError`."""
    with as_problem_error():
        make_theorem = opened(problem).method.make_theorem
        if make_theorem is None:
            raise ProblemError(
                "Only an exercise that is proved by rules of geometry can be a theorem."
            )
        return make_theorem(name, lines)


def another(problem: Problem, seed: int) -> str | None:
    """A file like this one with fresh numbers, for a problem that `has_others`."""
    make_variant = opened(problem).method.make_variant
    return make_variant(seed) if make_variant else None


def overlap(outer: Problem | str, inner: Problem) -> Overlap:
    """How much of `inner` is in `outer`, under any names. A text needs only givens."""
    inner_content = opened(inner).method.content
    outer_content: Content | None = None
    if isinstance(outer, Problem):
        outer_content = opened(outer).method.content
    elif isinstance(inner_content, GeometryContent):
        outer_content = GeometryContent(_open_figure(_figure_sections(outer), None))
    if inner_content is None or outer_content is None:
        return "none"
    return inner_content.overlap_with(outer_content)


def explore(source: str, position: Coordinates | None = None, timeout: float = 5.0) -> Exploration:
    """What can be proved from a file's givens, or raise `ProblemError`. It needs no goal."""
    document = _figure_sections(source)
    extra_headers = "".join(f"With: {entry.text}\n" for entry in document.get("with", ()))
    return discoveries.explore(_open_figure(document, position), extra_headers, timeout)


def constraints(source: str) -> Constraints:
    """How far a file's givens fix its figure, or raise `ProblemError`. It needs no goal."""
    return report_constraints(_open_figure(_figure_sections(source), None))


def _figure_sections(source: str) -> Document:
    """The figure alone: no goal, no barred rules and no strict checking."""
    with as_problem_error():
        document = read_document(decode(source))
    return {name: entries for name, entries in document.items() if name in _FIGURE_HEADERS}


def _open_figure(document: Document, position: Coordinates | None) -> GeometrySetting:
    with as_problem_error():
        return open_setting(document, position, needs_goal=False)
