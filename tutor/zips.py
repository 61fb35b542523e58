"""Unpacks a zip within a limit, whatever it says of itself."""

import io
import zipfile
import zlib
from collections.abc import Callable

# Python unpacks the other methods without any bound.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


class Damaged(Exception):
    """Or locked, or packed by an unusual method."""


class TooLarge(Exception):
    pass


class TooMany(Exception):
    pass


def unpacked(
    content: bytes, most_bytes: int, most_files: int, is_wanted: Callable[[str], bool] = bool
) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if is_wanted(member.filename)]
            if sum(member.file_size for member in members) > most_bytes:
                raise TooLarge
            if len(members) > most_files:
                raise TooMany
            if any(member.compress_type not in _METHODS for member in members):
                raise Damaged
            # Asked for the whole of a file, Python would unpack it all before cutting it to size.
            return {m.filename: archive.open(m).read(m.file_size + 1) for m in members}
    except (
        zipfile.BadZipFile,
        zlib.error,
        RuntimeError,
        EOFError,
        OSError,
        ValueError,
        OverflowError,
    ):
        raise Damaged from None


def packed(files: dict[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    with zipfile.ZipFile(content := io.BytesIO(), "w", method) as archive:
        for name, body in files.items():
            archive.writestr(name, body)
    return content.getvalue()
