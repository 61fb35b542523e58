"""What it means for a stored school to open whole."""

import html
import json
import re
import sqlite3
from contextlib import closing

from tests.released import PASSWORD
from tests.server import porism
from tests.visitor import Visitor


def facts_of(folder):
    return json.loads((folder / "facts.json").read_text("utf-8"))


def holds(now, then):
    """Later versions may add keys."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == then


def rows_of(path):
    """By table. What Django makes again by itself is left out."""
    with closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as file:
        file.row_factory = sqlite3.Row
        names = [
            row[0] for row in file.execute("SELECT name FROM sqlite_master WHERE type='table'")
        ]
        return {
            name: [
                {column: _value(row[column]) for column in row.keys()}  # noqa: SIM118
                for row in file.execute(f"SELECT * FROM {name} ORDER BY 1")
            ]
            for name in names
            if not re.match("sqlite_|porism_|auth_|django_(migrations|content)", name)
        }


def _value(stored):
    is_json = isinstance(stored, str) and stored.startswith(("{", "["))
    return json.loads(stored) if is_json else stored


def assert_opens_whole(folder, server):
    facts = facts_of(folder)
    exported = porism("export", "pupil", data=server.data, **server.variables).stdout
    assert holds(json.loads(exported), facts["export"])

    teacher, home = Visitor(server).sign_in("owner", PASSWORD), facts["class"]
    pages = [teacher.get(home + page) for page in ("", "students/", "assignments/")]
    pages.append(shelf := teacher.get("/teach/exercises/"))
    assert "Twin angles" in shelf.text and "Not finished" in shelf.text
    linked = {
        link for page in pages for link in re.findall(r'href="(/(?:cla|tea)[^"]*)', page.text)
    }
    assert {teacher.get(html.unescape(link)).status for link in linked} == {200}
    assert facts["card"] in teacher.get(f"{home}cards/").text
    Visitor(server).sign_in("second", facts["card"])

    pupil = Visitor(server).sign_in("pupil", PASSWORD)
    for address, count in facts["work"].items():
        page = pupil.get(address)
        assert (page.lines, pupil.get(f"{address}figure/").status) == (count, 200), address
        if 'id="finished"' in page.text:
            assert "A good start ✓" in page.text
            continue
        for _ in range(4):
            page = pupil.move(address, "hint")
        line = html.unescape(re.findall(r'id="hint-button"[^>]*data-write="([^"]+)', page.text)[0])
        assert 'id="finished"' in pupil.move(address, "line", line=line).text
