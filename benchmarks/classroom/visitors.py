"""Students and teachers, who make the requests that their pages would, cookies and all."""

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

SECONDS_A_LINE = 10
HINTS, SLIPS = 0.1, 0.25  # the shares of lines that come with a hint, and that are wrong
_FIELDS = re.compile(r'name="(csrfmiddlewaretoken|key|stamp)" value="([^"]+)"')
_LOST = (aiohttp.ClientError, TimeoutError)


@dataclass
class Tally:
    seconds: defaultdict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    outcomes: Counter[str] = field(default_factory=Counter)


class Visitor:
    def __init__(self, address: str, card: Sequence[str]) -> None:
        self.address, self.card, self.tally = address, card, Tally()
        self.rng = random.Random(card[0])
        self.browser = aiohttp.ClientSession(
            address,
            cookie_jar=aiohttp.CookieJar(unsafe=True),
            timeout=aiohttp.ClientTimeout(total=60),
            headers={"Origin": address},
        )

    async def ask(self, kind: str, path: str, post: dict[str, str] | None = None) -> str:
        """Tries until there is an answer. One that is neither that nor "busy" is an error."""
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
            except _LOST:
                self.tally.outcomes["no connection"] += 1
            else:
                if response.status != 503:
                    break
                self.tally.outcomes["busy" if "busy" in text else "error 503"] += 1
            if kind == "preview":
                return ""
            await asyncio.sleep(min(15, 1.5 * 2**tries) * (0.5 + self.rng.random()))
        if response.status >= 400:
            self.tally.outcomes[f"error {response.status} for a {kind}"] += 1
            return ""
        self.tally.seconds[kind].append(time.perf_counter() - start)
        return text

    async def sign_in(self) -> None:
        fields = dict(_FIELDS.findall(await self.ask("page", "/sign-in/")))
        username, password = self.card
        await self.ask(
            "sign-in", "/sign-in/", {**fields, "username": username, "password": password}
        )

    async def listen(self, path: str, look: Callable[[], Awaitable[object]]) -> None:
        is_wanted = asyncio.Event()

        async def keep_looking() -> None:
            while await is_wanted.wait():
                is_wanted.clear()
                await look()

        async with asyncio.TaskGroup() as group:
            group.create_task(keep_looking())
            while True:
                with suppress(*_LOST):
                    async with self.browser.ws_connect(path) as socket:
                        is_wanted.set()
                        async for _ in socket:
                            is_wanted.set()
                self.tally.outcomes["socket closed"] += 1
                await asyncio.sleep(1 + 2 * self.rng.random())


class Teacher(Visitor):
    async def watch(self, home: str) -> None:
        await self.ask("page", home)
        await self.listen(f"{home}live/", lambda: self.ask("dashboard", f"{home}?region"))


class Student(Visitor):
    def __init__(
        self, address: str, card: Sequence[str], work: list[tuple[str, list[str]]]
    ) -> None:
        super().__init__(address, card)
        self.work, self.previews = work, 0
        self.acknowledged: dict[str, str] = {}  # lines, by their keys
        self._fields: dict[str, str] = {}
        self._due = 0.0

    async def study(self) -> None:
        """They come in at different times, and begin at different exercises."""
        await asyncio.sleep(self.rng.uniform(0, SECONDS_A_LINE))
        self._due = time.monotonic() + SECONDS_A_LINE
        for place in count(self.rng.randrange(len(self.work))):
            path, lines = self.work[place % len(self.work)]
            if 'id="restart"' in await self._move("page", path):
                await self._move("restart", f"{path}restart/", {})
            look = partial(self.ask, "comments", f"{path}comments/")
            listening = asyncio.create_task(self.listen(f"{path}live/", look))
            try:
                await self._solve(path, lines)
            finally:
                listening.cancel()

    async def _solve(self, path: str, lines: list[str]) -> None:
        await self.ask("figure", f"{path}figure/")
        for line in lines:
            while self.rng.random() < SLIPS:
                statement, by, _ = line.partition(" by ")
                if 'id="finished"' in await self._write(
                    path, statement + (" by SSA" if by else " + 1")
                ):
                    return
            if 'id="finished"' in await self._write(path, line):
                return

    async def _write(self, path: str, line: str) -> str:
        if self.rng.random() < HINTS:
            await self._pause_until(self.previews + 1)
            await self._move("hint", f"{path}hint/", {})
        for left in range(self.previews, 0, -1):
            await self._pause_until(left)
            typed = line[: len(line) * (self.previews + 1 - left) // self.previews]
            if not await self.ask("preview", f"{path}preview/", {**self._fields, "line": typed}):
                self.tally.outcomes["preview dropped"] += 1
        await self._pause_until(0)
        self._due = max(self._due + SECONDS_A_LINE, time.monotonic())
        before = dict(self._fields)
        if answer := await self._move("line", f"{path}line/", {"line": line}):
            self.acknowledged[before["key"]] = line
        if "verdict undecided" in answer:
            self.tally.outcomes["undecided"] += 1
        if self._fields["stamp"] != before["stamp"] and 'id="drawn"' not in answer:
            await self.ask("figure", f"{path}figure/")
        if 'id="finished"' in answer:
            await self.ask("review", f"{path}review/?stamp={self._fields['stamp']}")
        return answer

    async def _pause_until(self, seconds_before_the_line: float) -> None:
        await asyncio.sleep(self._due - seconds_before_the_line - time.monotonic())

    async def _move(self, kind: str, path: str, post: dict[str, str] | None = None) -> str:
        answer = await self.ask(kind, path, None if post is None else {**self._fields, **post})
        self._fields.update(_FIELDS.findall(answer))
        return answer
