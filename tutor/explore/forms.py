"""The givens that a visitor types."""

import re

from django import forms

# They travel in the address, so that Back and bookmarks work, and a symbol takes 9 bytes there.
MAX_GIVENS_LENGTH = 1500
TOO_LONG = f"The givens may hold at most {MAX_GIVENS_LENGTH:,} characters. Shorten them."

EXAMPLE = """\
triangle ABC
D is the foot of the perpendicular from A to BC
E is the foot of the perpendicular from B to AC
AD and BE meet at H
M is the midpoint of AB"""


class GivensField(forms.CharField):
    def to_python(self, value: object) -> str:
        # Blank lines at the top stay: a complaint counts lines as the box shows them.
        return re.sub(r"\r\n?", "\n", super().to_python(value) or "").rstrip()


class GivensForm(forms.Form):
    givens = GivensField(
        strip=False,
        max_length=MAX_GIVENS_LENGTH,
        error_messages={
            "required": "Write at least one given, such as “triangle ABC”.",
            "max_length": TOO_LONG,
            "null_characters_not_allowed": "These givens hold a character that is not text.",
        },
    )
