from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from tutor.accounts.owners import asker_for, known_owner
from tutor.pool.turns import on_behalf_of

Respond = Callable[[HttpRequest], HttpResponse]


def naming_the_asker(respond: Respond) -> Respond:
    """Middleware: a request's jobs come out of its visitor's share of the workers."""

    def middleware(request: HttpRequest) -> HttpResponse:
        with on_behalf_of(asker_for(known_owner(request.user.pk, request.session))):
            return respond(request)

    return middleware
