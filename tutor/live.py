"""WebSockets that tell a page that something has changed.

They carry no data. The only message is "look again", and the page then fetches what it shows over
HTTP. So a lost message costs only a delay, and bursts of changes can be coalesced into one.
"""

import asyncio
import logging
import threading
import time
from contextlib import suppress

from asgiref.typing import ASGIReceiveCallable, ASGISendCallable, WebSocketScope
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer
from django.conf import settings
from django.contrib.auth import get_user
from django.http import Http404, HttpRequest

from tutor.redaction import safe_summary

logger = logging.getLogger(__name__)

_MIN_PAUSE_SECONDS = 0.25
_PAUSE_SECONDS_PER_ACTIVE = 0.2
_WARNING_INTERVAL_SECONDS = 60
_CLOSE_CODE_SERVER_ERROR = 1011
_CHANGED = "changed"  # the type of the channel layer's message, and so the name of its handler


def look_again(group: str) -> None:
    """Notify the pages that listen to a group. Any thread may call it, and it never fails."""
    _notifier.notify(group)


class Listener(AsyncWebsocketConsumer):
    """One page's socket. A subclass says in `group_for` who may listen to what."""

    def group_for(self, user_id: int | None, **route: str | int) -> str:
        """The group that the visitor may listen to at this address. Raises `Http404` to refuse."""
        raise Http404

    async def __call__(
        self, scope: WebSocketScope, receive: ASGIReceiveCallable, send: ASGISendCallable
    ) -> None:
        try:
            await super().__call__(scope, receive, send)
        except Exception as error:
            # Redis or the database is down. The page connects again, and polls meanwhile.
            _notifier.warn(error)
            with suppress(Exception):
                await self.close(_CLOSE_CODE_SERVER_ERROR)

    async def dispatch(self, message: dict[str, str]) -> None:
        """Channels switches thread before each handler, to tidy database connections.

        Notifications are frequent and use no database, so they skip that.
        """
        if message["type"] == _CHANGED:
            await self.changed(message)
        else:
            await super().dispatch(message)

    async def connect(self) -> None:
        try:
            group = await self._authorize()
        except Http404:
            await self.close()
            return
        _notifier.loop = asyncio.get_running_loop()
        self.groups = [group]  # Channels leaves these groups on disconnecting.
        await self.channel_layer.group_add(group, self.channel_name)
        await self.accept()

    async def disconnect(self, code: int) -> None:
        if task := _sending_tasks.pop(self, None):
            task.cancel()

    async def changed(self, event: dict[str, str]) -> None:
        """Each server process notifies a group by itself, so changes are coalesced here again."""
        self._is_pending = True
        if self not in _sending_tasks:
            _sending_tasks[self] = asyncio.create_task(self._send_while_pending())

    @database_sync_to_async
    def _authorize(self) -> str:
        request = HttpRequest()
        request.session = self.scope["session"]
        return self.group_for(get_user(request).pk, **self.scope["url_route"]["kwargs"])

    async def _send_while_pending(self) -> None:
        try:
            while self._is_pending:
                self._is_pending = False
                with suppress(OSError, RuntimeError):  # The page may just have gone.
                    await self.send("look again")
                # Without Redis there is one process, whose notifier has already paused.
                await asyncio.sleep(_pause(len(_sending_tasks)) if settings.REDIS_URL else 0)
        finally:
            _sending_tasks.pop(self, None)


_sending_tasks: dict[Listener, asyncio.Task[None]] = {}


def _pause(active: int) -> float:
    """Seconds between two messages to one recipient, while so many recipients are active.

    Each message makes a page send a request, so this bounds the rate of all of them together.
    """
    return max(_MIN_PAUSE_SECONDS, _PAUSE_SECONDS_PER_ACTIVE * active)


class _Notifier:
    """Throttles notifications by group, and sends them from an event loop, so no request waits."""

    def __init__(self) -> None:
        # This is the sockets' own loop if there is one. The in-memory layer is not thread-safe.
        self.loop: asyncio.AbstractEventLoop | None = None
        self._lock = threading.Lock()
        # For each group that is being throttled, whether it has changed since its last message.
        self._is_pending: dict[str, bool] = {}
        self._warned_at = float("-inf")

    def notify(self, group: str) -> None:
        with self._lock:
            if self.loop is None or self.loop.is_closed():
                self.loop = None
                self._is_pending = {}
                if not settings.REDIS_URL:
                    return  # This is the only process, and it has no sockets.
                self.loop = asyncio.new_event_loop()
                threading.Thread(target=self.loop.run_forever, daemon=True).start()
            if group not in self._is_pending:
                asyncio.run_coroutine_threadsafe(self._send_while_pending(group), self.loop)
            self._is_pending[group] = True

    def warn(self, error: Exception) -> None:
        """An outage makes every socket fail, so only some of the failures are logged."""
        if time.monotonic() - self._warned_at > _WARNING_INTERVAL_SECONDS:
            self._warned_at = time.monotonic()
            logger.warning("Live updates are failing: %s", safe_summary(error))

    async def _send_while_pending(self, group: str) -> None:
        while self._consume_pending(group):
            try:
                await get_channel_layer().group_send(group, {"type": _CHANGED})
            except Exception as error:
                self.warn(error)
            await asyncio.sleep(_pause(len(self._is_pending)))

    def _consume_pending(self, group: str) -> bool:
        """Whether the group has changed again. If not, it is no longer throttled."""
        with self._lock:
            was_pending = self._is_pending.pop(group, False)
            if was_pending:
                self._is_pending[group] = False
            return was_pending


_notifier = _Notifier()
