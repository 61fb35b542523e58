"""Forms for a class, its co-teachers, its code and its roster."""

import re
import zoneinfo
from functools import cache

from django import forms
from django.core.files.uploadedfile import UploadedFile

from tutor.accounts.forms import NameField
from tutor.accounts.models import User
from tutor.classrooms.models import Classroom, Enrolment
from tutor.rosters.errors import MAX_BYTES, RosterError
from tutor.rosters.parser import read_roster


@cache
def _time_zones() -> list[tuple[str, str]]:
    names = {name for name in zoneinfo.available_timezones() if re.match("(?!Etc)\\w+/", name)}
    return [(name, name.replace("_", " ")) for name in ["UTC", *sorted(names)]]


class ClassForm(forms.ModelForm):
    name = NameField(label="Name of the class")
    time_zone = forms.ChoiceField(
        choices=_time_zones, help_text="Opening and due times are read and shown in it."
    )

    class Meta:
        model = Classroom
        fields = ("name", "time_zone")


class CoTeacherForm(forms.Form):
    username = forms.CharField(label="A teacher's username")

    def clean_username(self) -> User:
        teachers = User.objects.filter(is_teacher=True)
        if teacher := teachers.filter(username__iexact=self.cleaned_data["username"]).first():
            return teacher
        raise forms.ValidationError("No teacher has that username. Invite them first.")


class CodeForm(forms.Form):
    code = forms.CharField(label="Class code", max_length=40)


class EnrolmentForm(forms.ModelForm):
    name = NameField()

    class Meta:
        model = Enrolment
        fields = ("name",)


class RosterForm(forms.Form):
    file = forms.FileField(
        label="A file",
        help_text="CSV, TSV or an Excel workbook, as your school's system saves it.",
        required=False,
        allow_empty_file=True,
    )
    pasted = forms.CharField(
        label="Or paste the list",
        help_text="One name a line, or rows copied from a spreadsheet with their headings.",
        widget=forms.Textarea({"rows": 8}),
        required=False,
        strip=False,
    )

    def clean(self) -> dict[str, object]:
        file: UploadedFile | None = self.cleaned_data.get("file")
        pasted = self.cleaned_data.get("pasted", "")
        if bool(file) == bool(pasted.strip()):
            raise forms.ValidationError("Choose a file or paste a list: one of the two.")
        try:
            return {"roster": read_roster(file.read(MAX_BYTES + 1) if file else pasted)}
        except RosterError as error:
            raise forms.ValidationError(str(error)) from None
