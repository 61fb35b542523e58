"""Each trial starts real servers on a copy of one school, stops by itself, and counts the lines."""

import argparse
import asyncio
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import AsyncIterator, Iterator
from contextlib import ExitStack, asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from benchmarks.classroom.records import CLASS_SIZE
from benchmarks.classroom.visitors import SECONDS_A_LINE, Student, Tally, Teacher, Visitor
from tests.server import Server, Worker, porism, surroundings
from tests.services.servers import Postgres, Redis, running

STUDENTS, DASHBOARDS, KILLS = 300, 10, 20
CROWDS = (450, 600, 900, 1200)
TRIALS = ("embedded", "services", "typing", "crowds", "kills")


@dataclass
class Site:
    data: Path
    variables: dict[str, str]
    servers: list[Any]
    others: list[Any]

    def processes(self) -> list[psutil.Process]:
        roots = [psutil.Process(each.process.pid) for each in (*self.servers, *self.others)]
        return [process for root in roots for process in (root, *root.children(recursive=True))]

    def megabytes(self) -> float:
        """Pages that several processes share are counted once."""
        total = 0
        for process in self.processes():
            with suppress(psutil.Error):
                total += process.memory_full_info().pss
        return total / 1e6

    def processor_seconds(self) -> list[float]:
        """Of the web processes, of all, and what a virtual machine's host has withheld."""
        web = sum(sum(psutil.Process(s.process.pid).cpu_times()[:2]) for s in self.servers)
        whole = 0.0
        for process in self.processes():
            with suppress(psutil.Error):
                whole += sum(process.cpu_times()[:4])
        return [web, whole, getattr(psutil.cpu_times(), "steal", 0.0)]


def records(data: Path, *arguments: str, **variables: str) -> Any:
    command = [sys.executable, "-m", "benchmarks.classroom.records", *arguments]
    return json.loads(subprocess.check_output(command, env=surroundings(data, **variables)))


@contextmanager
def site_from(backup: Path, with_services: bool) -> Iterator[Site]:
    with ExitStack() as stack:
        site = Site(Path(stack.enter_context(tempfile.TemporaryDirectory())), {}, [], [])
        if with_services:
            site.others = postgres, redis = [
                stack.enter_context(running(k)) for k in (Postgres, Redis)
            ]
            site.variables = {
                "DATABASE_URL": postgres.new_database("porism"),
                "REDIS_URL": redis.url,
            }
        porism("restore", backup, data=site.data, **site.variables).check_returncode()
        for kind in (Server, Worker) if with_services else (Server,):
            started = kind(site.data, **site.variables)
            stack.callback(started.stop)
            (site.servers if kind is Server else site.others).append(started)
        yield site


