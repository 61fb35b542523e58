"""The types of ASGI's interface for HTTP, and the sending of a whole response through it."""

from collections.abc import Awaitable, Callable, Iterable

from asgiref.typing import ASGIReceiveCallable, ASGISendCallable, HTTPScope
from django.http import HttpResponse

Receive = ASGIReceiveCallable
Send = ASGISendCallable
HTTPApplication = Callable[[HTTPScope, Receive, Send], Awaitable[None]]
Headers = list[tuple[bytes, bytes]]


def encode_headers(headers: Iterable[tuple[str, str]]) -> Headers:
    return [(name.encode("ascii"), value.strip().encode("latin-1")) for name, value in headers]


async def send_whole(status: int, headers: Headers, body: bytes, send: Send) -> None:
    await send(
        {"type": "http.response.start", "status": status, "headers": headers, "trailers": False}
    )
    await send({"type": "http.response.body", "body": body, "more_body": False})


async def send_response(response: HttpResponse, send: Send) -> None:
    """Answer without calling Django's handler. The response must set no cookie."""
    await send_whole(response.status_code, encode_headers(response.items()), response.content, send)
