"""`/health/`. It is middleware, because a load balancer asks by address and without TLS."""

import shutil

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse

from tutor import background
from tutor.exercises.models import Course
from tutor.pool.lanes import LINES
from tutor.pool.turns import Asker, Busy, Unavailable, on_behalf_of
from tutor.serving.sharing import Respond

LOW_BYTES = 200_000_000


def answering(respond: Respond) -> Respond:
    def middleware(request: HttpRequest) -> HttpResponse:
        return _report() if request.path in ("/health/", "/health") else respond(request)

    return middleware


def _report() -> HttpResponse:
    parts = {"database": _database(), "checker": _checker()}
    is_down = "down" in parts.values()
    parts["disk"] = "ok" if shutil.disk_usage(settings.DATA).free > LOW_BYTES else "low"
    if settings.REDIS_URL:
        has_worker = background.has_worker()
        parts["redis"] = "down" if has_worker is None else "ok"
        parts["worker"] = "ok" if has_worker else "down"
    status = "down" if is_down else "ok" if set(parts.values()) == {"ok"} else "degraded"
    headers = {"Cache-Control": "no-store"}
    return JsonResponse(
        {"status": status, **parts}, status=503 if is_down else 200, headers=headers
    )


def _database() -> str:
    try:
        Course.objects.exists()
    except DatabaseError:
        return "down"
    return "ok"


def _checker() -> str:
    try:
        with on_behalf_of(Asker("health")):
            LINES.run(abs, 0, patience=1)
    except Unavailable as error:
        return "busy" if isinstance(error, Busy) else "down"
    return "ok"
