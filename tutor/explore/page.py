"""The data for the template of the Explore page."""

from dataclasses import asdict, dataclass, field

from tutor.exercises import svg
from tutor.exercises.models import Exercise
from tutor.explore import forms, own_exercises
from tutor.explore.explorations import ExplorationResult


@dataclass
class Page:
    exercise: Exercise | None  # whose figure is explored, if the givens are not typed
    typed: str
    result: ExplorationResult = field(default_factory=ExplorationResult)
    notice: str = ""  # why the request did not have its effect

    longest = forms.MAX_GIVENS_LENGTH
    too_long = forms.TOO_LONG
    most_exercises = own_exercises.MAX_EXERCISES

    @property
    def drawing(self) -> dict[str, object] | None:
        return asdict(self.result.exploration.drawing) if self.result.exploration else None

    @property
    def still(self) -> str:
        return svg.labelled(self.result.exploration.drawing) if self.result.exploration else ""

    @property
    def givens(self) -> str:
        """An exercise's givens as a visitor would type them."""
        exploration = self.result.exploration
        return "\n".join(given.text for given in exploration.givens) if exploration else ""
