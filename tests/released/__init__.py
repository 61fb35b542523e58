"""What earlier releases stored, a folder for each format. Nothing in those folders may change.

When a release changes what is stored, `python -m tests.released.make NUMBER` adds its folder.
"""

from pathlib import Path

FOLDERS = sorted(path for path in Path(__file__).parent.iterdir() if path.name.isdigit())
PASSWORD = "two right angles"
SECRET = "the key of the sample school, which guards nothing"
