"""`porism backup`, `restore`, `export` and `erase`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from tutor.cli.database import fail, whereabouts, with_django
from tutor.upkeep import backups, schema

if TYPE_CHECKING:
    from tutor.accounts.models import User


def back_up(file: str) -> int:
    def work() -> int:
        try:
            backups.write(Path(file))
        except OSError as error:
            return fail(f"cannot write {file}: {error.strerror}.")
        print(f"Backed up to {file}. It holds names and work, so keep it private.")
        return 0

    return with_django(work)


def restore(file: str) -> int:
    def work() -> int:
        try:
            remark = backups.restore(Path(file))
        except OSError as error:
            return fail(f"cannot restore {file}: {error.strerror}.")
        print(f"Restored into {whereabouts()}. Start the server, or restart it. {remark}".strip())
        return 0

    return with_django(work)


def export(username: str) -> int:
    def work(student: "User") -> int:
        from tutor.upkeep import records

        sys.stdout.buffer.write(records.of(student))
        return 0

    return _for_student(username, work)


def erase(username: str, yes: bool) -> int:
    def work(student: "User") -> int:
        from tutor.upkeep import erasing

        if student.is_teacher:
            return fail(f"{student.username} is a teacher, on whose account classes depend.")
        if not yes:
            print(f"This deletes {student.shown_name} and all their work, for good.")
            print("Type the username again to go on: ", end="", flush=True)
            if sys.stdin.readline().strip().casefold() != student.username.casefold():
                return fail("nothing was deleted. In a script, add --yes.")
        erasing.account(student)
        print("Deleted. Backups that were made earlier still hold them.")
        return 0

    return _for_student(username, work)


def _for_student(username: str, work: Callable[["User"], int]) -> int:
    def find() -> int:
        from tutor.accounts.models import User

        schema.require_current()
        student = User.objects.filter(username__iexact=username).first()
        return work(student) if student else fail(f"nobody has the username “{username}”.")

    return with_django(find)
