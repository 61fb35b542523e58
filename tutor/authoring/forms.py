"""The editor's fields, which are the sections of a `.proof` file."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms

from geometry_core import tutoring
from tutor.assignments.terms import MOST_THEOREMS
from tutor.exercises.models import Theorem

LONGEST_SECTION = 200_000
# In the order of the file. Whatever has no field of its own is kept, as typed, in `other`.
_ONE_LINE = (
    "title",
    "text",
    "goal",
    "tools",
    "fixed",
    "over",
    "tolerance",
    "without",
    "using",
    "with",
    "method",
    "checking",
)
_ORDER = (
    "other",
    "title",
    "text",
    "given",
    "sketch",
    *_ONE_LINE[2:],
    "milestones",
    "theorems",
    "proof",
)
_FOR_GEOMETRY = ("sketch", "without", "using", "with", "method", "checking", "theorems")
_FOR_ALGEBRA = ("over", "tolerance", "milestones")
_FOR_ONE_TASK = {"tools": "Construct", "fixed": "Locus"}
_PROSE = ("title", "text")
_COMMENT = re.compile(r"(?<!\\)#(?!\d)")
_PLACE = re.compile(r"(?<![\w“])(?:Line|(?<=\()line) (\d+)(?:, column \d+)?")


def _line(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False)


def _lines(label: str, rows: int, help_text: str = "") -> forms.CharField:
    plain = {"autocapitalize": "off", "autocorrect": "off", "spellcheck": "false"}
    widget = forms.Textarea({"rows": rows, **plain})
    return forms.CharField(
        label=label, help_text=help_text, required=False, widget=widget, max_length=LONGEST_SECTION
    )


class ExerciseForm(forms.Form):
    title = _line("Title")
    text = _line("A word to the student")
    given = _lines("Givens", 4)
    task = forms.ChoiceField(label="Task")
    goal = _line("Goal")
    checking = forms.ChoiceField(
        label="Checking",
        help_text="Strict: every premise is written and cited. Free: reasons may be left out.",
    )
    method = forms.ChoiceField(
        label="Method",
        required=False,
        help_text="With any but deduction, students calculate, and no rules are cited.",
    )
    tools = _line(
        "Tools",
        "Empty means ruler and compass. Also: collapsing compass, midpoint, perpendicular, "
        "parallel, perpendicular bisector, angle bisector, circumcircle, marked ruler, protractor.",
    )
    fixed = _line("Fixed points", "With their coordinates, as A (0, 0), B (4, 0).")
    without = _line("Barred", "Rules or chapters that students may not cite.")
    using = _line("Only these", "Empty allows the whole school course.")
    over = _line("Number system", "Empty means the reals, or whatever a procedure needs.")
    tolerance = _line("Tolerance", "Such as 0.001, if rounded answers are allowed.")
    milestones = _lines(
        "Milestones", 2, "Lines that the working must hold, or just how many steps it needs."
    )
    theorems = forms.TypedMultipleChoiceField(
        label="Your theorems that a model solution may cite",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    proof = _lines("Model solution", 3, "One line each, as a student would write them.")
    sketch = _lines("Sketch", 2, "Dragging the figure writes it. Empty it for a new layout.")
    other = _lines("Other headings", 2, "Such as Source:, Topic: or Level:, as in a .proof file.")
    revision = forms.IntegerField(widget=forms.HiddenInput)
    writer = forms.CharField(widget=forms.HiddenInput, max_length=32)

    def __init__(self, theorems: Sequence[Theorem], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        syllabus, self._theorems = tutoring.syllabus(), theorems
        self.fields["with"] = _line("Also allowed", "From beyond the school course.")
        choices = {
            "task": [(task, task) for task in syllabus.tasks],
            "method": [(name, name.capitalize()) for name in syllabus.methods],
            "checking": [(mode, mode.capitalize()) for mode in syllabus.checking],
            "theorems": [(theorem.pk, theorem.name) for theorem in theorems],
        }
        for name, options in choices.items():
            self.fields[name].choices = options  # type: ignore[attr-defined]
        self.fields["over"].widget.attrs["list"] = "systems"
        self.fields["goal"].widget.attrs.update(self.fields["given"].widget.attrs)
        del self.fields["goal"].widget.attrs["rows"], self.fields["goal"].widget.attrs["cols"]

    @property
    def is_algebra(self) -> bool:
        return self["task"].value() not in ("Prove", "Find", *_FOR_ONE_TASK.values())

    def fill(self, text: str) -> None:
        syllabus = tutoring.syllabus()
        values: dict[str, Any] = {"task": syllabus.tasks[0], "checking": "standard", "theorems": []}
        own = {tutoring.sections(theorem.text)[0][1]: theorem.pk for theorem in self._theorems}
        other = []
        for heading, body in tutoring.sections(text):
            name, lines = heading, [line.strip() for line in body.split("\n")]
            if heading.capitalize() in syllabus.tasks and "goal" not in values:
                name, values["task"] = "goal", heading.capitalize()
            if heading == "theorem" and body in own:
                values["theorems"].append(own[body])
            elif heading == "method" and body.lower() in syllabus.methods:
                values["method"] = body.lower()
            elif heading == "checking" and body.lower() in syllabus.checking:
                values["checking"] = body.lower()
            elif name in ("given", "sketch", "milestones", "proof"):
                values[name] = "\n".join([*filter(None, [values.get(name)]), *lines])
            elif name in _ONE_LINE[:-2] and name not in values and "#" not in "".join(lines[:-1]):
                joint = {"title": " ", "text": " ", "goal": " and "}.get(name, ", ")
                values[name] = joint.join(filter(None, lines))
                if name in _PROSE:
                    words, *comment = _COMMENT.split(values[name], 1)
                    values[name] = words.replace("\\#", "#").rstrip()
                    other += [f"#{remark}" for remark in comment]
            else:
                other.append(f"{heading.capitalize()}: {body}" if heading else body)
        self.initial.update(values, other="\n".join(other))

    def clean_theorems(self) -> list[int]:
        if len(chosen := self.cleaned_data["theorems"]) > MOST_THEOREMS:
            raise forms.ValidationError(f"Tick {MOST_THEOREMS} at most.")
        return list(chosen)

    def file(self, **changed: str) -> "File":
        data, file = {**self.cleaned_data, **changed}, File()
        if data["method"] == tutoring.syllabus().methods[0]:
            data["method"] = ""
        if data["checking"] == "standard":
            data["checking"] = ""
        data["theorems"] = "".join(t.text for t in self._theorems if t.pk in data["theorems"])
        data |= dict.fromkeys(_FOR_GEOMETRY if self.is_algebra else _FOR_ALGEBRA, "")
        data |= {name: "" for name, task in _FOR_ONE_TASK.items() if data["task"] != task}
        if data["task"] in _FOR_ONE_TASK.values():
            data["method"] = ""
        for name in filter(data.get, _ORDER):
            heading = data["task"] if name == "goal" else name.capitalize()
            lines, label = data[name].splitlines(), str(self.fields[name].label)
            if name in _PROSE:
                lines = [re.sub(r"#(?!\d)", r"\\#", line) for line in lines]
            if name in _ONE_LINE:
                file.add(f"{heading}: {' '.join(lines)}", label)
                continue
            is_raw = name in ("other", "theorems")
            if not is_raw:
                file.add(f"{heading}:", label)
            for number, line in enumerate(lines, 1):
                file.add(line if is_raw else f"  {line.strip()}", f"{label}, line {number}")
        return file


class File:
    """The text, and the field from which each of its lines came."""

    def __init__(self) -> None:
        self.text = ""
        self._places: list[str] = []

    def add(self, line: str, place: str) -> None:
        self.text += line.rstrip() + "\n"
        self._places.append(place)

    def in_own_words(self, complaint: str) -> str:
        """The core counts the lines of a file that the teacher does not see."""

        def place(match: re.Match[str]) -> str:
            found = "".join(self._places[int(match[1]) - 1 : int(match[1])]) or match[0]
            return found.lower() if match[0].islower() else found

        return _PLACE.sub(place, complaint)
