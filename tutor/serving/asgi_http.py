"""The types of the ASGI interface, and a way to answer a request without calling Django."""

from collections.abc import Awaitable, Callable

from asgiref.typing import ASGIReceiveCallable, ASGISendCallable, HTTPScope
from django.http import HttpResponse

Receive = ASGIReceiveCallable
Send = ASGISendCallable
HTTPApplication = Callable[[HTTPScope, Receive, Send], Awaitable[None]]


async def send_response(response: HttpResponse, send: Send) -> None:
    """Send a small response that sets no cookie."""
    headers = [(name.encode("ascii"), value.encode("latin-1")) for name, value in response.items()]
    status = response.status_code
    await send(
        {"type": "http.response.start", "status": status, "headers": headers, "trailers": False}
    )
    await send({"type": "http.response.body", "body": response.content, "more_body": False})
