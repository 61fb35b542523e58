"""Django's configuration of this app."""

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class AttemptsConfig(AppConfig):
    name = "tutor.attempts"

    def ready(self) -> None:
        # Django imports this module before models can be imported.
        from tutor.attempts.adoption import adopt_guest_work

        user_logged_in.connect(adopt_guest_work)
