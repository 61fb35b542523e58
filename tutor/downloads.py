from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "proof": "text/plain; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "zip": "application/zip",
}


def file_stem(title: str) -> str:
    return slugify(title, allow_unicode=True)[:60] or "untitled"


def download(content: bytes, title: str, extension: str) -> HttpResponse:
    disposition = content_disposition_header(True, f"{file_stem(title)}.{extension}")
    return HttpResponse(content, _TYPES[extension], headers={"Content-Disposition": disposition})
