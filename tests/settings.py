"""The product's settings, kept away from the developer's own data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["PORISM_DATA"] = _folder = tempfile.mkdtemp(prefix="porism-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from tutor.settings import *  # noqa: E402, F403

_database = DATABASES["default"]  # noqa: F405
if "sqlite" in _database["ENGINE"]:
    # A file, as in use: threads cannot share an in-memory database under SQLite's own locking.
    _database["TEST"] = {"NAME": os.path.join(_folder, "test.sqlite3")}
