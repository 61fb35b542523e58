"""Bytes as people save them, to clean text."""

import codecs
import re

from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_FILE_BYTES

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_LINE_ENDS = re.compile("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff]")


def decode(source: str | bytes) -> str:
    """The text of a file, with "\\n" ending its lines."""
    if len(source) > MAX_FILE_BYTES:
        raise ReadError("The file is larger than 2 MB, which is the limit.")
    text = source if isinstance(source, str) else _from_bytes(source)
    text = _LINE_ENDS.sub("\n", text.replace("\ufeff", "").rstrip("\x1a\x00"))
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise ReadError(f"Line {line}: this is not plain text. Save the file as text, in UTF-8.")
    return text


def _from_bytes(data: bytes) -> str:
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = declared or _unmarked_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ReadError(
            f"Line {line}: the file is damaged or is not text. Save it again, in UTF-8."
        ) from None


def _unmarked_encoding(data: bytes) -> str:
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A file with whole UTF-8 symbols in it is UTF-8, even if damaged: read in a code page, its
    # symbols would silently turn into letters.
    loose = data.decode("utf-8", "replace")
    if "\ufffd" not in loose or re.search("[\u2000-\u2bff°²]", loose):
        return "utf-8"
    return "cp1252"
