"""Sends background tasks to `porism worker`, through Celery and Redis.

Both libraries belong to the extra "scale", so they are imported only once REDIS_URL is set.
"""

import logging
from contextlib import suppress
from enum import Enum, auto
from functools import cache
from typing import TYPE_CHECKING

from django.conf import settings

from tutor.redaction import safe_summary

if TYPE_CHECKING:
    from celery import Celery
    from redis import Redis

logger = logging.getLogger(__name__)

# Messages can outlive an upgrade in Redis, so this name and the form of its arguments are fixed:
# the name of a background task, followed by ids of rows.
CELERY_TASK_NAME = "porism.errand"
_HEARTBEAT_KEY = "porism:worker"
_HEARTBEAT_LIFETIME_SECONDS = 5


class WorkerStatus(Enum):
    UP = auto()
    DOWN = auto()
    REDIS_DOWN = auto()


def worker_status() -> WorkerStatus:
    """Whether any worker has sent a heartbeat in the last few seconds."""
    from redis import RedisError

    try:
        has_heartbeat = _redis().exists(_HEARTBEAT_KEY)
    except RedisError:
        return WorkerStatus.REDIS_DOWN
    return WorkerStatus.UP if has_heartbeat else WorkerStatus.DOWN


def send_heartbeat() -> None:
    from redis import RedisError

    with suppress(RedisError):
        _redis().set(_HEARTBEAT_KEY, 1, ex=_HEARTBEAT_LIFETIME_SECONDS)


def send_to_worker(task_name: str, *row_ids: int) -> bool:
    """Queue a task for a worker. False means that the caller must run the task itself."""
    if not settings.REDIS_URL or worker_status() is not WorkerStatus.UP:
        return False
    try:
        celery_app().send_task(CELERY_TASK_NAME, [task_name, *row_ids])
    except Exception as error:  # Celery passes on whatever its transport raises.
        logger.warning("“%s” could not be sent to a worker: %s", task_name, safe_summary(error))
        return False
    return True


@cache
def celery_app() -> "Celery":
    from celery import Celery

    application = Celery("porism", broker=settings.REDIS_URL, fixups=[])
    application.conf.update(
        task_default_queue="porism",
        task_ignore_result=True,
        task_publish_retry=False,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        broker_connection_max_retries=None,
        broker_connection_retry_on_startup=True,
        broker_transport_options={"socket_timeout": 10, "socket_connect_timeout": 2},
    )
    return application


@cache
def _redis() -> "Redis":
    from redis import Redis

    return Redis.from_url(
        settings.REDIS_URL, socket_timeout=1, socket_connect_timeout=1, retry=None
    )
