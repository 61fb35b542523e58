"""Forms for setting an assignment, and for giving one student more time."""

from dataclasses import dataclass
from datetime import date, datetime

from django import forms
from django.db.models import Q
from django.http import QueryDict

from geometry_core import tutoring
from tutor.accounts.forms import NameField
from tutor.assignments.models import Assignment, Extension, Solutions
from tutor.choices import set_choices
from tutor.exercises.models import Exercise
from tutor.locks import exclusive

MAX_EXERCISES = 60


class LocalDateTimeField(forms.DateTimeField):
    """A date and time, in the class's time zone."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")

    def to_python(self, value: str | date | None) -> datetime | None:
        try:
            return super().to_python(value)
        except forms.ValidationError as error:
            if error.code != "ambiguous_timezone":
                raise
            message = "The clocks change then, so that time is not clear. Choose another."
            raise forms.ValidationError(message) from None

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        if value and not 2000 <= value.year < 2200:
            raise forms.ValidationError("Check the year.")


def chapter_choices() -> list[tuple[str, str]]:
    """Every chapter but the first, the basics, which is always allowed."""
    return [(name, name) for name in list(tutoring.syllabus().chapters)[1:]]


@dataclass
class Shelf:
    """One folding group of the form's exercises: a course, or the teachers' own."""

    title: str
    exercises: list[Exercise]
    is_open: bool


class AssignmentForm(forms.ModelForm):
    title = NameField()
    instructions = forms.CharField(
        widget=forms.Textarea({"rows": 2}), required=False, max_length=2000
    )
    opens_at = LocalDateTimeField(label="Opens", required=False, help_text="Empty means at once.")
    due_at = LocalDateTimeField(
        label="Due", required=False, help_text="Later work earns no credit."
    )
    chapters = forms.MultipleChoiceField(
        label="Chapters taught",
        help_text="Tick some to allow only their rules. With none ticked, all are allowed.",
        choices=chapter_choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    exercises = forms.TypedMultipleChoiceField(
        coerce=int, error_messages={"required": "Tick at least one exercise."}
    )
    order = forms.CharField(widget=forms.HiddenInput, required=False)

    class Meta:
        model = Assignment
        fields = (
            *("title", "instructions", "opens_at", "due_at", "hints", "solutions", "chapters"),
            *("with_theorems", "partial_credit"),
        )
        widgets = {"hints": forms.RadioSelect, "solutions": forms.RadioSelect}
        labels = {
            "solutions": "Show solutions",
            "with_theorems": "Students may cite the theorems that this class's teachers have named",
            "partial_credit": "Give partial credit, by how much of the way to the goal is done",
        }

    def __init__(
        self, data: QueryDict | None, instance: Assignment, initial: dict[str, list[str]]
    ) -> None:
        super().__init__(data, instance=instance, initial=initial)
        assignment = self.instance
        items = assignment.items.filter(is_withdrawn=False) if assignment.pk else []
        present = [item.exercise_id for item in items]
        teachers = assignment.classroom.teachers.all()
        offered = Q(course__isnull=False) | Q(author__in=teachers, is_offered=True)
        exercises = Exercise.objects.filter(offered | Q(pk__in=present))
        self._offered = list(
            exercises.select_related("course", "current").order_by("course__order", "order", "-pk")
        )
        set_choices(self, "exercises", ((exercise.pk, exercise.slug) for exercise in self._offered))
        self.initial.setdefault("exercises", present)
        self.initial["order"] = ",".join(map(str, self.initial["exercises"]))

    @property
    def ticked(self) -> list[int]:
        values = set(map(str, self["exercises"].value() or ()))
        return [exercise.pk for exercise in self._offered if str(exercise.pk) in values]

    @property
    def shelves(self) -> list[Shelf]:
        shelves: dict[str, Shelf] = {}
        for exercise in sorted(self._offered, key=lambda exercise: exercise.course is not None):
            title = exercise.course.title if exercise.course else "Your own exercises"
            shelf = shelves.setdefault(title, Shelf(title, [], is_open=not shelves))
            shelf.exercises.append(exercise)
        return list(shelves.values())

    def clean(self) -> dict[str, object]:
        data = super().clean() or {}
        opens, due = data.get("opens_at"), data.get("due_at")
        if opens and due and due <= opens:
            self.add_error("due_at", "It must be due after it opens.")
        elif data.get("solutions") == Solutions.DUE and not due and "due_at" in data:
            self.add_error("due_at", "Give a due time, or choose another time to show solutions.")
        if len(data.get("exercises", ())) > MAX_EXERCISES:
            self.add_error("exercises", f"An assignment holds {MAX_EXERCISES} exercises at most.")
        return data

    def save_with_items(self) -> Assignment:
        """Save the assignment with its exercises in order. One that is unticked is withdrawn."""
        places = {pk: place for place, pk in enumerate(self.cleaned_data["order"].split(","))}
        chosen = dict.fromkeys(self.cleaned_data["exercises"])
        ordered = sorted(chosen, key=lambda pk: places.get(str(pk), len(places)))
        with exclusive("assignments"):
            assignment: Assignment = self.save()
            assignment.items.update(is_withdrawn=True)
            for order, pk in enumerate(ordered):
                state = {"order": order, "is_withdrawn": False}
                assignment.items.update_or_create(exercise_id=pk, defaults=state)
        return assignment


class ExtensionForm(forms.Form):
    student = forms.TypedChoiceField(coerce=int)
    due_at = LocalDateTimeField(label="Due for this student")

    def __init__(self, assignment: Assignment, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self._assignment = assignment
        self.names = {e.student_id: e.name for e in assignment.classroom.students()}
        set_choices(self, "student", self.names.items())

    def clean_due_at(self) -> datetime:
        due: datetime = self.cleaned_data["due_at"]
        usual = self._assignment.due_at
        if usual is None or due <= usual:
            raise forms.ValidationError("An extension must be later than the class's due time.")
        return due

    def save(self) -> None:
        Extension.objects.update_or_create(
            assignment=self._assignment,
            student_id=self.cleaned_data["student"],
            defaults={"due_at": self.cleaned_data["due_at"]},
        )
