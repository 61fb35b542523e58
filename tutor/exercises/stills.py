"""A version's figure with its names and marks, for paper."""

from django.core.cache import cache

from tutor.exercises import svg
from tutor.exercises.models import Version
from tutor.pool import jobs
from tutor.pool.pools import LINES


def labelled(version: Version) -> str:
    """May raise `Unavailable`."""

    def draw() -> str:
        return svg.labelled(LINES.run(jobs.figure, version.source, ())[0])

    return str(cache.get_or_set(f"still.{version.pk}.{version.digest}", draw, timeout=None))
