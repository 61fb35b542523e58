"""Feeds mangled input to Porism's readers, which may refuse it but must not fail.

`python -m tests.fuzzing SEED SECONDS` goes on from that seed, and prints each input that fails
or takes more than four seconds.
"""

import io
import os
import random
import re
import signal
import sys
import time
import traceback
import zipfile
from contextlib import suppress
from functools import cache

import django
import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile

import geometry_core as core
from geometry_core import tutoring
from tests.geometry_core.helpers import FILES
from tests.released import FOLDERS
from tutor.rosters.errors import RosterError
from tutor.rosters.parser import read_roster

PIECES = [
    *"()[]{}|,;:=<>+-*/^!.'\"#$%&\\_~?@ \t\n\r\0²³₁½√∠△∥⊥≅∼°π∞±∓·×∧†∃∀≈∝∫≤≠٣Ａß\u200b\u0301😀",
    *"0 00 1/0 0^0 1e999 -1 99999 ^99 ^-1 ^(1/2) 0.0 sqrt( log( sin(".split(),
    *"det( d/dx and or not by".split(),
    *"from Let if where i j k e x A AA AAA [[ ]] [] ()".split(),
    *"Given: Proof: Work: Over: Sketch: Method:".split(),
    "9" * 40,
    "(" * 60,
]
ROSTER = 'Last name,First name,E-mail,Username\n"One, Jr",Pupil,p@example.org,p1\nTwo,Élève,,\n'


KINDS = [
    "0 1 2 7 12 100 0.5 (-1) (1/3) 10^9".split(),
    [*"+-*/^"],
    [*"=<>≤≥≠∥⊥"],
    "and or".split(),
    "sin cos tan log exp sqrt abs conj det".split(),
]


def varied(text, rng):
    """With a piece changed for another of its kind, so that it is read and goes deeper."""
    pieces = re.findall(r"[a-z]+|\d+|.", text.replace("−", "-"), re.S)
    small = [piece for piece in pieces if len(piece) == 1 and piece.islower()]
    kinds = [*KINDS, [piece for piece in pieces if piece.isupper()], [*small, "0"]]
    places = [
        (place, kind)
        for place, piece in enumerate(pieces)
        for kind in kinds
        if piece in kind or (piece.isdigit() and kind is KINDS[0])
    ]
    for place, kind in rng.sample(places, min(len(places), rng.randint(1, 2))):
        pieces[place] = rng.choice(kind)
    return "".join(pieces)


def mangled(text, rng, others=()):
    if rng.random() < 0.6:
        return varied(text, rng)
    pieces = re.findall(r"[a-z]+|\d+|.", text, re.S) or [""]
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        start = rng.randrange(len(pieces) + 1)
        end = start + rng.choice([0, 1, 1, 1, 2, 6])
        other = rng.choice([text, *others])
        cut = rng.randrange(len(other) + 1)
        pieces[start:end] = rng.choice(
            [
                [],
                [rng.choice(PIECES)],
                rng.sample(pieces, min(1, len(pieces))),
                pieces[start:end] * 2,
                [other[cut : cut + 12]],
            ]
        )
    return "".join(pieces)


def _text(rng):
    return rng.choice([*FILES, *FOLDERS[-1].glob("*.proof")]).read_text("utf-8")


def files(rng):
    text = _text(rng)
    start = re.search(r"^(?!Title|Id|Source|Topic|Level|Text)", text, re.M).start()
    tutoring.typeset(mangled(text[:start], rng))
    yield (text := mangled(text[start:], rng, [_text(rng)]))
    with suppress(core.ProblemError):
        tutoring.sections(text)
        for _, own in core.split_problems(text.encode()):
            tutoring.draw(problem := core.read_problem(own))
            core.hint(problem, [], 0.2)


def lines(rng):
    problem = core.read_problem(text := _text(rng))
    right = problem.lines or core.prove(problem, 1).lines or [problem.goal.text]
    for _ in range(10):
        place = rng.randrange(len(right))
        yield text.partition("\n")[0], place, (line := mangled(right[place], rng, right))
        tutoring.preview(problem, right[:place], line)
        if core.check_line(problem, right[:place], line).status == "ok":
            tutoring.draw(problem, [*right[:place], line])


def lists(rng):
    text = "p\na b c = triangle a b c; m = midpoint m a b; "
    text += "n = on_line n a c, on_pline n m b c ? cong n a n c\n"
    yield (text := mangled(text, rng))
    with suppress(core.ProblemError):
        for _, own in core.split_problems(text):
            core.read_problem(own)


@cache
def _workbook():
    book = openpyxl.Workbook()
    for row in ROSTER.splitlines():
        book.active.append(row.split(","))
    book.save(content := io.BytesIO())
    with zipfile.ZipFile(content) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def rosters(rng):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in _workbook().items():
            archive.writestr(name, mangled(text, rng) if rng.random() < 0.2 else text)
    text = mangled(ROSTER.replace(",", rng.choice(",;\t")), rng)
    encoded = text.encode(rng.choice(["utf-8", "utf-16", "utf-16-be", "cp1252"]), "replace")
    for source in (
        text,
        encoded,
        flipped(encoded, rng),
        packed.getvalue(),
        flipped(packed.getvalue(), rng),
    ):
        yield source
        with suppress(RosterError):
            read_roster(source)


def zips(rng):
    from tutor.authoring import files

    with zipfile.ZipFile(packed := io.BytesIO(), "w", rng.choice([0, 8, 12, 14])) as archive:
        archive.writestr("één/a.proof", _text(rng))
    for _ in range(20):
        yield (content := flipped(packed.getvalue(), rng))
        with suppress(files.Refused):
            list(files._unpacked([SimpleUploadedFile("a.zip", content)]))


def flipped(content, rng):
    changed = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        changed[rng.randrange(len(changed))] = rng.randrange(256)
    return bytes(changed)


TARGETS = (files, lines, lists, rosters, zips)


def _give_up(*_):
    raise KeyboardInterrupt


def main(first, seconds):
    signal.signal(signal.SIGPROF, _give_up)
    seed, count, end = first, 0, time.monotonic() + seconds
    while time.monotonic() < end:
        for target in TARGETS:
            tried = None
            try:
                for tried in target(random.Random(seed)):  # noqa: B007
                    signal.setitimer(signal.ITIMER_PROF, 4)
                    count += 1
            except (Exception, KeyboardInterrupt):
                ending = "".join(traceback.format_exc().splitlines(True)[-7:])
                print(f"{target.__name__}, seed {seed}: {tried!r}\n{ending}", flush=True)
            signal.setitimer(signal.ITIMER_PROF, 0)
        seed += 1
    print(f"{count} inputs, from seed {first} to {seed}")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    main(*map(int, sys.argv[1:]))
