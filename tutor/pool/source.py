"""How a problem is named to a worker. Importing this does not load the core."""

from typing import NamedTuple


class Source(NamedTuple):
    """All that determines a problem and its figure.

    Stored solutions are found by a digest of this tuple's `repr`. Renaming the class or a field
    would orphan them all.
    """

    text: str  # of the .proof file
    position: str  # of the figure, as JSON so that it is hashable; "null" leaves it to the core
