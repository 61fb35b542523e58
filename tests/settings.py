"""The product's settings, kept away from the developer's own data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["PORISM_DATA"] = _folder = tempfile.mkdtemp(prefix="porism-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from tutor.settings import *  # noqa: E402, F403

# A file, as in use: threads cannot share an in-memory database under SQLite's own locking.
DATABASES["default"]["TEST"] = {"NAME": os.path.join(_folder, "test.sqlite3")}  # noqa: F405
PASSWORD_HASHERS = [f"django.contrib.auth.hashers.{n}PasswordHasher" for n in ("MD5", "PBKDF2")]
