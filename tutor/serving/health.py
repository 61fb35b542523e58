"""Answers `/health/`.

It is the first middleware, and not a view, because a load balancer asks by IP address and without
TLS. Django's check of the host and its redirect to HTTPS would turn that away.
"""

import shutil
from http import HTTPStatus

from django.conf import settings
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse

from tutor.background.broker import WorkerStatus, worker_status
from tutor.exercises.models import Course
from tutor.pool.errors import Busy, Unavailable
from tutor.pool.pools import LINE_POOL
from tutor.pool.tenants import Requester, on_behalf_of
from tutor.serving.tenancy import GetResponse

MIN_FREE_BYTES = 200_000_000


def health_middleware(get_response: GetResponse) -> GetResponse:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path in ("/health/", "/health"):
            return _report()
        return get_response(request)

    return middleware


def _report() -> HttpResponse:
    """The server is down if it cannot take a line, and degraded if any other part is not well."""
    parts = {"database": _check_database(), "checker": _check_checker(), "disk": _check_disk()}
    if settings.REDIS_URL:
        worker = worker_status()
        parts["redis"] = "down" if worker is WorkerStatus.REDIS_DOWN else "ok"
        parts["worker"] = "ok" if worker is WorkerStatus.UP else "down"
    if "down" in (parts["database"], parts["checker"]):
        status = "down"
    elif all(state == "ok" for state in parts.values()):
        status = "ok"
    else:
        status = "degraded"
    return JsonResponse(
        {"status": status, **parts},
        status=HTTPStatus.SERVICE_UNAVAILABLE if status == "down" else HTTPStatus.OK,
        headers={"Cache-Control": "no-store"},
    )


def _check_database() -> str:
    try:
        Course.objects.exists()
    except DatabaseError:
        return "down"
    return "ok"


def _check_checker() -> str:
    """Run a trivial job. Health checks are one tenant, so they cannot crowd students out."""
    try:
        with on_behalf_of(Requester("health")):
            LINE_POOL.run(abs, 0, max_wait=1)
    except Busy:
        return "busy"
    except Unavailable:
        return "down"
    return "ok"


def _check_disk() -> str:
    return "ok" if shutil.disk_usage(settings.DATA).free > MIN_FREE_BYTES else "low"
