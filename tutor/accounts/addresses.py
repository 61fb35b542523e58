"""Links that are meant for other people's computers."""

from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port


def shared(request: HttpRequest, path: str) -> str:
    if settings.NETWORK_ADDRESS and _is_local(request):
        return f"{settings.NETWORK_ADDRESS}{path}"
    return request.build_absolute_uri(path)


def is_reachable(request: HttpRequest) -> bool:
    return bool(settings.NETWORK_ADDRESS) or not _is_local(request)


def _is_local(request: HttpRequest) -> bool:
    return split_domain_port(request.get_host())[0] in settings.LOCAL_HOSTS
