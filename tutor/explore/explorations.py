"""Asks a worker what can be proved about a figure, and caches the answer for an hour."""

import hashlib
import re
from dataclasses import dataclass

from django.core.cache import cache

from geometry_core.tutoring import Exploration
from tutor.exercises.models import Exercise
from tutor.explore.forms import GivensForm
from tutor.pool import jobs
from tutor.pool.errors import Complaint
from tutor.pool.pools import MEDIUM_JOB_POOL

SEARCH_SECONDS = 5.0
CACHE_SECONDS = 3600
LINE_NUMBER = re.compile(r"(?<=^Line )\d+|(?<=\(line )\d+(?=\))")


@dataclass(frozen=True)
class ExplorationResult:
    """What was found, or else why the givens cannot be read or drawn."""

    exploration: Exploration | None = None
    complaint: str = ""
    culprit: str = ""  # the typed line that the complaint is about


def source_of(exercise: Exercise | None, typed: str = "") -> jobs.Source:
    """The file to explore: the exercise's, or else one made of the typed givens."""
    if exercise and exercise.current:
        return exercise.current.source
    form = GivensForm({"givens": typed})
    givens = form.cleaned_data["givens"] if form.is_valid() else ""
    return jobs.Source(f"Given:\n{givens}\n", position="null")


def of_exercise(exercise: Exercise) -> ExplorationResult:
    """Explore an exercise's figure. May raise `Unavailable`."""
    return _explore(source_of(exercise))


def of_givens(typed: str) -> ExplorationResult:
    """Explore the givens that a visitor typed. May raise `Unavailable`."""
    form = GivensForm({"givens": typed})
    if not form.is_valid():
        return ExplorationResult(complaint=str(form.errors["givens"][0]))
    givens = form.cleaned_data["givens"]
    survey = _explore(source_of(None, typed))
    if survey.exploration:
        return survey
    # The heading above is ours, so each of their lines is one earlier than the core says.
    complaint = LINE_NUMBER.sub(lambda number: str(int(number[0]) - 1), survey.complaint)
    place = re.match(r"Line (\d+)", complaint)
    culprit = givens.split("\n")[int(place[1]) - 1] if place else ""
    return ExplorationResult(complaint=complaint, culprit=culprit)


def _explore(source: jobs.Source) -> ExplorationResult:
    key = "exploration." + hashlib.sha256(repr(source).encode()).hexdigest()
    if (survey := cache.get(key)) is None:
        answer = MEDIUM_JOB_POOL.run(jobs.explore, source, SEARCH_SECONDS)
        survey = (
            ExplorationResult(complaint=answer.message)
            if isinstance(answer, Complaint)
            else ExplorationResult(answer)
        )
        cache.set(key, survey, CACHE_SECONDS)
    return survey
