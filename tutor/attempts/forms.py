"""The posts of the workspace."""

import re

from django import forms
from django.http import QueryDict

from tutor.attempts.access import Post
from tutor.attempts.models import Move

LONGEST_LINE = 2000


class LineField(forms.CharField):
    def __init__(self) -> None:
        super().__init__(
            strip=False,  # a verdict's span counts characters of the text as typed
            max_length=LONGEST_LINE,
            error_messages={
                "required": "Write a fact and its reason, then press Enter.",
                "max_length": f"A line holds at most {LONGEST_LINE:,} characters. Shorten it.",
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

    def __init__(self, data: QueryDict, givens: int, lines: int) -> None:
        super().__init__(data)
        for name, places in ("given", range(givens)), ("step", range(1, lines + 1)):
            self.fields[name] = forms.TypedMultipleChoiceField(
                choices=[(place, place) for place in places], coerce=int, required=False
            )

    def picked(self, name: str) -> list[int]:
        return sorted(set(self.cleaned_data[name]))


class MoveForm(forms.Form):
    kind: Move.Kind
    key = forms.UUIDField()
    stamp = forms.CharField()

    def post(self) -> Post:
        data = self.cleaned_data
        return Post(self.kind, data["key"], data["stamp"], data.get("line", ""))

    def complaint(self) -> str:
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
