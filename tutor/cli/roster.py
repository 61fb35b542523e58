"""`porism roster`: show how a class list would be read. It needs no database."""

import json
import sys
from dataclasses import asdict

from tutor.rosters.errors import MAX_BYTES, RosterError
from tutor.rosters.parser import read_roster


def preview(file: str, as_json: bool) -> int:
    """Print the students with the usernames that they would get, and return the exit status."""
    try:
        with open(file, "rb") as stream:
            roster = read_roster(stream.read(MAX_BYTES + 1))
    except OSError as error:
        return _fail(file, f"Cannot read this file. {error.strerror}.", as_json)
    except RosterError as error:
        return _fail(file, str(error), as_json)
    students = roster.with_usernames()
    if as_json:
        print(json.dumps({"students": list(map(asdict, students))}))
    else:
        name_width = max(len(student.name) for student in students)
        username_width = max(len(student.username) for student in students)
        for student in students:
            cells = student.name.ljust(name_width), student.username.ljust(username_width)
            print("  ".join([*cells, student.email]).rstrip())
    for note in roster.notes:
        print(f"{file}: {note}", file=sys.stderr)
    return 0


def _fail(file: str, message: str, as_json: bool) -> int:
    if as_json:
        print(json.dumps({"file": file, "error": message}))
    else:
        print(f"{file}: {message}", file=sys.stderr)
    return 2
