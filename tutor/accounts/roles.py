"""View decorators that require a signed-in user or a teacher.

They check only the role. A view must still check that the user may see the object in question.
"""

from collections.abc import Callable
from functools import wraps

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from tutor.accounts.models import User

View = Callable[..., HttpResponse]


class SignedIn(HttpRequest):
    """The type of a request that has passed one of these decorators. It is never instantiated."""

    user: User


def for_users(view: View) -> View:
    """Send anybody who is not signed in to the sign-in page."""
    return never_cache(login_required(view))


def for_teachers(view: View) -> View:
    """As `for_users`, and answer 403 to a user who is not a teacher."""

    @wraps(view)
    def guarded(request: SignedIn, **route: object) -> HttpResponse:
        if not request.user.is_teacher:
            raise PermissionDenied
        return view(request, **route)

    return for_users(guarded)
