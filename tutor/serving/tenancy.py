"""Middleware that charges a request's jobs to its visitor's share of the worker pools."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from tutor.accounts.owners import known_owner, requester_for
from tutor.connections import release_pooled_connection
from tutor.pool.blocking import release_when_blocked
from tutor.pool.tenants import on_behalf_of

GetResponse = Callable[[HttpRequest], HttpResponse]


def tenant_middleware(get_response: GetResponse) -> GetResponse:
    """It must come after the middleware for sessions and for authentication."""

    def middleware(request: HttpRequest) -> HttpResponse:
        requester = requester_for(known_owner(request.user.pk, request.session))
        with on_behalf_of(requester), release_when_blocked(release_pooled_connection):
            return get_response(request)

    return middleware
