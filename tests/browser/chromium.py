"""Find the system's Chromium. Run as a module, install it first if it is missing."""

import os
import shutil
import sys

from tests import debian

NAMES = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
)
MISSING = (
    "The browser tests need Chromium or Chrome. Install it (on Debian: sudo apt-get install "
    "chromium), or set CHROMIUM to its path."
)


def find():
    chosen = os.environ.get("CHROMIUM")
    return next(filter(None, map(shutil.which, [chosen] if chosen else NAMES)), None)


if __name__ == "__main__":
    if not find() and "CHROMIUM" not in os.environ:
        debian.install("chromium", "fonts-dejavu-core")
    sys.exit(None if find() else MISSING)
