"""Real `porism` processes. A server takes a free port of loopback."""

import os
import re
import subprocess
import sys
from itertools import takewhile

# With no worker for short hints, every hint goes to the long search.
SLOW_HINTS = (
    "from tutor.pool import pools; "
    "pools.SHORT_JOB_POOL = "
    "pools.WorkerPool('short jobs', workers=0, deadline=1, max_wait=0, queue_capacity=0)"
)
_CHOSEN_BY_TESTS = ("DATABASE_URL", "REDIS_URL", "PORISM_URL", "PORISM_SECRET_KEY")


def with_library(folder):
    """A prelude that makes the process load this folder as its library."""
    return f"import pathlib, tutor.settings; tutor.settings.LIBRARY = pathlib.Path({str(folder)!r})"


def process_environment(data, **variables):
    """This process's variables, without those that would lead to the developer's own data."""
    inherited = {name: value for name, value in os.environ.items() if name not in _CHOSEN_BY_TESTS}
    return {
        **inherited,
        "PORISM_DATA": str(data),
        "DJANGO_SETTINGS_MODULE": "tutor.settings",
        **variables,
    }


def command(*arguments, prelude=""):
    """The command line of `porism`. The prelude is Python code that runs first."""
    program = f"{prelude}\nfrom tutor.cli import main; raise SystemExit(main())"
    return [sys.executable, "-c", program, *map(str, arguments)]


def porism(*arguments, data, typed="", **variables):
    """Run `porism` to its end, with `typed` as its standard input."""
    return subprocess.run(
        command(*arguments),
        env=process_environment(data, **variables),
        input=typed,
        capture_output=True,
        text=True,
    )


class Worker:
    """A running `porism worker`. Making one waits until it says that it is ready."""

    arguments = ("worker",)

    def __init__(self, data, prelude="", options=(), log=None, **variables):
        self.data = data
        self.prelude = prelude
        self.options = options
        self.log = log
        self.variables = variables
        self.start()

    def start(self):
        self.process = subprocess.Popen(
            command(*self.arguments, *self.options, prelude=self.prelude),
            env=process_environment(self.data, **self.variables),
            stdout=subprocess.PIPE,
            stderr=self.log,
            text=True,
        )
        self.printed = "".join(takewhile(lambda line: "Ctrl+C" not in line, self.process.stdout))

    def stop(self, abruptly=False):
        if abruptly:
            self.process.kill()
        else:
            self.process.terminate()
        self.process.wait(60)
        self.process.stdout.close()


class Server(Worker):
    """A running `porism serve`. It keeps its port when it is started again."""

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
