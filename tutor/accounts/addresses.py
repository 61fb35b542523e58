"""Builds links that will be opened on other people's computers.

A teacher may use Porism at 127.0.0.1, but a link with that address is of no use to a student.
"""

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port


def shareable_url(request: HttpRequest, path: str) -> str:
    """The absolute URL of a path, at the server's network address if the request is local."""
    if settings.NETWORK_ADDRESS and _is_local(request):
        return f"{settings.NETWORK_ADDRESS}{path}"
    return request.build_absolute_uri(path)


def is_reachable(request: HttpRequest) -> bool:
    """Whether other computers can open the links that `shareable_url` gives."""
    return bool(settings.NETWORK_ADDRESS) or not _is_local(request)


def _is_local(request: HttpRequest) -> bool:
    domain, _port = split_domain_port(request.get_host())
    return domain in settings.LOCAL_HOSTS
