"""Runs pytest, with these arguments, on a new PostgreSQL in place of SQLite."""

import os
import subprocess
import sys

from tests.services.servers import Postgres, running

if __name__ == "__main__":
    with running(Postgres) as postgres:
        variables = {**os.environ, "PORISM_TEST_DATABASE": postgres.new_database("porism")}
        sys.exit(subprocess.call([sys.executable, "-m", "pytest", *sys.argv[1:]], env=variables))
