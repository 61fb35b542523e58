"""A real `porism serve`, on a free port of loopback."""

import os
import re
import subprocess
import sys
from itertools import takewhile

# With no worker for short hints, every hint takes the way of one that is hard to find.
SLOW_HINTS = "from tutor.pool import lanes; lanes.HINTS = lanes.Lane('hints', 0, 1, 0)"


class Server:
    def __init__(self, data, prelude="", options=()):
        self.options = options
        self.data = data
        self.prelude = prelude
        self.port = "0"
        self.start()

    def start(self):
        program = f"{self.prelude}\nfrom tutor.cli import main; raise SystemExit(main())"
        environment = {"PORISM_DATA": str(self.data), "DJANGO_SETTINGS_MODULE": "tutor.settings"}
        self.process = subprocess.Popen(
            [sys.executable, "-c", program, "serve", "--port", self.port, *self.options],
            env={**os.environ, **environment},
            stdout=subprocess.PIPE,
            text=True,
        )
        self.printed = "".join(takewhile(lambda line: "Ctrl+C" not in line, self.process.stdout))
        announcement = re.search(r"http://127\.0\.0\.\d+:(\d+)", self.printed)
        assert announcement, "The server did not start."
        self.address, self.port = announcement[0], announcement[1]

    @property
    def first_teacher_link(self):
        return next(iter(re.findall(r"/invitation/\S+", self.printed)), None)

    def stop(self, abruptly=False):
        self.process.kill() if abruptly else self.process.terminate()
        self.process.wait(60)
        self.process.stdout.close()
