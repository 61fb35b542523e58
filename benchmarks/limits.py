"""Measures how soon input past each stated limit is refused.

It starts a real server on loopback, capped at 1 GB a process, and fails unless each input is
refused within a second by a message that names the limit.
"""

import html
import io
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from http.client import HTTPConnection
from pathlib import Path

import openpyxl

from tests.released import PASSWORD
from tests.server import Server, with_library
from tests.tutor.samples import BASE_ANGLES, small_library
from tests.visitor import Visitor
from tutor.zips import pack

MEMORY_CAP_PRELUDE = "import resource; resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))"
_GIVEN = "Given:\n  triangle ABC\n{}Prove: AB = AB\n"
# This finds the elements in which the pages show a refusal.
_REFUSAL = (
    r'(?:<[^<]*(?:id="complaint"|role="alert"|data-announce|errorlist)|Kept as|Not imp|<h1>That)'
    r".*?</(?:p|li|td)>"
)
# A refusal with one of these phrases is about a limit.
_LIMIT = r"at most|limit|too (?:large|many|long|big|high|deep)|more than|no more|\d+ to \d+|damaged"

GEOMETRY_LINES = {
    "a line's characters": "AB = AC " * 300,
    "nested brackets": f"AB = {'(' * 500}AC{')' * 500}",
    "members of a chain": " = ".join(["AB"] * 300),
    "digits": f"AB = {'9' * 1900}",
    "an exponent of a length": "AB^99999999 = AC",
    "a degree": "((AB^12)^12)^12 = AC",
}
ALGEBRA_LINES = {
    "an exponent": "= 9^9^9^9",
    "a factorial": "= 99999999!",
    "a number's bits": "= (9^9999)^9999",
    "an expansion": "= (x + y + z)^2 + (x + y + z + 1)^998 - ((x + y + z + 1)^2)^499",
    "entries of a matrix": f"= det([{', '.join(['[' + ', '.join('1' * 20) + ']'] * 20)}])",
}
FILES = {
    "a file's size": BASE_ANGLES + "#" * 3_000_000,
    "a file's lines": _GIVEN.format("  AB = AC\n" * 100_000),
    "a proof's lines": f"{BASE_ANGLES}Proof:\n" + "  AB = AC by given\n" * 50_000,
    "points": _GIVEN.format("".join(f"  P{n} is on AB\n" for n in range(400))),
    "theorems": BASE_ANGLES + "Theorem: twins\n  | Prove: AB = AB\n" * 200,
    "givens of algebra": "Given:\n"
    + "".join(f"  a{n} > 0\n" for n in range(400))
    + "Simplify: a1\n",
    "a procedure's degree": "Procedure: Sturm\nGiven:\n  f = x^5000 + x + 1\n",
}


def understate_size(archive: bytes) -> bytes:
    """Make the central directory of a zip of one file say that the file is small."""
    directory_entry = archive.rindex(b"PK\x01\x02")
    size_field = directory_entry + 24
    return archive[:size_field] + (5000).to_bytes(4, "little") + archive[size_field + 4 :]


def workbook(rows: int) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for number in range(rows):
        sheet.append([f"Pupil {number}"])
    book.save(content := io.BytesIO())
    return content.getvalue()


def upload(teacher: Visitor, path: str, field: str, *contents: bytes) -> str:
    """Post files as a multipart form, and return the page that results."""
    token = next(c.value for c in teacher.cookies if c.name == "porism_csrf")
    heading = f'--cut\r\nContent-Disposition: form-data; name="{field}"; filename="a"\r\n\r\n'
    body = b"".join(heading.encode() + content + b"\r\n" for content in contents) + b"--cut--\r\n"
    headers = {"Content-Type": "multipart/form-data; boundary=cut", "X-CSRFToken": token}
    return str(teacher.get(path, body, headers).text)


def announce_huge_body(server: Server) -> str:
    link = HTTPConnection("127.0.0.1", int(server.port))
    link.request("POST", "/teach/exercises/import/", headers={"Content-Length": str(10**10)})
    return link.getresponse().read().decode()


def trials(server: Server) -> Iterator[tuple[str, Callable[[], str]]]:
    """Each limit's name, with a function that passes it and returns the page that results."""
    teacher = Visitor(server)
    passwords = {"password1": PASSWORD, "password2": PASSWORD}
    teacher.submit(server.first_teacher_link, name="Teacher", username="teacher", **passwords)
    teacher.submit("/teach/", name="9B", time_zone="UTC")

    def write(slug: str, line: str) -> str:
        answer = teacher.move(f"/exercises/{slug}/", "line", line=line).text
        return str(re.sub(r'(?s)<p id="rejected".*?</p>', "", answer))

    for slug, lines in (("base-angles", GEOMETRY_LINES), ("expanding", ALGEBRA_LINES)):
        write(slug, "to open it")
        yield from ((name, partial(write, slug, line)) for name, line in lines.items())
    yield "a form's size", partial(write, "expanding", "x" * 5_000_000)
    yield "givens to explore", lambda: teacher.get(f"/explore/?givens={'A' * 5000}").text
    yield "a request's size", partial(announce_huge_body, server)
    import_files = partial(upload, teacher, "/teach/exercises/import/", "files")
    yield from ((name, partial(import_files, text.encode())) for name, text in FILES.items())
    yield "an upload's size", partial(import_files, bytes(10_500_000))
    yield "an upload's files", partial(import_files, *[b"x"] * 5000)
    yield "a zip unpacked", partial(import_files, pack({"a.proof": bytes(10**9 // 2)}))
    yield (
        "a zip's exercises",
        partial(import_files, pack({f"{n}.proof": b"x" for n in range(60_000)})),
    )
    roster = partial(upload, teacher, "/classes/1/roster/", "file")
    yield "a class list's size", partial(roster, b"Name\n" * 1_000_000)
    yield "a class list's rows", partial(roster, b"A pupil\n" * 200_000)
    yield "a workbook's rows", partial(roster, workbook(100_000))
    bomb = pack({"[Content_Types].xml": bytes(10**9)})
    yield "a workbook unpacked", partial(roster, bomb)
    yield "… with a false size", partial(roster, understate_size(bomb))


def refusal_in(page: str) -> str:
    """The plain text of the page's refusals."""
    markup = " ".join(re.findall(_REFUSAL, page, re.S))
    return " ".join(html.unescape(re.sub("<.*?>", " ", markup)).split())


def main() -> None:
    all_refused = True
    with tempfile.TemporaryDirectory() as folder:
        course = small_library(Path(folder, "library"))
        (course / "03-expanding.proof").write_text("Expand: (x + y + z)^2\n")
        server = Server(folder, f"{MEMORY_CAP_PRELUDE}\n{with_library(course.parent)}")
        try:
            for name, trial in trials(server):
                start = time.perf_counter()
                page = ""
                with suppress(OSError):
                    page = trial()
                seconds = time.perf_counter() - start
                message = refusal_in(page)
                all_refused &= seconds < 1 and bool(re.search(_LIMIT, message, re.I))
                print(f"{name:24}{seconds:5.2f} s  {message[:150] or 'NOT REFUSED'}", flush=True)
        finally:
            server.stop()
    sys.exit(None if all_refused else "Something was not refused for its limit within a second.")


if __name__ == "__main__":
    main()
