"""Browsers send cookies with any page's socket, so only Porism's own pages may open one."""

from typing import Any

from channels.security.websocket import AllowedHostsOriginValidator, WebsocketDenier
from django.conf import settings


def own_pages_only(sockets: Any) -> Any:
    async def application(scope: dict[str, Any], receive: Any, send: Any) -> None:
        headers = {name: value.decode("latin-1").lower() for name, value in scope["headers"]}
        origin = headers.get(b"origin", "")
        # Channels' own check lets any port of an allowed host pass. Every browser names the host.
        is_own = b"host" not in headers or origin.partition("://")[2] == headers[b"host"]
        is_public = origin in settings.CSRF_TRUSTED_ORIGINS
        await (sockets if is_own or is_public else WebsocketDenier())(scope, receive, send)

    return AllowedHostsOriginValidator(application)
