"""A backup is an SQLite database, whatever it was taken from, so migrations keep it readable."""

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from itertools import islice
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.contrib.auth import get_user_model
from django.core.management.color import no_style
from django.db import connection, connections, transaction

from tutor import environment
from tutor.locks import claimed
from tutor.upkeep import schema
from tutor.upkeep.schema import Refused

_MARK = int.from_bytes(b"Pori")  # SQLite's application_id, at byte 68 of the file
_COPY = "copy"


def write(path: Path) -> None:
    """The file appears whole or not at all, and holds the data as they were at one moment."""
    schema.require_data()
    if path.exists() and path.stat().st_size and not _is_backup(path):
        raise Refused(f"{path} exists and is not a backup, so it was left alone.")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".porism-") as folder:
        draft = Path(folder, "backup")
        _snapshot(draft)
        secret = "" if os.environ.get("PORISM_SECRET_KEY") else settings.SECRET_KEY
        try:
            with closing(sqlite3.connect(draft, isolation_level=None)) as file:
                file.execute("PRAGMA journal_mode=DELETE")
                file.execute("CREATE TABLE porism_backup (secret TEXT NOT NULL)")
                file.execute("INSERT INTO porism_backup VALUES (?)", [secret])
                file.execute(f"PRAGMA application_id={_MARK}")
        except sqlite3.Error as error:
            raise Refused(f"cannot write {path}: {error}.") from None
        draft.chmod(0o600)
        with draft.open("r+b") as whole:
            os.fsync(whole.fileno())
        draft.replace(path)


def restore(path: Path) -> str:
    """Returns what the administrator must still do, if anything."""
    if not _is_backup(path):
        raise Refused(f"{path} is not a file that `porism backup` made.")
    with tempfile.TemporaryDirectory(dir=settings.DATA) as folder, claimed("start", waits=True):
        copy = Path(shutil.copyfile(path, Path(folder, "backup")))
        if (secret := _secret_if_whole(copy)) is None:
            raise Refused(f"{path} is damaged, or was cut short.")
        schema.bring_up_to_date()
        _require_empty()
        with _opened(copy):
            schema.bring_up_to_date(_COPY)
            with transaction.atomic():
                _require_empty()
                _copy_rows(_COPY, "default")
                in_use = environment.secret_key(settings.DATA, replacement=secret)
    if secret == in_use or (not secret and os.environ.get("PORISM_SECRET_KEY")):
        return ""
    advice = "Unset PORISM_SECRET_KEY and restore" if secret else "Set PORISM_SECRET_KEY as it was"
    return f"{advice}, or everybody is signed out and guests lose their work."


def _require_empty() -> None:
    if get_user_model().objects.exists() or apps.get_model("attempts.Attempt").objects.exists():
        raise Refused(
            "this installation already holds accounts or work, so nothing was restored. "
            "Point PORISM_DATA or DATABASE_URL at an empty one."
        )


def _is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(72)
    return start.startswith(b"SQLite format 3\0") and int.from_bytes(start[68:]) == _MARK


def _secret_if_whole(path: Path) -> str | None:
    with suppress(sqlite3.Error), closing(sqlite3.connect(path)) as file:
        if file.execute("PRAGMA integrity_check").fetchone() == ("ok",):
            return str(file.execute("SELECT secret FROM porism_backup").fetchone()[0])
    return None


def _snapshot(path: Path) -> None:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM INTO %s", [str(path)])
        return
    schema.require_current()
    with _opened(path):
        schema.bring_up_to_date(_COPY)
        with transaction.atomic(), transaction.atomic(_COPY), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            _copy_rows("default", _COPY)


@contextmanager
def _opened(path: Path) -> Iterator[None]:
    described = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    connections.settings[_COPY] = connections.configure_settings(described)["default"]
    try:
        yield
    finally:
        connections[_COPY].close()
        del connections[_COPY], connections.settings[_COPY]


def _copy_rows(source: str, target: str) -> None:
    """In SQL, since saving a model would set its dates anew. References are checked on commit."""
    into, models = connections[target], apps.get_models(include_auto_created=True)
    quoted = into.ops.quote_name
    with into.cursor() as cursor:
        for model in models:
            table, fields = quoted(model._meta.db_table), model._meta.concrete_fields
            columns = ", ".join(quoted(field.column or "") for field in fields)
            insert = f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
            stored = model._base_manager.using(source).order_by()
            rows = stored.values_list(*(field.attname for field in fields)).iterator(1000)
            cursor.execute(f"DELETE FROM {table}")
            while batch := list(islice(rows, 1000)):
                prepared = [
                    [f.get_db_prep_save(value, into) for f, value in zip(fields, row, strict=True)]
                    for row in batch
                ]
                cursor.executemany(insert, prepared)
        for statement in into.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
        if into.vendor == "postgresql":
            cursor.execute("ANALYZE")  # or its first plans are made for empty tables
