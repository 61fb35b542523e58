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

from geometry_core import Problem
from geometry_core.tutoring import Drawing
from tutor.exercises.models import Course, Exercise
from tutor.exercises.publishing import publish
from tutor.pool import jobs
from tutor.pool.lanes import LINES
from tutor.pool.turns import Unavailable

NUMBERED = re.compile(r"(\d+)-([-\w]+)", re.ASCII)
DRAWING_SECONDS = 60
_ORDER = "library.order"


@dataclass(frozen=True)
class Entry:
    path: Path
    course: Course
    order: int
    content: bytes

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()


def load(folder: Path, announce: Callable[[int], None] = lambda _: None) -> list[str]:
    """Publish what is new or changed, and return a complaint for each file left out."""
    courses, entries, complaints = _scan(folder)
    known = dict(Exercise.objects.filter(author=None).values_list("slug", "current__digest"))
    changed = [slug for slug, entry in entries.items() if known.get(slug) != entry.digest]
    announce(len(changed))
    with ThreadPoolExecutor(LINES.workers) as threads:
        readings = threads.map(_read, [entries[slug] for slug in changed])
        read = dict(zip(changed, readings, strict=True))

    with transaction.atomic():
        Course.objects.exclude(slug__in=[course.slug for course in courses]).delete()
        for course in courses:
            course.pk = Course.objects.filter(slug=course.slug).values_list("pk", flat=True).first()
            course.save()
        Exercise.objects.exclude(slug__in=entries).update(course=None)
        places = {
            row[0]: row[1:] for row in Exercise.objects.values_list("slug", "course", "order")
        }
        for slug, entry in entries.items():
            reading = read.get(slug)
            if reading is None and places[slug] == (entry.course.pk, entry.order):
                continue
            if isinstance(reading, str):
                complaints.append(f"{entry.path}: {reading}")
                if slug not in known:
                    continue
            place = {"course": entry.course, "order": entry.order}
            exercise, _ = Exercise.objects.update_or_create(slug=slug, defaults=place)
            if isinstance(reading, tuple):
                publish(exercise, entry.digest, *reading)
    cache.delete(_ORDER)
    return complaints


def in_order() -> list[int]:
    """The keys of the catalogue's exercises. Another server may load a new library, if seldom."""
    return cache.get_or_set(_ORDER, _listed, 300) or []


def _listed() -> list[int]:
    return list(Exercise.objects.listed().values_list("pk", flat=True))


def _scan(folder: Path) -> tuple[list[Course], dict[str, Entry], list[str]]:
    courses, complaints = [], []
    entries: dict[str, Entry] = {}
    for description in sorted(folder.glob("*/course.toml")):
        try:
            order, slug = _order_and_slug(description.parent.name)
            table = tomllib.loads(description.read_text(encoding="utf-8-sig"))
            course = Course(slug=slug, order=order, title=table["title"], summary=table["summary"])
            course.lesson, course.subject = table.get("lesson", ""), table.get("subject", "")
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
                if slug in entries:
                    raise ValueError(f"Its name is taken by {entries[slug].path}.")
                entries[slug] = Entry(path, course, order, path.read_bytes())
            except (OSError, ValueError) as error:
                complaints.append(f"{path}: {error}")
    return courses, entries, complaints


def _order_and_slug(name: str) -> tuple[int, str]:
    if not (match := NUMBERED.fullmatch(name)):
        raise ValueError(f"{name!r} is not a name such as 01-vertical-angles.")
    return int(match[1]), match[2]


def _read(entry: Entry) -> tuple[Problem, Drawing] | str:
    try:
        return LINES.run(jobs.read, entry.content, deadline=DRAWING_SECONDS)
    except Unavailable as error:
        return str(error)
