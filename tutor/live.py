"""Sockets that carry no data. The database is the truth, and they only say "look again"."""

import asyncio
from typing import Any

from asgiref.sync import async_to_sync
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer
from django.http import Http404


class Listener(AsyncWebsocketConsumer):
    loop: asyncio.AbstractEventLoop | None = None  # where this process's sockets live

    def group_for(self, **place: Any) -> str:
        """What the visitor may listen to at this address. Raises `Http404` to refuse."""
        raise Http404

    async def connect(self) -> None:
        try:
            place = self.scope["url_route"]["kwargs"]
            group = await database_sync_to_async(self.group_for)(**place)
        except Http404:
            await self.close()
            return
        Listener.loop = asyncio.get_running_loop()
        self.groups = [group]  # left again on disconnecting
        await self.channel_layer.group_add(group, self.channel_name)
        await self.accept()

    async def changed(self, event: dict[str, str]) -> None:
        await self.send("look again")


def look_again(group: str) -> None:
    """Tell the pages that listen to a group. Any thread may call it."""
    send, message = get_channel_layer().group_send, {"type": "changed"}
    loop = Listener.loop
    if loop is not None and loop.is_running():
        # The in-memory layer wakes its receivers only from their own event loop.
        asyncio.run_coroutine_threadsafe(send(group, message), loop)
    else:
        async_to_sync(send)(group, message)
