"""Imports and exports a teacher's exercises as `.proof` files, singly or in a zip."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import PurePosixPath

from django.core.files.uploadedfile import UploadedFile

import geometry_core as core
from geometry_core import tutoring
from tutor import zips
from tutor.accounts.models import User
from tutor.authoring import drafts
from tutor.authoring.models import Draft
from tutor.downloads import file_stem
from tutor.pool import jobs
from tutor.pool.errors import Complaint, Unavailable
from tutor.pool.pools import LINE_POOL
from tutor.rosters.usernames import first_free

MAX_EXERCISES = 200
MAX_BYTES = 10_000_000  # of one upload, and of what it unpacks to
_TOO_MANY = f"That is more than {MAX_EXERCISES} exercises, which is the limit."
_TOO_LARGE = "That is more than 10 MB, packed or unpacked, which is the limit."


class Refused(Exception):
    """Nothing was imported. The message says why."""


@dataclass(frozen=True)
class Outcome:
    name: str
    draft: Draft | None
    remark: str


def import_uploads(author: User, uploads: list[UploadedFile]) -> list[Outcome]:
    """Import the uploads. What cannot be published is kept as a draft, for the editor."""
    if sum(upload.size or 0 for upload in uploads) > MAX_BYTES:
        raise Refused(_TOO_LARGE)
    outcomes, texts = [], []
    for name, content in _unpacked(uploads):
        try:
            texts += [
                (listed_name or name, text) for listed_name, text in core.split_problems(content)
            ]
        except core.ProblemError as error:
            outcomes.append(Outcome(name, None, f"Not imported. {error}"))
        if len(texts) + len(outcomes) > MAX_EXERCISES:
            raise Refused(_TOO_MANY)
    if not texts and not outcomes:
        raise Refused("No .proof file was found. Choose some, or a zip that holds them.")
    return [_imported(author, name, text) for name, text in texts] + outcomes


def export_zip(exercises: Iterable[Draft]) -> bytes:
    """A zip with a `.proof` file for each, under distinct names."""
    texts: dict[str, str] = {}
    for draft in exercises:
        texts[first_free(file_stem(str(draft)), texts.__contains__)] = draft.text
    return zips.pack({f"{stem}.proof": text.encode() for stem, text in texts.items()})


def _unpacked(uploads: list[UploadedFile]) -> Iterator[tuple[str, bytes]]:
    """The name and content of each file, with zips opened. Raises `Refused` past a limit."""
    bytes_left = MAX_BYTES
    for upload in uploads:
        if not (content := upload.read()).startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield upload.name or "", content
            continue
        try:
            members = zips.unpack(content, bytes_left, MAX_EXERCISES, _is_exercise)
        except zips.TooLarge:
            raise Refused(_TOO_LARGE) from None
        except zips.TooMany:
            raise Refused(_TOO_MANY) from None
        except zips.Damaged:
            cause = "is damaged, locked with a password, or not an ordinary zip"
            raise Refused(f"“{upload.name}” {cause}.") from None
        bytes_left -= sum(map(len, members.values()))
        yield from sorted(members.items())


def _is_exercise(path: str) -> bool:
    """macOS adds a hidden twin of each file, and Notepad a ".txt"."""
    name = path.replace("\\", "/").rpartition("/")[2].lower()
    return name.endswith((".proof", ".proof.txt")) and not name.startswith(".")


def _imported(author: User, name: str, text: str) -> Outcome:
    """Make a draft of one problem, and publish it if it can be read and is not false."""
    if not text.strip():
        return Outcome(name, None, "Not imported. The file is empty.")
    reading: jobs.DrawnProblem | Complaint
    try:
        reading = LINE_POOL.run(jobs.read, text.encode())
        if not isinstance(reading, Complaint):
            text = reading.problem.source_text
            if drafts.is_false(reading.problem):
                reading = Complaint("Its goal is false.")
    except Unavailable:
        reading = Complaint("It could not be drawn in time.")
    if same := author.drafts.filter(text=text).first():
        return Outcome(name, same, "You have this one already.")
    titles = (body for heading, body in tutoring.sections(text) if heading == "title")
    title = next(titles, "") or PurePosixPath(name).stem
    draft = author.drafts.create(text=text, title=" ".join(title.split())[:200])
    if isinstance(reading, Complaint):
        return Outcome(name, draft, f"Kept as a draft. {reading.message}")
    drafts.publish(draft, reading.problem, reading.drawing)
    return Outcome(name, draft, "Published.")
