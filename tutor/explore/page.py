"""Everything that the Explore page shows."""

from dataclasses import asdict, dataclass, field
from typing import Any

from tutor.exercises import svg
from tutor.exercises.models import Exercise
from tutor.explore import forms, keeping
from tutor.explore.surveys import Survey


@dataclass
class Page:
    exercise: Exercise | None  # whose figure is explored, if the givens are not typed
    typed: str
    survey: Survey = field(default_factory=Survey)
    notice: str = ""  # why the request did not have its effect

    longest = forms.LONGEST_GIVENS
    too_long = forms.TOO_LONG
    most_exercises = keeping.MOST_EXERCISES

    @property
    def drawing(self) -> dict[str, Any] | None:
        return asdict(self.survey.found.drawing) if self.survey.found else None

    @property
    def still(self) -> str:
        return svg.labelled(self.survey.found.drawing) if self.survey.found else ""

    @property
    def givens(self) -> str:
        """An exercise's givens as a visitor would type them."""
        found = self.survey.found
        return "\n".join(given.text for given in found.givens) if found else ""
