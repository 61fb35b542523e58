"""The forms for signing up and in, and for changing a name or a password."""

import re
from collections.abc import Callable

from django import forms
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, UserCreationForm
from django.db import IntegrityError, transaction
from django.http import QueryDict

from tutor.accounts.models import User

PASSWORD_ADVICE = "At least 8 characters, and not easy to guess."
_CONTROL_CHARACTERS = re.compile(r"[\x01-\x1f\x7f]")  # Django's own validator refuses NUL.


class NameField(forms.CharField):
    """One line of text, with control characters and runs of white space made single spaces."""

    def __init__(
        self,
        max_length: int = 100,
        *,
        label: str | None = None,
        help_text: str = "",
        required: bool = True,
    ) -> None:
        super().__init__(max_length=max_length, label=label, help_text=help_text, required=required)

    def to_python(self, value: object) -> str:
        text = super().to_python(value) or ""
        return " ".join(_CONTROL_CHARACTERS.sub(" ", text).split())


class SignUpForm(UserCreationForm):
    class Meta(UserCreationForm.Meta):
        model = User

    def __init__(self, data: QueryDict | None = None) -> None:
        super().__init__(data, label_suffix="")
        self.fields["username"].help_text = "Letters and digits, no spaces. A nickname will do."
        self.fields["password1"].help_text = PASSWORD_ADVICE
        self.fields["password2"].label = "Password again"
        self.fields["password2"].help_text = ""

    def create(self, along_with: Callable[[User], object] | None = None) -> User | None:
        """Save the new user, and call `along_with` on them in the same transaction.

        Returns None, with an error on the form, if the username was taken since it was validated.
        """
        user: User = self.save(commit=False)  # Hashing is slow, so it precedes the transaction.
        try:
            with transaction.atomic():
                user.save()
                if along_with:
                    along_with(user)
        except IntegrityError:
            self.add_error("username", "Somebody has just taken that username.")
            return None
        return user


class NamedSignUpForm(SignUpForm):
    """For teachers and for students who join a class, whom others need to recognise."""

    name = NameField(label="Your name")

    class Meta(SignUpForm.Meta):
        fields = ("name", "username")

    def __init__(self, data: QueryDict | None = None) -> None:
        super().__init__(data)
        self.fields["username"].widget.attrs.pop("autofocus", None)


class NameForm(forms.ModelForm):
    name = NameField(label="Your name", help_text="Your students see it beside your comments.")

    class Meta:
        model = User
        fields = ("name",)


class PasswordForm(PasswordChangeForm):
    def __init__(self, user: User, data: QueryDict | None = None) -> None:
        super().__init__(user, data)
        self.fields["old_password"].label = "Your password now"
        self.fields["old_password"].widget.attrs.pop("autofocus")
        self.fields["new_password1"].help_text = PASSWORD_ADVICE
        self.fields["new_password2"].label = "New password again"
        self.fields["new_password2"].help_text = ""


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That username and password do not match. Check both and try again.",
    }
