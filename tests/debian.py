"""Installs Debian's packages for the tests, where that needs no password."""

import os
import shutil
import subprocess


def install(*packages):
    if not shutil.which("apt-get") or not (os.geteuid() == 0 or shutil.which("sudo")):
        return
    sudo = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    apt = [*sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    print(f"Installing {', '.join(packages)} for the tests.", flush=True)
    subprocess.run([*apt, "update"], check=False)
    subprocess.run([*apt, "install", *packages], check=False, stdout=subprocess.DEVNULL)
