"""Decodes a file, in whatever encoding and with whatever line ends it was saved, to clean text."""

import codecs
import re

from geometry_core.protocol.errors import ReadError
from geometry_core.protocol.limits import MAX_FILE_BYTES

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_STRAY_BYTE_ORDER_MARK = "\ufeff"
_END_OF_FILE_PADDING = "\x1a\x00"
_REPLACEMENT_CHARACTER = "\ufffd"
_LINE_ENDS = re.compile("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
_CONTROL_OR_SURROGATE = re.compile("[\x00-\x08\x0e-\x1f\ud800-\udfff]")
_MATHEMATICAL_SYMBOL = re.compile("[\u2000-\u2bff°²]")


def decode(source: str | bytes) -> str:
    """The text of a file, with "\\n" ending its lines.

    Bytes may be UTF-8, UTF-16, UTF-32 or Windows-1252. Raises `ReadError`, which names the line,
    for a file that is damaged or is not text, and also for one that is too large.
    """
    if len(source) > MAX_FILE_BYTES:
        raise ReadError("The file is larger than 2 MB, which is the limit.")
    text = source if isinstance(source, str) else _decode_bytes(source)
    text = text.replace(_STRAY_BYTE_ORDER_MARK, "").rstrip(_END_OF_FILE_PADDING)
    text = _LINE_ENDS.sub("\n", text)
    if control := _CONTROL_OR_SURROGATE.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise ReadError(f"Line {line}: this is not plain text. Save the file as text, in UTF-8.")
    return text


def _decode_bytes(data: bytes) -> str:
    encoding = _detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ReadError(
            f"Line {line}: the file is damaged or is not text. Save it again, in UTF-8."
        ) from None


def _detect_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark declares, or else the one that the bytes suggest."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16, every second byte of ASCII text is zero.
    even_zeros = data[0::2].count(0)
    odd_zeros = data[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(data) / 5:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    # A file with whole UTF-8 symbols in it is UTF-8, even if damaged: read in a code page, its
    # symbols would silently turn into letters.
    as_utf8 = data.decode("utf-8", "replace")
    if _REPLACEMENT_CHARACTER not in as_utf8 or _MATHEMATICAL_SYMBOL.search(as_utf8):
        return "utf-8"
    return "cp1252"
