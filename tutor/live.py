"""Sockets that carry no data. The database is the truth, and they only say "look again"."""

import asyncio
import logging
import threading
import time
from contextlib import suppress
from typing import Any

from channels.consumer import get_handler_name
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer
from django.conf import settings
from django.contrib.auth import get_user
from django.http import Http404, HttpRequest

from tutor.logs import cause

logger = logging.getLogger(__name__)


class Listener(AsyncWebsocketConsumer):
    def group_for(self, user_id: int | None, **place: Any) -> str:
        """What the visitor may listen to at this address. Raises `Http404` to refuse."""
        raise Http404

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        try:
            await super().__call__(scope, receive, send)
        except Exception as error:
            # Without Redis or the database. The page connects again, and polls meanwhile.
            _messenger.complain(error)
            with suppress(Exception):
                await self.close(1011)

    async def dispatch(self, message: dict[str, Any]) -> None:
        """Channels' own goes to another thread for each message, to tidy database connections."""
        await getattr(self, get_handler_name(message))(message)

    @database_sync_to_async
    def _group(self) -> str:
        request = HttpRequest()
        request.session = self.scope["session"]
        return self.group_for(get_user(request).pk, **self.scope["url_route"]["kwargs"])

    async def connect(self) -> None:
        try:
            group = await self._group()
        except Http404:
            await self.close()
            return
        _messenger.loop = asyncio.get_running_loop()
        self.groups = [group]  # left again on disconnecting
        await self.channel_layer.group_add(group, self.channel_name)
        await self.accept()

    async def changed(self, event: dict[str, str]) -> None:
        """Each process tells a group by itself, so their news is gathered once more here."""
        self._has_news = True
        if self not in _telling:
            _telling[self] = asyncio.create_task(self._keep_telling())

    async def disconnect(self, code: int) -> None:
        if telling := _telling.pop(self, None):
            telling.cancel()

    async def _keep_telling(self) -> None:
        try:
            while self._has_news:
                self._has_news = False
                with suppress(OSError, RuntimeError):  # the page has just gone
                    await self.send("look again")
                await asyncio.sleep(_pause(len(_telling)) if settings.REDIS_URL else 0)
        finally:
            _telling.pop(self, None)


_telling: dict[Listener, asyncio.Task[None]] = {}


def _pause(busy: int) -> float:
    """Each message makes a page fetch its region, so the more are busy the less each is told."""
    return max(0.25, 0.2 * busy)


class _Messenger:
    """Sends from an event loop, so that no request waits for Redis."""

    def __init__(self) -> None:
        # That of this process's sockets: the in-memory layer wakes them from no other.
        self.loop: asyncio.AbstractEventLoop | None = None
        self._lock = threading.Lock()
        self._has_news: dict[str, bool] = {}  # of the groups that have just been told
        self._complained_at = float("-inf")

    def tell(self, group: str) -> None:
        with self._lock:
            if self.loop is None or self.loop.is_closed():
                self.loop, self._has_news = None, {}
                if not settings.REDIS_URL:
                    return  # nobody is listening
                self.loop = asyncio.new_event_loop()
                threading.Thread(target=self.loop.run_forever, daemon=True).start()
            if group not in self._has_news:
                asyncio.run_coroutine_threadsafe(self._keep_telling(group), self.loop)
            self._has_news[group] = True

    def complain(self, error: Exception) -> None:
        if time.monotonic() - self._complained_at > 60:
            self._complained_at = time.monotonic()
            logger.warning("Live updates are failing: %s", cause(error))

    async def _keep_telling(self, group: str) -> None:
        while self._takes_news(group):
            try:
                await get_channel_layer().group_send(group, {"type": "changed"})
            except Exception as error:
                self.complain(error)
            await asyncio.sleep(_pause(len(self._has_news)))

    def _takes_news(self, group: str) -> bool:
        with self._lock:
            if has_news := self._has_news.pop(group, False):
                self._has_news[group] = False
            return has_news


_messenger = _Messenger()


def look_again(group: str) -> None:
    """Tell the pages that listen to a group. Any thread may call it, and it never fails."""
    _messenger.tell(group)
