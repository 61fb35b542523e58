"""A socket for an open attempt. It carries no data: it only says "look again"."""

import asyncio

from asgiref.sync import async_to_sync
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer

from tutor.accounts.owners import known_owner
from tutor.attempts.models import Attempt


class AttemptConsumer(AsyncWebsocketConsumer):
    loop: asyncio.AbstractEventLoop | None = None  # where this process's sockets live

    async def connect(self) -> None:
        attempt_id = await database_sync_to_async(self._own_attempt)()
        if attempt_id is None:
            await self.close()
            return
        AttemptConsumer.loop = asyncio.get_running_loop()
        self.groups = [_group(attempt_id)]  # left again on disconnecting
        await self.channel_layer.group_add(self.groups[0], self.channel_name)
        await self.accept()

    async def changed(self, event: dict[str, str]) -> None:
        await self.send("look again")

    def _own_attempt(self) -> int | None:
        owner = known_owner(self.scope["user"].pk, self.scope["session"])
        if owner is None:
            return None
        slug = self.scope["url_route"]["kwargs"]["slug"]
        attempts = Attempt.objects.of(owner).open().filter(exercise__slug=slug)
        return attempts.values_list("pk", flat=True).first()


def look_again(attempt_id: int) -> None:
    """Tell the pages that show this attempt. Any thread may call it."""
    send, message = get_channel_layer().group_send, {"type": "changed"}
    loop = AttemptConsumer.loop
    if loop is not None and loop.is_running():
        # The in-memory layer wakes its receivers only from their own event loop.
        asyncio.run_coroutine_threadsafe(send(_group(attempt_id), message), loop)
    else:
        async_to_sync(send)(_group(attempt_id), message)


def _group(attempt_id: int) -> str:
    return f"attempt.{attempt_id}"
