"""Draws an exercise's figure as SVG for worksheets, and caches it."""

from django.core.cache import cache

from tutor.exercises import svg
from tutor.exercises.models import Version
from tutor.pool import jobs
from tutor.pool.pools import LINE_POOL


def labelled(version: Version) -> str:
    """The figure with its names and marks. May raise `Unavailable`."""

    def draw() -> str:
        return svg.labelled(LINE_POOL.run(jobs.figure, version.source, ())[0])

    return str(cache.get_or_set(f"still.{version.pk}.{version.digest}", draw, timeout=None))
