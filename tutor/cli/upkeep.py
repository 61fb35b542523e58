"""`porism backup`, `restore`, `export` and `erase`. Each function returns the exit status."""

import sys
from pathlib import Path

from tutor.accounts.models import User
from tutor.cli.database import data_location, fail, with_django
from tutor.upkeep import backups, erasure, schema
from tutor.upkeep.export import export_student


def back_up(file: str) -> int:
    def command() -> int:
        try:
            backups.write(Path(file))
        except OSError as error:
            return fail(f"cannot write {file}: {error.strerror}.")
        print(f"Backed up to {file}. It holds names and work, so keep it private.")
        return 0

    return with_django(command)


def restore(file: str) -> int:
    def command() -> int:
        try:
            advice = backups.restore(Path(file))
        except OSError as error:
            return fail(f"cannot restore {file}: {error.strerror}.")
        print(f"Restored into {data_location()}. Start the server, or restart it. {advice}".strip())
        return 0

    return with_django(command)


def export(username: str) -> int:
    def command() -> int:
        sys.stdout.buffer.write(export_student(_find_user(username)))
        return 0

    return with_django(command)


def erase(username: str, yes: bool) -> int:
    """Without `yes`, the operator must confirm by typing the username."""

    def command() -> int:
        student = _find_user(username)
        if student.is_teacher:
            return fail(f"{student.username} is a teacher, on whose account classes depend.")
        if not yes:
            print(f"This deletes {student.shown_name} and all their work, for good.")
            print("Type the username again to go on: ", end="", flush=True)
            if sys.stdin.readline().strip().casefold() != student.username.casefold():
                return fail("nothing was deleted. In a script, add --yes.")
        erasure.erase_account(student)
        print("Deleted. Backups that were made earlier still hold them.")
        return 0

    return with_django(command)


def _find_user(username: str) -> User:
    schema.require_current()
    user = User.objects.filter(username__iexact=username).first()
    if user is None:
        raise schema.UpkeepError(f"nobody has the username “{username}”.")
    return user
