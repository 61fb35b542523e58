"""Imports a roster into a class: first as a plan to preview, and then for real."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from tutor.accounts import cards
from tutor.accounts.models import User
from tutor.classrooms.access import accounts_managed_by
from tutor.classrooms.models import Classroom, Enrolment
from tutor.locks import exclusive
from tutor.rosters import usernames
from tutor.rosters.parser import ListedStudent


@dataclass
class PlannedStudent:
    listed: ListedStudent
    enrolment: Enrolment | None = None  # if the student is in the class, or has been
    account: User | None = None  # if they are in another class of this teacher's
    username: str = ""

    @property
    def is_change(self) -> bool:
        return self.enrolment is None or self.enrolment.is_removed

    @property
    def outcome(self) -> str:
        if self.enrolment:
            return "Comes back into the class" if self.is_change else "Already in the class"
        if self.account:
            return "Joins with the account from your other class"
        if self.listed.username not in ("", self.username):
            return f"New account, as somebody else has “{self.listed.username}”"
        return "New account"


def plan(
    classroom: Classroom, teacher: User, students: Sequence[ListedStudent]
) -> list[PlannedStudent]:
    """Match each listed student to an enrolment, an account or a new username. Writes nothing.

    Only accounts that were made for this teacher's classes are ever matched.
    """
    entries = [PlannedStudent(listed) for listed in students]
    enrolled = list(classroom.enrolments.select_related("student").order_by("pk"))
    for entry, enrolment in _matches(entries, enrolled, (_by_username, _by_email, _by_name)):
        entry.enrolment, entry.username = enrolment, enrolment.student.username
    others = Enrolment.objects.filter(is_home=True, student__in=accounts_managed_by(teacher))
    others = others.exclude(student__enrolments__classroom=classroom).select_related("student")
    # Across classes, a name alone is as likely to be a namesake.
    for entry, enrolment in _matches(entries, others, (_by_username_and_name, _by_email)):
        entry.account, entry.username = enrolment.student, enrolment.student.username
    taken = {name.casefold() for name in User.objects.values_list("username", flat=True)}
    for entry in sorted(entries, key=lambda entry: not entry.listed.username):
        if not entry.username:
            wanted = entry.listed.username or usernames.suggest(entry.listed.name)
            entry.username = usernames.first_free(wanted, lambda name: name.casefold() in taken)
            taken.add(entry.username.casefold())
    return entries


def apply(classroom: Classroom, teacher: User, students: Sequence[ListedStudent]) -> int:
    """Carry out the plan, and return how many students the class has gained."""
    # Hashing is too slow to be done while the database is locked.
    spare = [cards.new_card() for entry in plan(classroom, teacher, students) if entry.is_change]
    with exclusive("rosters"):
        changes = [entry for entry in plan(classroom, teacher, students) if entry.is_change]
        for entry in changes:
            listed = entry.listed
            if entry.enrolment:
                classroom.enrolments.filter(pk=entry.enrolment.pk).update(is_removed=False)
                continue
            student = entry.account or User.objects.create(
                username=entry.username,
                name=listed.name,
                is_sample=classroom.is_sample,
                **(spare.pop() if spare else cards.new_card()),
            )
            classroom.enrolments.create(
                student=student,
                name=listed.name,
                email=listed.email,
                listed_name=listed.name,
                listed_username=listed.username,
                is_home=entry.account is None,
            )
    return len(changes)


def _matches(
    entries: list[PlannedStudent],
    enrolments: Iterable[Enrolment],
    tests: Sequence[Callable[[ListedStudent, Enrolment], bool]],
) -> Iterable[tuple[PlannedStudent, Enrolment]]:
    """Pair entries with enrolments, by each test in turn, the surest first.

    Each enrolment serves once, so that namesakes stay two. The caller sets the username of each
    entry that is yielded, which keeps it out of the later tests.
    """
    unmatched = list(enrolments)
    for is_same in tests:
        for entry in (entry for entry in entries if not entry.username):
            if match := next((e for e in unmatched if is_same(entry.listed, e)), None):
                unmatched.remove(match)
                yield entry, match


def _has_name(listed: ListedStudent, enrolment: Enrolment) -> bool:
    return listed.name.casefold() in (enrolment.name.casefold(), enrolment.listed_name.casefold())


def _by_username(listed: ListedStudent, enrolment: Enrolment) -> bool:
    """The username that a student was given here may by chance be another's in a later list."""
    wanted = listed.username.casefold()
    return bool(wanted) and (
        wanted == enrolment.listed_username.casefold()
        or (wanted == enrolment.student.username.casefold() and _has_name(listed, enrolment))
    )


def _by_username_and_name(listed: ListedStudent, enrolment: Enrolment) -> bool:
    return _by_username(listed, enrolment) and _has_name(listed, enrolment)


def _by_email(listed: ListedStudent, enrolment: Enrolment) -> bool:
    """Brothers and sisters may share an address."""
    first_names = {name.casefold().split()[0] for name in (listed.name, enrolment.name)}
    is_alike = len(first_names) == 1 or _has_name(listed, enrolment)
    return bool(listed.email) and listed.email == enrolment.email and is_alike


def _by_name(listed: ListedStudent, enrolment: Enrolment) -> bool:
    """The same name, unless a username or an e-mail address tells the two apart."""
    pairs = (listed.username, enrolment.listed_username), (listed.email, enrolment.email)
    return _has_name(listed, enrolment) and not any(
        new and old and new.casefold() != old.casefold() for new, old in pairs
    )
