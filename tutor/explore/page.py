"""Everything that the Explore page shows."""

from dataclasses import asdict, dataclass, field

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
    def drawing(self) -> dict[str, object] | None:
        return asdict(self.survey.exploration.drawing) if self.survey.exploration else None

    @property
    def still(self) -> str:
        return svg.labelled(self.survey.exploration.drawing) if self.survey.exploration else ""

    @property
    def givens(self) -> str:
        """An exercise's givens as a visitor would type them."""
        exploration = self.survey.exploration
        return "\n".join(given.text for given in exploration.givens) if exploration else ""
