"""The editor's fields, which are the sections of a `.proof` file."""

import re
from collections.abc import Sequence

from django import forms
from django.http import QueryDict

from geometry_core import tutoring
from tutor.assignments.terms import MAX_THEOREMS
from tutor.choices import set_choices
from tutor.exercises.models import Theorem

MAX_SECTION_LENGTH = 200_000
# The fields that are written on their heading's line.
_TEXT_FIELDS = (
    *("title", "text", "goal", "tools", "fixed", "over", "tolerance"),
    *("without", "using", "with"),
)
_ONE_LINE = (*_TEXT_FIELDS, "method", "checking")
_MANY_LINES = ("given", "sketch", "milestones", "proof")
# Whatever has no field of its own is kept, as typed, in `other`.
_FILE_ORDER = (
    *("other", "title", "text", "given", "sketch", "goal", "tools", "fixed", "over", "tolerance"),
    *("without", "using", "with", "method", "checking", "milestones", "theorems", "proof"),
)
# What joins the lines of a section that goes into a field of one line. The rest are lists.
_JOINERS = {"title": " ", "text": " ", "goal": " and "}
_FOR_GEOMETRY = ("sketch", "without", "using", "with", "method", "checking", "theorems")
_FOR_ALGEBRA = ("over", "tolerance", "milestones")
_FOR_ONE_TASK = {"tools": "Construct", "fixed": "Locus"}
_PROSE = ("title", "text")
# A # starts a comment unless it is escaped or a number follows.
_COMMENT = re.compile(r"(?<!\\)#(?!\d)")
# Where a complaint of the core names a line of the file.
_PLACE = re.compile(r"(?<![\w“])(?:Line|(?<=\()line) (\d+)(?:, column \d+)?")


def _text_field(label: str, help_text: str = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, required=False)


def _text_area(label: str, rows: int, help_text: str = "") -> forms.CharField:
    plain = {"autocapitalize": "off", "autocorrect": "off", "spellcheck": "false"}
    widget = forms.Textarea({"rows": rows, **plain})
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=False,
        widget=widget,
        max_length=MAX_SECTION_LENGTH,
    )


