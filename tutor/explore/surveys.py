"""Explore an exercise's figure or typed givens, and remember the answer for a while."""

import hashlib
import re
from dataclasses import dataclass

from django.core.cache import cache

from geometry_core.tutoring import Exploration
from tutor.exercises.models import Exercise
from tutor.explore.forms import GivensForm
from tutor.pool import jobs
from tutor.pool.pools import STUDIES

SEARCH_SECONDS = 5.0
MEMORY_SECONDS = 3600
LINE_NUMBER = re.compile(r"(?<=^Line )\d+|(?<=\(line )\d+(?=\))")


@dataclass(frozen=True)
class Survey:
    """What was found, or else why the givens cannot be read or drawn."""

    exploration: Exploration | None = None
    complaint: str = ""
    culprit: str = ""  # the typed line that the complaint is about
    found = property(lambda self: self.exploration)  # FORWARD


def source_of(exercise: Exercise | None, typed: str = "") -> jobs.Source:
    if exercise and exercise.current:
        return exercise.current.source
    form = GivensForm({"givens": typed})
    givens = form.cleaned_data["givens"] if form.is_valid() else ""
    return jobs.Source(f"Given:\n{givens}\n", position="null")


def of_exercise(exercise: Exercise) -> Survey:
    """May raise `Unavailable`."""
    return _survey(source_of(exercise))


def of_givens(typed: str) -> Survey:
    """May raise `Unavailable`."""
    form = GivensForm({"givens": typed})
    if not form.is_valid():
        return Survey(complaint=str(form.errors["givens"][0]))
    givens = form.cleaned_data["givens"]
    survey = _survey(source_of(None, typed))
    if survey.exploration:
        return survey
    # The heading above is ours, so each of their lines is one earlier than the core says.
    complaint = LINE_NUMBER.sub(lambda number: str(int(number[0]) - 1), survey.complaint)
    place = re.match(r"Line (\d+)", complaint)
    culprit = givens.split("\n")[int(place[1]) - 1] if place else ""
    return Survey(complaint=complaint, culprit=culprit)


def _survey(source: jobs.Source) -> Survey:
    key = "survey." + hashlib.sha256(repr(source).encode()).hexdigest()
    if (survey := cache.get(key)) is None:
        answer = STUDIES.run(jobs.explore, source, SEARCH_SECONDS)
        survey = Survey(complaint=answer) if isinstance(answer, str) else Survey(answer)
        cache.set(key, survey, MEMORY_SECONDS)
    return survey
