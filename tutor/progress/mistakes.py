"""A class's rejected lines, grouped by the kind of mistake that the checker found."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from tutor.assignments.models import Item
from tutor.attempts.models import Move
from tutor.classrooms.models import Enrolment

MAX_EXAMPLES = 3
_TITLES = {
    "aaa": "Taking equal angles for congruence",
    "algebra-only": "Algebra where a fact of geometry is missing",
    "ambiguous": "Writing something with two readings",
    "and-for-or": "Joining cases with “and”",
    "arithmetic": "A slip in arithmetic",
    "barred": "A rule that is not allowed here",
    "by-eye": "Placing a point by eye",
    "cites-rejected": "Building on a rejected line",
    "construction-assumes": "Assuming too much of a new point",
    "converse": "Mixing up a rule and its converse",
    "factors-swapped": "Swapping factors whose order matters",
    "false": "Stating something false",
    "from-the-figure": "Trusting the picture",
    "gained-root": "Gaining a solution",
    "goal-assumed": "Assuming the goal",
    "hints": "Asking for hints without writing a line",
    "infinite-multiplier": "Multiplying close values by something infinite",
    "limit": "A line past a limit",
    "lost-root": "Losing a solution",
    "missing-premise": "Using a rule before its premises are shown",
    "no-reason": "Giving no reason",
    "no-such-point": "Constructing a point that does not exist",
    "no-such-tool": "A tool that is not allowed here",
    "no-working": "An answer without its working",
    "not-cited": "Not citing the lines used",
    "not-in-one-plane": "Taking points to be in one plane",
    "not-reversed": "Not reversing an inequality",
    "one-figure": "A construction that fits one figure only",
    "other-position": "Reasoning about another position of the figure",
    "reused-name": "Reusing a name",
    "rounded": "Rounding an exact value",
    "senseless": "Combining things that do not go together",
    "sign": "A wrong sign",
    "ssa": "Two sides and an angle that is not between them",
    "syntax": "Notation that cannot be read",
    "term-by-term": "Taking a power, a root or a function term by term",
    "too-big": "Too big a step",
    "two-reasons": "Two rules on one line",
    "undefined": "An expression with no value",
    "units": "Mixing lengths, areas and angles",
    "unknown-letter": "A letter that is not in the problem",
    "unknown-line": "Citing a line that is not there",
    "unknown-point": "Naming a point that is not in the figure",
    "unknown-reason": "A reason that is not known",
    "wrong-order": "Corners in the wrong order",
    "wrong-rule": "A true line with the wrong reason",
    "wrong-template": "Partial fractions of the wrong form",
}


@dataclass(frozen=True)
class Example:
    move: Move
    student: Enrolment
    item: Item


@dataclass(frozen=True)
class MistakeGroup:
    title: str
    students: int
    lines: int
    examples: list[Example]


def title_of(kind: str) -> str:
    return _TITLES.get(kind, kind.replace("-", " ").capitalize())


def commonest(students: Sequence[Enrolment], items: Sequence[Item]) -> list[MistakeGroup]:
    """The kinds of mistake, ranked by how many students make each and not by repetitions."""
    students_by_id = {student.student_id: student for student in students}
    items_by_id = {item.pk: item for item in items}
    wrong = Move.objects.filter(
        attempt__item__in=items, attempt__user__in=students_by_id, status__in=Move.WRONG
    )
    # By kind and then by user: the move and the item of their latest such mistake.
    latest_by_student: dict[str, dict[int, tuple[int, int]]] = defaultdict(dict)
    counts: Counter[str] = Counter()
    for pk, kind, user, item in wrong.order_by("-pk").values_list(
        "pk", "mistake", "attempt__user", "attempt__item"
    ):
        latest_by_student[kind].setdefault(user, (pk, item))
        counts[kind] += 1
    chosen = {kind: list(made.items())[:MAX_EXAMPLES] for kind, made in latest_by_student.items()}
    moves = Move.objects.in_bulk([pk for made in chosen.values() for _, (pk, _) in made])
    kinds = [
        MistakeGroup(
            title_of(kind),
            len(latest_by_student[kind]),
            counts[kind],
            [
                Example(moves[pk], students_by_id[user], items_by_id[item])
                for user, (pk, item) in made
            ],
        )
        for kind, made in chosen.items()
    ]
    return sorted(kinds, key=lambda kind: (-kind.students, -kind.lines))
