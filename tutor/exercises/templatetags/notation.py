"""Filters that set the core's plain text on a page. All of them escape it."""

import json
import re
from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from typing import NotRequired, TypedDict
from zoneinfo import ZoneInfo

from django import template
from django.urls import reverse
from django.utils.dateformat import format as format_date
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe
from django.utils.timezone import now

from tutor.exercises.models import style_of

register = template.Library()

POINT_NAMES = re.compile(r"((?<![A-Za-z])(?:[A-Z][0-9₀-₉]*['′]*)+(?![A-Za-z]))")


_CLIFFORD = {
    "·": "inner product",
    "∧": "outer product",
    "×": "cross product",
    "~": "dual",
    "†": "reverse",
}
# By a word in the name of a problem's number system.
_SYMBOLS = {
    "hyperreals": {"≈": "is infinitely close to"},
    "conformal": {"∝": "is a multiple of"},
    **dict.fromkeys(("plane", "space", "ring"), _CLIFFORD),
}


class StoredText(TypedDict):
    """The core's `Displayed`, or its `Verdict`, as JSON."""

    text: NotRequired[str]
    statement: NotRequired[str]
    math: NotRequired[str]


class Statement(TypedDict):
    """The parts of `Version.statement` that these filters read."""

    task: str
    goal: StoredText
    terms: NotRequired[list[tuple[str, StoredText]]]


@register.filter
def own_symbols(problem: Statement | str) -> list[tuple[str, str]]:
    """Those that only some problems need, each with its name."""
    if not isinstance(problem, dict):
        return []
    system = " ".join(shown["text"] for name, shown in problem.get("terms", ()) if name == "Over")
    of_system = [pair for word in system.lower().split() for pair in _SYMBOLS.get(word, {}).items()]
    return [*style_of(problem).symbols, *of_system]


@register.filter
def keyed(text: str) -> SafeString:
    """Show what stands between backticks as something to type."""
    return _alternating(text.split("`"), "<kbd>{}</kbd>")


@register.filter
def statement(text: str) -> SafeString:
    """Set the names of points in italics, as a textbook does."""
    return _alternating(POINT_NAMES.split(text), "<var>{}</var>")


def _alternating(pieces: Sequence[str], markup: str) -> SafeString:
    """Join the pieces, with every second one inside the markup."""
    return mark_safe(
        "".join(
            format_html(markup if index % 2 else "{}", piece) for index, piece in enumerate(pieces)
        )
    )


@register.filter
def formula(shown: object) -> SafeString:
    """Of a statement, a verdict or a reading, as the core gave it or as it was stored."""
    parts = shown if isinstance(shown, dict) else vars(shown)
    if math := parts.get("math"):
        return format_html('<span class="maths">{}</span>', mark_safe(math))
    return statement(parts.get("text") or parts.get("statement", ""))


@register.filter
def aim(problem: Statement) -> SafeString:
    if style_of(problem).goal_is_prose:
        return format_html("{}", problem["goal"]["text"])
    return formula(problem["goal"])


@register.filter
def gist(problem: Statement) -> SafeString:
    """The task in a few words, for a list."""
    goal = problem["goal"]
    words, subject = style_of(problem).summarise(problem["task"], goal["text"])
    if goal.get("math") or not subject:
        return format_html("{}", words)
    return format_html("{} {}", words, statement(subject))


@register.filter
@lru_cache(maxsize=512)
def prose(text: str) -> SafeString:
    """Typeset what stands between dollar signs."""
    from geometry_core.tutoring import typeset  # here, so that commands do not load numpy

    return mark_safe(typeset(text))


@register.filter
def paragraphs(text: str) -> SafeString:
    return format_html_join("", "<p>{}</p>", ([prose(part)] for part in text.strip().split("\n\n")))


@register.filter
def marked(text: str, span: Sequence[int] | None) -> SafeString:
    """Mark the offending characters, or the gap where something is missing."""
    if not span:
        return format_html("{}", text)
    start, end = span
    return format_html("{}<mark>{}</mark>{}", text[:start], text[start:end], text[end:])


@register.filter
@lru_cache(maxsize=1024)
def rule_link(slug: str) -> str:
    """A teacher's theorem is not in the rule book, but on the page that may cite it."""
    return f"{'' if slug.startswith('theorem-') else reverse('rules')}#{slug}"


@register.filter
def moment(when: datetime, zone: str) -> str:
    local = when.astimezone(ZoneInfo(zone))
    return format_date(local, "D j M, H:i" if local.year == now().year else "D j M Y, H:i")


@register.filter
def place(zone: str) -> str:
    return zone if zone == "UTC" else f"{zone.rpartition('/')[2].replace('_', ' ')} time"


@register.filter
def percent(share: float) -> str:
    return f"{share:.0%}"


@register.filter
def as_json(value: object) -> str:
    """For a data attribute; the template escapes it."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))
