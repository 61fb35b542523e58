"""Lets only Porism's own pages open a WebSocket.

A browser sends its cookies with a socket that any site opens, so the Origin header must be checked.
"""

from asgiref.typing import ASGI3Application, ASGIReceiveCallable, ASGISendCallable, Scope
from channels.security.websocket import AllowedHostsOriginValidator, WebsocketDenier
from django.conf import settings


def require_same_origin(application: ASGI3Application) -> ASGI3Application:
    """Add a check of the port to Channels' own check, which compares only the host's name."""

    async def guarded(scope: Scope, receive: ASGIReceiveCallable, send: ASGISendCallable) -> None:
        assert scope["type"] == "websocket"
        headers = {name: value.decode("latin-1").lower() for name, value in scope["headers"]}
        origin = headers.get(b"origin", "")
        # Every browser sends Host, so a client that does not is no victim of another site.
        is_same = b"host" not in headers or origin.partition("://")[2] == headers[b"host"]
        if is_same or origin in settings.CSRF_TRUSTED_ORIGINS:
            await application(scope, receive, send)
        else:
            await WebsocketDenier()(scope, receive, send)

    return AllowedHostsOriginValidator(guarded)
