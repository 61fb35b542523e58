"""Filters that set the core's plain text on a page. All of them escape it."""

import json
import re
from collections.abc import Sequence
from datetime import datetime
from zoneinfo import ZoneInfo

from django import template
from django.urls import reverse
from django.utils.dateformat import format as format_date
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.timezone import now

register = template.Library()

POINT_NAMES = re.compile(r"((?<![A-Za-z])(?:[A-Z][0-9₀-₉]*['′]*)+(?![A-Za-z]))")


@register.filter
def statement(text: str) -> SafeString:
    """Set the names of points in italics, as a textbook does."""
    pieces = POINT_NAMES.split(text)
    return mark_safe(
        "".join(
            format_html("<var>{}</var>" if index % 2 else "{}", piece)
            for index, piece in enumerate(pieces)
        )
    )


@register.filter
def marked(text: str, span: Sequence[int] | None) -> SafeString:
    """Mark the offending characters, or the gap where something is missing."""
    if not span:
        return format_html("{}", text)
    start, end = span
    return format_html("{}<mark>{}</mark>{}", text[:start], text[start:end], text[end:])


@register.filter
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
