"""Packs and unpacks zip archives in memory. Unpacking is safe against zip bombs."""

import io
import zipfile
import zlib
from collections.abc import Callable

# Python decompresses the other methods without any bound on the output.
_SAFE_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
# What `zipfile` raises on archives that are corrupt or encrypted.
_READ_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    RuntimeError,
    EOFError,
    OSError,
    ValueError,
    OverflowError,
)


class Damaged(Exception):
    """The archive is corrupt, encrypted, or compressed by a method that is not accepted."""


class TooLarge(Exception):
    """The wanted members would unpack to more bytes than are allowed."""


class TooMany(Exception):
    """The archive has more wanted members than are allowed."""


def unpack(
    content: bytes, max_bytes: int, max_files: int, is_wanted: Callable[[str], bool] = bool
) -> dict[str, bytes]:
    """The contents of the wanted members, by name. Raises `Damaged`, `TooLarge` or `TooMany`.

    The limits hold even if the archive understates its sizes: it then counts as damaged.
    """
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if is_wanted(member.filename)]
            if sum(member.file_size for member in members) > max_bytes:
                raise TooLarge
            if len(members) > max_files:
                raise TooMany
            if any(member.compress_type not in _SAFE_METHODS for member in members):
                raise Damaged
            # A `read` with no size would decompress everything before cutting it to the stated
            # size. The extra byte makes it reach the end, where the checksum is verified.
            return {
                member.filename: archive.open(member).read(member.file_size + 1)
                for member in members
            }
    except _READ_ERRORS:
        raise Damaged from None


def pack(files: dict[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
