"""Responses that a browser saves as files."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

_MAX_STEM_LENGTH = 60
_CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "proof": "text/plain; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def file_stem(title: str) -> str:
    """A safe file name, without an extension: "9B: Angles" gives "9b-angles"."""
    return slugify(title, allow_unicode=True)[:_MAX_STEM_LENGTH] or "untitled"


def download(content: bytes, title: str, extension: str) -> HttpResponse:
    disposition = content_disposition_header(
        as_attachment=True, filename=f"{file_stem(title)}.{extension}"
    )
    return HttpResponse(
        content, _CONTENT_TYPES[extension], headers={"Content-Disposition": disposition}
    )
