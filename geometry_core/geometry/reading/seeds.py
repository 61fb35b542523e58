"""The seed from which a problem's figure is drawn."""

import zlib
from collections.abc import Sequence

from geometry_core.geometry.reading.printer import write
from geometry_core.geometry.terms.statements import Statement


def seed_of(statements: Sequence[Statement]) -> int:
    """A checksum of the givens as printed, so that their wording and spacing do not matter."""
    return zlib.crc32("\n".join(map(write, statements)).encode())
