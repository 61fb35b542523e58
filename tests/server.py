"""Real `porism` processes. A server takes a free port of loopback."""

import os
import re
import subprocess
import sys
from itertools import takewhile

# With no worker for short hints, every hint takes the way of one that is hard to find.
SLOW_HINTS = (
    "from tutor.pool import pools; "
    "pools.HINTS = pools.WorkerPool('hints', workers=0, deadline=1, max_wait=0, queue_capacity=0)"
)
_CHOSEN_BY_TESTS = ("DATABASE_URL", "REDIS_URL", "PORISM_URL", "PORISM_SECRET_KEY")


def with_library(folder):
    """A prelude."""
    return f"import pathlib, tutor.settings; tutor.settings.LIBRARY = pathlib.Path({str(folder)!r})"


def surroundings(data, **variables):
    own = {name: value for name, value in os.environ.items() if name not in _CHOSEN_BY_TESTS}
    return {
        **own,
        "PORISM_DATA": str(data),
        "DJANGO_SETTINGS_MODULE": "tutor.settings",
        **variables,
    }


def command(*arguments, prelude=""):
    program = f"{prelude}\nfrom tutor.cli import main; raise SystemExit(main())"
    return [sys.executable, "-c", program, *map(str, arguments)]


def porism(*arguments, data, typed="", **variables):
    """Runs to its end."""
    return subprocess.run(
        command(*arguments),
        env=surroundings(data, **variables),
        input=typed,
        capture_output=True,
        text=True,
    )


class Worker:
    arguments = ("worker",)

    def __init__(self, data, prelude="", options=(), log=None, **variables):
        self.data, self.prelude, self.options = data, prelude, options
        self.log, self.variables = log, variables
        self.start()

    def start(self):
        self.process = subprocess.Popen(
            command(*self.arguments, *self.options, prelude=self.prelude),
            env=surroundings(self.data, **self.variables),
            stdout=subprocess.PIPE,
            stderr=self.log,
            text=True,
        )
        self.printed = "".join(takewhile(lambda line: "Ctrl+C" not in line, self.process.stdout))

    def stop(self, abruptly=False):
        self.process.kill() if abruptly else self.process.terminate()
        self.process.wait(60)
        self.process.stdout.close()


class Server(Worker):
    port = "0"

    @property
    def arguments(self):
        return "serve", "--port", self.port

    def start(self):
        super().start()
        announcement = re.search(r"http://127\.0\.0\.\d+:(\d+)", self.printed)
        assert announcement, "The server did not start."
        self.address, self.port = announcement[0], announcement[1]

    @property
    def first_teacher_link(self):
        return next(iter(re.findall(r"/invitation/\S+", self.printed)), None)
