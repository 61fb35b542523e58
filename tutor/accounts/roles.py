"""Who may open a kind of page at all. Each object has its own check besides."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from tutor.accounts.models import User

View = Callable[..., HttpResponse]


class SignedIn(HttpRequest):
    user: User


def for_users(view: View) -> View:
    return never_cache(login_required(view))


def for_teachers(view: View) -> View:
    @wraps(view)
    def guarded(request: SignedIn, **place: Any) -> HttpResponse:
        if not request.user.is_teacher:
            raise PermissionDenied
        return view(request, **place)

    return for_users(guarded)
