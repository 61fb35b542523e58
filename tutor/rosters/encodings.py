"""Decodes a class list's bytes. Windows-1252 is assumed only if the names look right in it."""

import codecs
import re
import unicodedata

from tutor.rosters.errors import RosterError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_SAVE_AGAIN = "Save it as an Excel workbook or as “CSV UTF-8”, or paste the names instead."
_HARMLESS_SIGNS = "’‘“”–—«»°ºª€£·…´\xa0\xad"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")


def decode(content: bytes, notes: list[str]) -> str:
    """Decode by the byte-order mark, or as UTF-16, UTF-8 or Windows-1252. Raises `RosterError`."""
    declared = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    encoding = declared or _unmarked_utf16(content) or "utf-8"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or declared or _has_utf8_letters(content):
            row = content[: error.start].decode(encoding, "replace").count("\n") + 1
            raise RosterError(
                f"Row {row} is damaged, or is in another encoding than the rest. {_SAVE_AGAIN}"
            ) from None
        text = _western(content)
        notes.append("The file does not name its encoding. It was read as Windows-1252.")
    text = text.rstrip("\x1a\x00")
    if re.search(r"[\x00-\x08\x0e-\x1f]", text):
        raise RosterError(f"This is not a text file or a workbook. {_SAVE_AGAIN}")
    return text


def _unmarked_utf16(content: bytes) -> str | None:
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if abs(even - odd) <= len(content) / 20:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _has_utf8_letters(content: bytes) -> bool:
    return re.search(rb"[\xc3-\xc5][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}", content) is not None


def _western(content: bytes) -> str:
    text = content.decode("cp1252", "replace")
    for row, line in enumerate(text.splitlines(), 1):
        if odd := next(filter(_looks_garbled, _WORD.findall(line)), None):
            raise RosterError(
                f"Row {row} has “{odd[:30]}”: the file is in an encoding other than UTF-8, UTF-16 "
                f"or Windows-1252, and does not say which. {_SAVE_AGAIN}"
            )
    return text


def _looks_garbled(word: str) -> bool:
    """Other code pages give signs among letters, capitals after small ones, or runs of accents."""
    if re.search(r"[^\W\d_A-Za-z]{4}|\ufffd|[£°€…][a-z]{2}|[a-z][£€«]", word):
        return True
    word = re.sub(r"^(?:[hnt]|Ma?c)(?=[ÁÉÍÓÚ][a-záéíóú])", "", word)  # Irish, as in "Ó hÓgáin"
    for before, letter in zip(" " + word, word, strict=False):
        if letter.isascii() or letter in _HARMLESS_SIGNS:
            continue
        if not unicodedata.category(letter).startswith("L") and len(word) > 1:
            return True
        if letter.isupper() and before.islower():
            return True
    return False