class ExerciseForm(forms.Form):
    title = _text_field("Title")
    text = _text_field("A word to the student")
    given = _text_area("Givens", 4)
    task = forms.ChoiceField(label="Task")
    goal = _text_field("Goal")
    checking = forms.ChoiceField(
        label="Checking",
        help_text="Strict: every premise is written and cited. Free: reasons may be left out.",
    )
    method = forms.ChoiceField(
        label="Method",
        required=False,
        help_text="With any but deduction, students calculate, and no rules are cited.",
    )
    tools = _text_field(
        "Tools",
        "Empty means ruler and compass. Also: collapsing compass, midpoint, perpendicular, "
        "parallel, perpendicular bisector, angle bisector, circumcircle, marked ruler, protractor.",
    )
    fixed = _text_field("Fixed points", "With their coordinates, as A (0, 0), B (4, 0).")
    without = _text_field("Barred", "Rules or chapters that students may not cite.")
    using = _text_field("Only these", "Empty allows the whole school course.")
    over = _text_field("Number system", "Empty means the reals, or whatever a procedure needs.")
    tolerance = _text_field("Tolerance", "Such as 0.001, if rounded answers are allowed.")
    milestones = _text_area(
        "Milestones", 2, "Lines that the working must hold, or just how many steps it needs."
    )
    theorems = forms.TypedMultipleChoiceField(
        label="Your theorems that a model solution may cite",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )
    proof = _text_area("Model solution", 3, "One line each, as a student would write them.")
    sketch = _text_area("Sketch", 2, "Dragging the figure writes it. Empty it for a new layout.")
    other = _text_area(
        "Other headings", 2, "Such as Source:, Topic: or Level:, as in a .proof file."
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)
    writer = forms.CharField(widget=forms.HiddenInput, max_length=32)

    def __init__(
        self,
        theorems: Sequence[Theorem],
        data: QueryDict | None = None,
        initial: dict[str, object] | None = None,
    ) -> None:
        super().__init__(data, initial=initial)
        self._theorems = theorems
        syllabus = tutoring.syllabus()
        self.fields["with"] = _text_field("Also allowed", "From beyond the school course.")
        set_choices(self, "task", ((task, task) for task in syllabus.tasks))
        set_choices(self, "method", ((name, name.capitalize()) for name in syllabus.methods))
        set_choices(self, "checking", ((mode, mode.capitalize()) for mode in syllabus.checking))
        set_choices(self, "theorems", ((theorem.pk, theorem.name) for theorem in theorems))
        self.fields["over"].widget.attrs["list"] = "systems"
        self.fields["goal"].widget.attrs.update(self.fields["given"].widget.attrs)
        del self.fields["goal"].widget.attrs["rows"], self.fields["goal"].widget.attrs["cols"]

    @property
    def is_algebra(self) -> bool:
        return self["task"].value() not in ("Prove", "Find", *_FOR_ONE_TASK.values())

    def fill(self, text: str) -> None:
        """Set the fields' initial values from a `.proof` file, losing none of its text."""
        syllabus = tutoring.syllabus()
        theorem_ids = {tutoring.sections(item.text)[0][1]: item.pk for item in self._theorems}
        choices = {"method": syllabus.methods, "checking": syllabus.checking}
        values = {"task": syllabus.tasks[0], "checking": "standard"}
        ticked, other = [], []
        for heading, body in tutoring.sections(text):
            name = heading
            if heading.capitalize() in syllabus.tasks and "goal" not in values:
                name = "goal"
                values["task"] = heading.capitalize()
            lines = [line.strip() for line in body.split("\n")]
            # Joined into one line, a comment would swallow the lines after it.
            can_be_joined = "#" not in "".join(lines[:-1])
            if heading == "theorem" and body in theorem_ids:
                ticked.append(theorem_ids[body])
            elif body.lower() in choices.get(heading, ()):
                values[heading] = body.lower()
            elif name in _MANY_LINES:
                earlier = [values[name]] if values.get(name) else []
                values[name] = "\n".join(earlier + lines)
            elif name in _TEXT_FIELDS and name not in values and can_be_joined:
                values[name] = _JOINERS.get(name, ", ").join(filter(None, lines))
                if name in _PROSE:
                    words, *comment = _COMMENT.split(values[name], 1)
                    values[name] = words.replace("\\#", "#").rstrip()
                    other += [f"#{remark}" for remark in comment]
            else:
                other.append(f"{heading.capitalize()}: {body}" if heading else body)
        self.initial.update(values, theorems=ticked, other="\n".join(other))

    def clean_theorems(self) -> list[int]:
        if len(chosen := self.cleaned_data["theorems"]) > MAX_THEOREMS:
            raise forms.ValidationError(f"Tick {MAX_THEOREMS} at most.")
        return list(chosen)

    def file(self, **changed: str) -> "GeneratedFile":
        """The `.proof` file that the fields make, with any of their values changed."""
        sections = self._sections(changed)
        file = GeneratedFile()
        for name in filter(sections.get, _FILE_ORDER):
            heading = sections["task"] if name == "goal" else name.capitalize()
            label = str(self.fields[name].label)
            lines = sections[name].splitlines()
            if name in _PROSE:
                lines = [re.sub(r"#(?!\d)", r"\\#", line) for line in lines]
            if name in _ONE_LINE:
                file.add(f"{heading}: {' '.join(lines)}", label)
                continue
            has_own_headings = name in ("other", "theorems")
            if not has_own_headings:
                file.add(f"{heading}:", label)
                lines = [f"  {line.strip()}" for line in lines]
            for number, line in enumerate(lines, 1):
                file.add(line, f"{label}, line {number}")
        return file

    def _sections(self, changed: dict[str, str]) -> dict[str, str]:
        """Each field's text. Defaults, and fields that the task does not take, are left empty."""
        data = {**self.cleaned_data, **changed}
        if data["method"] == tutoring.syllabus().methods[0]:
            data["method"] = ""
        if data["checking"] == "standard":
            data["checking"] = ""
        ticked = [theorem for theorem in self._theorems if theorem.pk in data["theorems"]]
        data["theorems"] = "".join(theorem.text for theorem in ticked)
        data |= dict.fromkeys(_FOR_GEOMETRY if self.is_algebra else _FOR_ALGEBRA, "")
        data |= {name: "" for name, task in _FOR_ONE_TASK.items() if data["task"] != task}
        if data["task"] in _FOR_ONE_TASK.values():
            data["method"] = ""
        return data


class GeneratedFile:
    """The text, and the field from which each of its lines came."""

    def __init__(self) -> None:
        self.text = ""
        self._places: list[str] = []

    def add(self, line: str, place: str) -> None:
        self.text += line.rstrip() + "\n"
        self._places.append(place)

    def with_field_names(self, complaint: str) -> str:
        """The complaint with fields in place of line numbers, since the teacher sees no file."""

        def place(match: re.Match[str]) -> str:
            number = int(match[1])
            name = self._places[number - 1] if 0 < number <= len(self._places) else match[0]
            return name.lower() if match[0].islower() else name

        return _PLACE.sub(place, complaint)
