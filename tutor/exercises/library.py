"""Bring the database into line with a library: `NN-course/course.toml` and `NN-slug.proof`."""

import hashlib
import re
import tomllib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from django.core.cache import cache
from django.db import transaction

from tutor.exercises.models import Course, Exercise
from tutor.exercises.publishing import publish
from tutor.pool import jobs
from tutor.pool.errors import Complaint, Unavailable
from tutor.pool.pools import LINE_POOL

NUMBERED = re.compile(r"(\d+)-([-\w]+)", re.ASCII)
DRAWING_SECONDS = 60
_ORDER_CACHE_KEY = "library.order"
_ORDER_CACHE_SECONDS = 300


@dataclass(frozen=True)
class LibraryFile:
    path: Path
    course: Course
    order: int
    content: bytes

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def load(folder: Path, announce: Callable[[int], None] = lambda _: None) -> list[str]:
    """Publish what is new or changed, and return a complaint for each file left out.

    `announce` is told how many files must be read, before the slow part begins.
    """
    courses, files, complaints = _scan(folder)
    digests = dict(Exercise.objects.filter(author=None).values_list("slug", "current__digest"))
    changed = [slug for slug, file in files.items() if digests.get(slug) != file.digest]
    announce(len(changed))
    with ThreadPoolExecutor(LINE_POOL.workers) as threads:
        results = threads.map(_read, [files[slug] for slug in changed])
        readings = dict(zip(changed, results, strict=True))

    with transaction.atomic():
        _save_courses(courses)
        Exercise.objects.exclude(slug__in=files).update(course=None)
        rows = Exercise.objects.values_list("slug", "course", "order")
        places = {slug: (course_id, order) for slug, course_id, order in rows}
        for slug, file in files.items():
            reading = readings.get(slug)
            if reading is None and places[slug] == (file.course.pk, file.order):
                continue
            if isinstance(reading, Complaint):
                # An exercise that was readable before keeps its last good version.
                complaints.append(f"{file.path}: {reading.message}")
                if slug not in digests:
                    continue
            place = {"course": file.course, "order": file.order}
            exercise, _ = Exercise.objects.update_or_create(slug=slug, defaults=place)
            if isinstance(reading, jobs.DrawnProblem):
                publish(exercise, file.digest, reading.problem, reading.drawing)
    cache.delete(_ORDER_CACHE_KEY)
    return complaints


def _save_courses(courses: list[Course]) -> None:
    """Make these the only courses. One that exists keeps its primary key."""
    Course.objects.exclude(slug__in=[course.slug for course in courses]).delete()
    for course in courses:
        course.pk = Course.objects.filter(slug=course.slug).values_list("pk", flat=True).first()
        course.save()


def in_order() -> list[int]:
    """The primary keys of the catalogue's exercises, in its order.

    They are cached only briefly, because another server may load a new library.
    """
    return cache.get_or_set(_ORDER_CACHE_KEY, _listed, _ORDER_CACHE_SECONDS) or []


def _listed() -> list[int]:
    return list(Exercise.objects.listed().values_list("pk", flat=True))


def _scan(folder: Path) -> tuple[list[Course], dict[str, LibraryFile], list[str]]:
    """The courses, the exercise files by slug, and a complaint for each file that is unusable."""
    courses, complaints = [], []
    files: dict[str, LibraryFile] = {}
    for description in sorted(folder.glob("*/course.toml")):
        try:
            order, slug = _order_and_slug(description.parent.name)
            table = tomllib.loads(description.read_text(encoding="utf-8-sig"))
            course = Course(
                slug=slug,
                order=order,
                title=table["title"],
                summary=table["summary"],
                lesson=table.get("lesson", ""),
                subject=table.get("subject", ""),
            )
        except KeyError as error:
            complaints.append(f"{description}: The key {error} is missing.")
            continue
        except (OSError, ValueError) as error:
            complaints.append(f"{description}: {error}")
            continue
        courses.append(course)
        for path in sorted(description.parent.glob("*.proof")):
            try:
                order, slug = _order_and_slug(path.stem)
                if slug in files:
                    raise ValueError(f"Its name is taken by {files[slug].path}.")
                files[slug] = LibraryFile(path, course, order, path.read_bytes())
            except (OSError, ValueError) as error:
                complaints.append(f"{path}: {error}")
    return courses, files, complaints


def _order_and_slug(name: str) -> tuple[int, str]:
    if not (match := NUMBERED.fullmatch(name)):
        raise ValueError(f"{name!r} is not a name such as 01-vertical-angles.")
    return int(match[1]), match[2]


def _read(file: LibraryFile) -> jobs.DrawnProblem | Complaint:
    """The problem and its drawing, or else why there is none."""
    try:
        return LINE_POOL.run(jobs.read, file.content, deadline=DRAWING_SECONDS)
    except Unavailable as error:
        return Complaint(str(error))
