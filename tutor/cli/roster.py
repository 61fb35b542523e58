"""`porism roster`: show how a class list would be read. It needs no database."""

import json
import sys
from dataclasses import asdict

from tutor.rosters.errors import MOST_BYTES, RosterError
from tutor.rosters.reading import read_roster


def preview(file: str, as_json: bool) -> int:
    try:
        with open(file, "rb") as stream:
            roster = read_roster(stream.read(MOST_BYTES + 1))
    except (OSError, RosterError) as error:
        cause = f"Cannot read this file. {error.strerror}." if isinstance(error, OSError) else error
        if as_json:
            print(json.dumps({"file": file, "error": str(cause)}))
        else:
            print(f"{file}: {cause}", file=sys.stderr)
        return 2
    students = roster.with_usernames()
    if as_json:
        print(json.dumps({"students": list(map(asdict, students))}))
    else:
        widths = [max(len(getattr(s, part)) for s in students) for part in ("name", "username")]
        for student in students:
            row = f"{student.name:{widths[0]}}  {student.username:{widths[1]}}  {student.email}"
            print(row.rstrip())
    for note in roster.notes:
        print(f"{file}: {note}", file=sys.stderr)
    return 0
