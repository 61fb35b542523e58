import re
from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, PasswordChangeForm, UserCreationForm
from django.db import IntegrityError, transaction

from tutor.accounts.models import User

PASSWORD_ADVICE = "At least 8 characters, and not easy to guess."


class NameField(forms.CharField):
    """One tidy line of text."""

    def __init__(self, max_length: int = 100, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, **kwargs)

    def to_python(self, value: object) -> str:
        return " ".join(re.sub(r"[\x01-\x1f\x7f]", " ", super().to_python(value) or "").split())


class SignUpForm(UserCreationForm):
    class Meta(UserCreationForm.Meta):
        model = User

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, label_suffix="", **kwargs)
        self.fields["username"].help_text = "Letters and digits, no spaces. A nickname will do."
        self.fields["password1"].help_text = PASSWORD_ADVICE
        self.fields["password2"].label = "Password again"
        self.fields["password2"].help_text = ""

    def create(self, along_with: Callable[[User], object] = lambda _: None) -> User | None:
        """None, with an error on the form, if the username has been taken since it was checked."""
        user: User = self.save(commit=False)  # hashing is slow, so it is not in the transaction
        try:
            with transaction.atomic():
                user.save()
                along_with(user)
        except IntegrityError:
            self.add_error("username", "Somebody has just taken that username.")
            return None
        return user


class NamedSignUpForm(SignUpForm):
    name = NameField(label="Your name")

    class Meta(SignUpForm.Meta):
        fields = ("name", "username")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs.pop("autofocus", None)


class NameForm(forms.ModelForm):
    name = NameField(label="Your name", help_text="Your students see it beside your comments.")

    class Meta:
        model = User
        fields = ("name",)


class PasswordForm(PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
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

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, label_suffix="", **kwargs)
