#!/usr/bin/env python
"""The `porism` command under Django's customary name."""

import sys

from tutor import cli

if __name__ == "__main__":
    # To a Django developer a bare `check` is the system check, not a forgotten file name.
    sys.exit(cli.django_command(["check"]) if sys.argv[1:] == ["check"] else cli.main())
