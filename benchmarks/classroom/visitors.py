"""Simulated students and teachers, who make the requests that their pages would."""

import asyncio
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import count

import aiohttp

from benchmarks.classroom.school import Card, Task

SECONDS_PER_LINE = 10
HINT_SHARE = 0.1  # of lines that come after a hint
WRONG_SHARE = 0.25  # of lines that are wrong
_HIDDEN_FIELDS = re.compile(r'name="(csrfmiddlewaretoken|key|stamp)" value="([^"]+)"')
_CONNECTION_ERRORS = (aiohttp.ClientError, TimeoutError)


@dataclass
class Tally:
    """The latencies of answered requests, by kind, and counts of what went otherwise."""

    seconds: defaultdict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    failures: Counter[str] = field(default_factory=Counter)


class Visitor:
    """A browser with its own cookies, and its own seeded random numbers."""

    def __init__(self, address: str, card: Card) -> None:
        self.card = card
        self.tally = Tally()
        self.rng = random.Random(card[0])
        self.browser = aiohttp.ClientSession(
            address,
            cookie_jar=aiohttp.CookieJar(unsafe=True),
            timeout=aiohttp.ClientTimeout(total=60),
            headers={"Origin": address},
        )

    async def ask(self, kind: str, path: str, post: dict[str, str] | None = None) -> str:
        """Send a request and record its latency. Returns the response's text, or "" on an error.

        While the server is busy or down it retries with exponential backoff, as the page does.
        """
        is_page = kind in ("page", "sign-in")
        headers = {} if is_page else {"HX-Request": "true"}
        for tries in count():
            start = time.perf_counter()
            try:
                async with self.browser.request(
                    "POST" if post else "GET",
                    path,
                    data=post,
                    headers=headers,
                    allow_redirects=False,
                ) as response:
                    text = await response.text()
            except _CONNECTION_ERRORS:
                self.tally.failures["no connection"] += 1
            else:
                if response.status != 503:
                    break
                self.tally.failures["busy" if "busy" in text else "error 503"] += 1
            if kind == "preview":
                return ""
            await asyncio.sleep(min(15, 1.5 * 2**tries) * (0.5 + self.rng.random()))
        if response.status >= 400:
            self.tally.failures[f"error {response.status} for a {kind}"] += 1
            return ""
        self.tally.seconds[kind].append(time.perf_counter() - start)
        return text

    async def sign_in(self) -> None:
        fields = dict(_HIDDEN_FIELDS.findall(await self.ask("page", "/sign-in/")))
        username, password = self.card
        await self.ask(
            "sign-in", "/sign-in/", {**fields, "username": username, "password": password}
        )

    async def listen(self, path: str, look: Callable[[], Awaitable[object]]) -> None:
        """Hold a socket open for ever, and call `look` on connecting and after each message."""
        is_notified = asyncio.Event()

        async def keep_looking() -> None:
            while await is_notified.wait():
                is_notified.clear()
                await look()

        async with asyncio.TaskGroup() as group:
            group.create_task(keep_looking())
            while True:
                with suppress(*_CONNECTION_ERRORS):
                    async with self.browser.ws_connect(path) as socket:
                        is_notified.set()
                        async for _ in socket:
                            is_notified.set()
                self.tally.failures["socket closed"] += 1
                await asyncio.sleep(1 + 2 * self.rng.random())


class Teacher(Visitor):
    async def watch(self, home: str) -> None:
        await self.ask("page", home)
        await self.listen(f"{home}live/", lambda: self.ask("dashboard", f"{home}?region"))


class Student(Visitor):
    def __init__(self, address: str, card: Card, work: list[Task], previews_per_line: int) -> None:
        super().__init__(address, card)
        self.work = work
        self.previews = previews_per_line
        self.acknowledged: dict[str, str] = {}  # lines, by their keys
        self._fields: dict[str, str] = {}  # the hidden ones of the page's forms
        self._due = 0.0  # when the next line is to be sent

    async def study(self) -> None:
        """Work through the exercises for ever, from a random one and after a random delay."""
        await asyncio.sleep(self.rng.uniform(0, SECONDS_PER_LINE))
        self._due = time.monotonic() + SECONDS_PER_LINE
        for index in count(self.rng.randrange(len(self.work))):
            path, lines = self.work[index % len(self.work)]
            if 'id="restart"' in await self._move("page", path):
                await self._move("restart", f"{path}restart/", {})
            look = partial(self.ask, "comments", f"{path}comments/")
            listening = asyncio.create_task(self.listen(f"{path}live/", look))
            try:
                await self._solve(path, lines)
            finally:
                listening.cancel()

    async def _solve(self, path: str, lines: Sequence[str]) -> None:
        await self.ask("figure", f"{path}figure/")
        for line in lines:
            while self.rng.random() < WRONG_SHARE:
                if 'id="finished"' in await self._write(path, _spoil(line)):
                    return
            if 'id="finished"' in await self._write(path, line):
                return

    async def _write(self, path: str, line: str) -> str:
        """Send a line when it is due, with the requests that a page makes before and after it."""
        if self.rng.random() < HINT_SHARE:
            await self._pause_until(self.previews + 1)
            await self._move("hint", f"{path}hint/", {})
        for seconds_left in range(self.previews, 0, -1):
            await self._pause_until(seconds_left)
            typed = line[: len(line) * (self.previews + 1 - seconds_left) // self.previews]
            if not await self.ask("preview", f"{path}preview/", {**self._fields, "line": typed}):
                self.tally.failures["preview dropped"] += 1
        await self._pause_until(0)
        self._due = max(self._due + SECONDS_PER_LINE, time.monotonic())
        before = dict(self._fields)
        if answer := await self._move("line", f"{path}line/", {"line": line}):
            self.acknowledged[before["key"]] = line
        if "verdict undecided" in answer:
            self.tally.failures["undecided"] += 1
        if self._fields["stamp"] != before["stamp"] and 'id="drawn"' not in answer:
            await self.ask("figure", f"{path}figure/")
        if 'id="finished"' in answer:
            await self.ask("review", f"{path}review/?stamp={self._fields['stamp']}")
        return answer

    async def _pause_until(self, seconds_before_the_line: float) -> None:
        await asyncio.sleep(self._due - seconds_before_the_line - time.monotonic())

    async def _move(self, kind: str, path: str, post: dict[str, str] | None = None) -> str:
        """As `ask`, with the page's hidden fields, which the answer then updates."""
        answer = await self.ask(kind, path, None if post is None else {**self._fields, **post})
        self._fields.update(_HIDDEN_FIELDS.findall(answer))
        return answer


def _spoil(line: str) -> str:
    """A wrong version of a line: one with a bad reason, or for algebra one that is off by 1."""
    statement, has_reason, _ = line.partition(" by ")
    return f"{statement} by SSA" if has_reason else f"{statement} + 1"