class Lesson:
    def __init__(self, site: Site, classes: list[Any], previews: int) -> None:
        self.site, self.classes, self.previews = site, classes, previews
        self.visitors: list[Visitor] = []
        self.students: list[Student] = []
        self.tasks: list[asyncio.Task[None]] = []

    async def grow_to(self, size: int) -> None:
        """The newcomers sign in thirty at a time, and are all at work when this returns."""
        address, start, work = self.site.servers[0].address, time.perf_counter(), []
        for number in range(len(self.students) // CLASS_SIZE, size // CLASS_SIZE):
            own = self.classes[number]
            new = [Student(address, card, own["work"]) for card in own["students"]]
            self.students += new
            self.visitors += new
            await asyncio.gather(*(student.sign_in() for student in new))
            for student in new:
                student.previews = self.previews
                work.append(student.study())
            if number < DASHBOARDS:
                self.visitors.append(teacher := Teacher(address, own["teacher"]))
                await teacher.sign_in()
                work.append(teacher.watch(own["address"]))
        print(f"  {len(work)} signed in, in {time.perf_counter() - start:.0f} s", flush=True)
        self.tasks += map(asyncio.create_task, work)
        await asyncio.sleep(SECONDS_A_LINE)

    def new_tally(self) -> Tally:
        tally = Tally()
        for visitor in self.visitors:
            visitor.tally = tally
        return tally

    async def measure(self, seconds: int) -> None:
        tally, before, most = self.new_tally(), self.site.processor_seconds(), 0.0
        start = time.monotonic()
        while time.monotonic() - start < seconds:
            await asyncio.sleep(5)
            most = max(most, await asyncio.to_thread(self.site.megabytes))
        spent = time.monotonic() - start
        web, whole, stolen = (
            (now - then) / spent
            for now, then in zip(self.site.processor_seconds(), before, strict=True)
        )
        print(
            f"  {len(self.students)} students: {len(tally.seconds['line']) / spent:.1f} lines a "
            f"second, {most:.0f} MB, {whole:.2f} cores of which {web:.2f} for the web; "
            f"{stolen:.2f} stolen"
        )
        report(tally)

    async def kill_again_and_again(self) -> None:
        tally, rng, server = self.new_tally(), random.Random(0), self.site.servers[0]
        workers: list[psutil.Process] = []
        for _ in range(KILLS):
            await asyncio.sleep(rng.uniform(3, 8))
            workers += psutil.Process(server.process.pid).children()
            server.stop(abruptly=True)
            await asyncio.to_thread(server.start)
        await asyncio.sleep(30)
        left = sum(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in workers)
        print(f"  killed {KILLS} times, leaving {left} of {len(workers)} child processes behind")
        report(tally)


def report(tally: Tally) -> None:
    for kind, seconds in sorted(tally.seconds.items()):
        if len(seconds) > 1:
            cuts = statistics.quantiles(seconds, n=20, method="inclusive")
            median, p95, most = (1000 * value for value in (cuts[9], cuts[18], max(seconds)))
            times = f"median {median:5.0f}  p95 {p95:5.0f}  most {most:5.0f} ms"
            print(f"    {kind:10}{len(seconds):6}  {times}")
    print(f"    not answered as asked: {dict(tally.outcomes) or 'none'}", flush=True)


@asynccontextmanager
async def audited(lesson: Lesson) -> AsyncIterator[Lesson]:
    try:
        yield lesson
    finally:
        for task in lesson.tasks:
            task.cancel()
        ends = await asyncio.gather(*lesson.tasks, return_exceptions=True)
        await asyncio.gather(*(visitor.browser.close() for visitor in lesson.visitors))
    if failures := [end for end in ends if isinstance(end, Exception)]:
        raise failures[0]
    stored = records(lesson.site.data, **lesson.site.variables)
    counts = Counter(map(tuple, stored["lines"]))
    found = Counter(counts[line] for s in lesson.students for line in s.acknowledged.items())
    repeated = found.total() - found[0] - found[1]
    print(
        f"  {found.total()} lines acknowledged: {found[0]} lost, {repeated} "
        f"stored twice, {stored['torn']} proofs torn; {stored['unmeasured']} await their credit"
    )
    if found[1] < found.total() or stored["torn"]:
        raise SystemExit("Work was lost.")


async def run(trial: str, site: Site, classes: list[Any], seconds: int) -> None:
    async with audited(Lesson(site, classes, previews=3 if trial == "typing" else 0)) as lesson:
        for size in CROWDS if trial == "crowds" else (STUDENTS,):
            await lesson.grow_to(size)
            if trial == "kills":
                await lesson.kill_again_and_again()
            else:
                await lesson.measure(seconds // 3 if trial == "crowds" else seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=TRIALS, default=TRIALS)
    parser.add_argument("--seconds", type=int, default=60, help="for which a load is measured")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the school for reuse")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        backup, cards = folder / "school.backup", folder / "school.json"
        if not backup.exists():
            classes = records(folder, str(max(CROWDS) // CLASS_SIZE))
            cards.write_text(json.dumps(classes))
            porism("backup", backup, data=folder).check_returncode()
        for trial in options.only:
            print(trial, flush=True)
            with site_from(backup, with_services=trial == "services") as site:
                whole = run(trial, site, json.loads(cards.read_text()), options.seconds)
                asyncio.run(asyncio.wait_for(whole, 600 + 2 * options.seconds))


if __name__ == "__main__":
    main()
