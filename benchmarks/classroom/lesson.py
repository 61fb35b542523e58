"""Sets simulated visitors to work on a site, and reports how it serves them."""

import asyncio
import json
import random
import statistics
import time
from collections import Counter

import psutil

from benchmarks.classroom.school import CLASS_SIZE, Audit, SchoolClass
from benchmarks.classroom.site import Site, run_database_script
from benchmarks.classroom.visitors import SECONDS_PER_LINE, Student, Tally, Teacher, Visitor

WATCHING_TEACHERS = 10
KILLS = 20
_MEMORY_SAMPLE_SECONDS = 5
_RECOVERY_SECONDS = 30  # after the last kill, for the lines that were waiting to arrive


class Lesson:
    def __init__(self, site: Site, classes: list[SchoolClass], previews_per_line: int) -> None:
        self.site = site
        self.classes = classes
        self.previews_per_line = previews_per_line
        self.visitors: list[Visitor] = []
        self.students: list[Student] = []
        self.tasks: list[asyncio.Task[None]] = []

    async def grow_to(self, student_count: int) -> None:
        """Sign more classes in, one at a time. All of them are at work when this returns."""
        address = self.site.server.address
        started_at = time.perf_counter()
        activities = []
        for number in range(len(self.students) // CLASS_SIZE, student_count // CLASS_SIZE):
            school_class = self.classes[number]
            newcomers = [
                Student(address, card, school_class["work"], self.previews_per_line)
                for card in school_class["students"]
            ]
            self.students += newcomers
            self.visitors += newcomers
            await asyncio.gather(*(student.sign_in() for student in newcomers))
            activities += [student.study() for student in newcomers]
            if number < WATCHING_TEACHERS:
                teacher = Teacher(address, school_class["teacher"])
                self.visitors.append(teacher)
                await teacher.sign_in()
                activities.append(teacher.watch(school_class["address"]))
        elapsed = time.perf_counter() - started_at
        print(f"  {len(activities)} signed in, in {elapsed:.0f} s", flush=True)
        self.tasks += map(asyncio.create_task, activities)
        await asyncio.sleep(SECONDS_PER_LINE)

    async def measure(self, seconds: int) -> None:
        """Print the throughput, the use of memory and cores, and the latencies over a period."""
        tally = self._start_tally()
        cpu_before = self.site.cpu_seconds()
        peak_megabytes = 0.0
        started_at = time.monotonic()
        while time.monotonic() - started_at < seconds:
            await asyncio.sleep(_MEMORY_SAMPLE_SECONDS)
            peak_megabytes = max(peak_megabytes, await asyncio.to_thread(self.site.megabytes))
        elapsed = time.monotonic() - started_at
        web, total, stolen = (
            (after - before) / elapsed
            for after, before in zip(self.site.cpu_seconds(), cpu_before, strict=True)
        )
        print(
            f"  {len(self.students)} students: {len(tally.seconds['line']) / elapsed:.1f} lines a "
            f"second, {peak_megabytes:.0f} MB, {total:.2f} cores of which {web:.2f} for the web; "
            f"{stolen:.2f} stolen"
        )
        _print_latencies(tally)

    async def kill_repeatedly(self) -> None:
        """Kill and restart the server under load, and count the workers that outlive it."""
        tally = self._start_tally()
        rng = random.Random(0)
        server = self.site.server
        children: list[psutil.Process] = []
        for _ in range(KILLS):
            await asyncio.sleep(rng.uniform(3, 8))
            children += psutil.Process(server.process.pid).children(recursive=True)
            server.stop(abruptly=True)
            await asyncio.to_thread(server.start)
        await asyncio.sleep(_RECOVERY_SECONDS)
        alive = sum(
            each.is_running() and each.status() != psutil.STATUS_ZOMBIE for each in children
        )
        print(f"  killed {KILLS} times, leaving {alive} of {len(children)} child processes behind")
        _print_latencies(tally)

    async def stop(self) -> None:
        """End every visitor's activity, and raise the first exception that any of them met."""
        for task in self.tasks:
            task.cancel()
        results = await asyncio.gather(*self.tasks, return_exceptions=True)
        await asyncio.gather(*(visitor.browser.close() for visitor in self.visitors))
        for result in results:
            if isinstance(result, Exception):
                raise result

    def verify_stored_work(self) -> None:
        """Exit with an error unless each acknowledged line is stored exactly once."""
        audit: Audit = json.loads(run_database_script(self.site.data, **self.site.variables))
        stored = Counter((key, text) for key, text in audit["lines"])
        copies = [
            stored[line] for student in self.students for line in student.acknowledged.items()
        ]
        lost = copies.count(0)
        repeated = sum(count > 1 for count in copies)
        print(
            f"  {len(copies)} lines acknowledged: {lost} lost, {repeated} stored twice, "
            f"{audit['torn']} proofs torn; {audit['unmeasured']} await their credit"
        )
        if lost or repeated or audit["torn"]:
            raise SystemExit("Work was lost.")

    def _start_tally(self) -> Tally:
        tally = Tally()
        for visitor in self.visitors:
            visitor.tally = tally
        return tally


def _print_latencies(tally: Tally) -> None:
    for kind, seconds in sorted(tally.seconds.items()):
        if len(seconds) > 1:
            milliseconds = [1000 * value for value in seconds]
            median = statistics.median(milliseconds)
            p95 = statistics.quantiles(milliseconds, n=20, method="inclusive")[-1]
            times = f"median {median:5.0f}  p95 {p95:5.0f}  most {max(milliseconds):5.0f} ms"
            print(f"    {kind:10}{len(seconds):6}  {times}")
    print(f"    not answered as asked: {dict(tally.failures) or 'none'}", flush=True)
