"""Small pieces of English that messages share."""

from collections.abc import Iterable


def quote(text: str, most: int = 40) -> str:
    """Quote a piece of the user's text within a message."""
    text = " ".join(text.split())
    text = "".join(letter if letter.isprintable() else "�" for letter in text)
    return f"“{text if len(text) <= most else text[: most - 1] + '…'}”"


def listed(items: Iterable[str], last: str = "and") -> str:
    *others, final = [*items] or [""]
    return f"{', '.join(others)} {last} {final}" if others else final
