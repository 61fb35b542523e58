"""Validates what the workspace's page sends. Each kind of move has a form."""

import re

from django import forms
from django.http import QueryDict

from tutor.attempts.models import Move
from tutor.attempts.posts import Post

MAX_LINE_LENGTH = 2000


class LineField(forms.CharField):
    """A line as it was typed, except that line breaks become spaces."""

    def __init__(self) -> None:
        super().__init__(
            strip=False,  # A verdict's span counts the characters of the text as typed.
            max_length=MAX_LINE_LENGTH,
            error_messages={
                "required": "Write a fact and its reason, then press Enter.",
                "max_length": f"A line holds at most {MAX_LINE_LENGTH:,} characters. Shorten it.",
                "null_characters_not_allowed": "This line holds a character that is not text.",
            },
        )

    def to_python(self, value: object) -> str:
        text = re.sub(r"\r\n|[\r\n]", " ", super().to_python(value) or "")
        return text if text.strip() else ""


class PreviewForm(forms.Form):
    line = LineField()


class PicksForm(forms.Form):
    """The known facts ticked in guided mode: givens from 0, and lines from 1."""

    def __init__(self, data: QueryDict, given_count: int, line_count: int) -> None:
        super().__init__(data)
        allowed = {"given": range(given_count), "step": range(1, line_count + 1)}
        for name, numbers in allowed.items():
            self.fields[name] = forms.TypedMultipleChoiceField(
                choices=[(number, number) for number in numbers], coerce=int, required=False
            )

    def picked(self, name: str) -> list[int]:
        return sorted(set(self.cleaned_data[name]))


class MoveForm(forms.Form):
    """The fields that every post carries. A subclass sets `kind`, and may add fields."""

    kind: Move.Kind
    key = forms.UUIDField()
    stamp = forms.CharField()

    def to_post(self) -> Post:
        data = self.cleaned_data
        return Post(self.kind, data["key"], data["stamp"], data.get("line", ""))

    def complaint(self) -> str:
        """What to tell the student if the form is not valid."""
        if "line" in self.errors:
            return str(self.errors["line"][0])
        return "That did not arrive whole, so nothing has changed. Please try again."


class LineForm(MoveForm):
    kind = Move.Kind.LINE
    line = LineField()
    guided = forms.BooleanField(required=False)


class HintForm(MoveForm):
    kind = Move.Kind.HINT
    backward = forms.BooleanField(required=False)


class CompareForm(MoveForm):
    kind = Move.Kind.COMPARE


class SolutionForm(MoveForm):
    kind = Move.Kind.SOLUTION


class TakeBackForm(MoveForm):
    kind = Move.Kind.TAKE_BACK
    number = forms.IntegerField()


class RestartForm(MoveForm):
    kind = Move.Kind.RESTART
