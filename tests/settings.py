"""The product's settings, kept away from the developer's own data and services."""

import atexit
import os
import shutil
import tempfile

os.environ["PORISM_DATA"] = _folder = tempfile.mkdtemp(prefix="porism-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in ("REDIS_URL", "PORISM_URL", "PORISM_SECRET_KEY"):
    os.environ.pop(_name, None)
os.environ["DATABASE_URL"] = os.environ.get("PORISM_TEST_DATABASE", "")

from tutor.settings import *  # noqa: E402, F403

if not os.environ.pop("DATABASE_URL"):
    # A file, as in use: threads cannot share an in-memory database under SQLite's own locking.
    DATABASES["default"]["TEST"] = {"NAME": os.path.join(_folder, "test.sqlite3")}  # noqa: F405
