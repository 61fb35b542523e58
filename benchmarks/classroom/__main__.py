"""Runs load tests of a year group. Each trial starts real servers on a copy of one school.

"embedded" has 300 students on SQLite, and "services" has them on PostgreSQL and Redis. "typing"
adds previews, "crowds" grows to 1,200 students, and "kills" kills the server again and again. Each
trial stops by itself, and then checks that no acknowledged line was lost.
"""

import argparse
import asyncio
import json
import tempfile
from pathlib import Path

from benchmarks.classroom.lesson import Lesson
from benchmarks.classroom.school import CLASS_SIZE, SchoolClass
from benchmarks.classroom.site import Site, run_database_script, running_site
from tests.server import porism

STUDENTS = 300
CROWD_SIZES = (450, 600, 900, 1200)
PREVIEWS_WHEN_TYPING = 3
TRIALS = ("embedded", "services", "typing", "crowds", "kills")
_MAX_OVERHEAD_SECONDS = 600  # of a trial, besides its measurements


async def run_trial(trial: str, site: Site, classes: list[SchoolClass], seconds: int) -> None:
    lesson = Lesson(site, classes, PREVIEWS_WHEN_TYPING if trial == "typing" else 0)
    try:
        if trial == "crowds":
            for student_count in CROWD_SIZES:
                await lesson.grow_to(student_count)
                await lesson.measure(seconds // 3)
        elif trial == "kills":
            await lesson.grow_to(STUDENTS)
            await lesson.kill_repeatedly()
        else:
            await lesson.grow_to(STUDENTS)
            await lesson.measure(seconds)
    finally:
        await lesson.stop()
    lesson.verify_stored_work()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=TRIALS, default=TRIALS)
    parser.add_argument("--seconds", type=int, default=60, help="for which a load is measured")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the school for reuse")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        backup = folder / "school.backup"
        description = folder / "school.json"
        if not backup.exists():
            description.write_text(run_database_script(folder, str(max(CROWD_SIZES) // CLASS_SIZE)))
            porism("backup", backup, data=folder).check_returncode()
        classes = json.loads(description.read_text())
        for trial in options.only:
            print(trial, flush=True)
            with running_site(backup, with_services=trial == "services") as site:
                time_limit = _MAX_OVERHEAD_SECONDS + 2 * options.seconds
                running_trial = run_trial(trial, site, classes, options.seconds)
                asyncio.run(asyncio.wait_for(running_trial, time_limit))


if __name__ == "__main__":
    main()
