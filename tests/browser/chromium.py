"""Find the system's Chromium. Run as a module, install it first if it is missing."""

import os
import shutil
import subprocess
import sys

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


def install():
    """Use apt where that needs no password."""
    if not shutil.which("apt-get") or not (os.geteuid() == 0 or shutil.which("sudo")):
        return
    sudo = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    print("Installing Chromium for the browser tests.", flush=True)
    subprocess.run([*apt, "update"], check=False)
    subprocess.run([*apt, "install", "chromium", "fonts-dejavu-core"], check=False)


if __name__ == "__main__":
    if not find() and "CHROMIUM" not in os.environ:
        install()
    sys.exit(None if find() else MISSING)
