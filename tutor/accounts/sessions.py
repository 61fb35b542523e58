"""The authentication backend that stored sessions name."""

from django.contrib.auth.backends import ModelBackend


class Backend(ModelBackend):
    """Django's own backend, under the dotted path that released versions wrote into sessions.

    Django signs a user out if the path in their session is not in `AUTHENTICATION_BACKENDS`, so
    this class cannot be moved, renamed or replaced by its base class.
    """
