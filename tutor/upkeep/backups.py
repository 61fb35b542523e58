"""Writes and restores backups.

A backup is an SQLite database, even if it was taken from PostgreSQL, so the ordinary migrations
keep old backups readable. It has one more table, for the secret key, and is marked as a backup by
SQLite's application id.
"""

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
from tutor.locks import process_lock
from tutor.upkeep import schema
from tutor.upkeep.schema import STARTUP_LOCK, UpkeepError

_SQLITE_MAGIC = b"SQLite format 3\0"
_APPLICATION_ID = int.from_bytes(b"Pori")
_APPLICATION_ID_BYTES = slice(68, 72)  # of SQLite's file header
_BACKUP_ALIAS = "backup"  # under which Django opens the backup's database
_BATCH_ROWS = 1000


def write(path: Path) -> None:
    """Back up the data as they are at one moment. The file appears whole or not at all.

    It may replace an earlier backup, but no other file. May raise `UpkeepError` or `OSError`.
    """
    schema.require_data()
    if path.exists() and path.stat().st_size and not _is_backup(path):
        raise UpkeepError(f"{path} exists and is not a backup, so it was left alone.")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".porism-") as folder:
        draft = Path(folder, "backup")
        _snapshot(draft)
        # An operator who sets the variable wants the key kept out of the backups.
        secret = "" if os.environ.get("PORISM_SECRET_KEY") else settings.SECRET_KEY
        try:
            with closing(sqlite3.connect(draft, isolation_level=None)) as file:
                file.execute("PRAGMA journal_mode=DELETE")
                file.execute("CREATE TABLE porism_backup (secret TEXT NOT NULL)")
                file.execute("INSERT INTO porism_backup VALUES (?)", [secret])
                file.execute(f"PRAGMA application_id={_APPLICATION_ID}")
        except sqlite3.Error as error:
            raise UpkeepError(f"cannot write {path}: {error}.") from None
        draft.chmod(0o600)
        with draft.open("r+b") as finished:
            os.fsync(finished.fileno())
        draft.replace(path)


def restore(path: Path) -> str:
    """Fill an empty installation from a backup, in one transaction.

    Returns what the operator must still do, if anything. May raise `UpkeepError` or `OSError`.
    """
    if not _is_backup(path):
        raise UpkeepError(f"{path} is not a file that `porism backup` made.")
    with (
        tempfile.TemporaryDirectory(dir=settings.DATA) as folder,
        process_lock(STARTUP_LOCK, wait=True),
    ):
        # It is a copy that gets migrated, so the backup itself stays as it is.
        copy = Path(shutil.copyfile(path, Path(folder, "backup")))
        secret = _read_secret(copy)
        if secret is None:
            raise UpkeepError(f"{path} is damaged, or was cut short.")
        schema.migrate()
        _require_empty()
        with _attach(copy):
            schema.migrate(_BACKUP_ALIAS)
            with transaction.atomic():
                _require_empty()  # Somebody may have signed up during the migration.
                _copy_rows(_BACKUP_ALIAS, "default")
                key_in_use = environment.secret_key(settings.DATA, replacement=secret)
    if secret == key_in_use or (not secret and os.environ.get("PORISM_SECRET_KEY")):
        return ""
    advice = "Unset PORISM_SECRET_KEY and restore" if secret else "Set PORISM_SECRET_KEY as it was"
    return f"{advice}, or everybody is signed out and guests lose their work."


def _require_empty() -> None:
    if get_user_model().objects.exists() or apps.get_model("attempts.Attempt").objects.exists():
        raise UpkeepError(
            "this installation already holds accounts or work, so nothing was restored. "
            "Point PORISM_DATA or DATABASE_URL at an empty one."
        )


def _is_backup(path: Path) -> bool:
    with path.open("rb") as file:
        header = file.read(_APPLICATION_ID_BYTES.stop)
    application_id = int.from_bytes(header[_APPLICATION_ID_BYTES])
    return header.startswith(_SQLITE_MAGIC) and application_id == _APPLICATION_ID


def _read_secret(path: Path) -> str | None:
    """The secret key in a backup, which may be empty. None if the backup is damaged."""
    with suppress(sqlite3.Error), closing(sqlite3.connect(path)) as file:
        if file.execute("PRAGMA integrity_check").fetchone() == ("ok",):
            return str(file.execute("SELECT secret FROM porism_backup").fetchone()[0])
    return None


def _snapshot(path: Path) -> None:
    """Copy the database, as it is at one moment, into a new SQLite file."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM INTO %s", [str(path)])
        return
    schema.require_current()
    with _attach(path):
        schema.migrate(_BACKUP_ALIAS)
        with transaction.atomic(), transaction.atomic(_BACKUP_ALIAS), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            _copy_rows("default", _BACKUP_ALIAS)


@contextmanager
def _attach(path: Path) -> Iterator[None]:
    """Make an SQLite file available to Django, under `_BACKUP_ALIAS`."""
    databases = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": path}}
    connections.settings[_BACKUP_ALIAS] = connections.configure_settings(databases)["default"]
    try:
        yield
    finally:
        connections[_BACKUP_ALIAS].close()
        del connections[_BACKUP_ALIAS], connections.settings[_BACKUP_ALIAS]


def _copy_rows(source: str, target: str) -> None:
    """Replace every table's rows in the target database by those of the source.

    It inserts with SQL, because saving a model would reset its automatic dates. The order of the
    tables does not matter, because foreign keys are checked when the caller commits.
    """
    target_db = connections[target]
    models = apps.get_models(include_auto_created=True)
    quote = target_db.ops.quote_name
    with target_db.cursor() as cursor:
        for model in models:
            table = quote(model._meta.db_table)
            fields = model._meta.concrete_fields
            columns = ", ".join(quote(field.column or "") for field in fields)
            insert = f"INSERT INTO {table} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
            stored = model._base_manager.using(source).order_by()
            rows = stored.values_list(*(field.attname for field in fields)).iterator(_BATCH_ROWS)
            cursor.execute(f"DELETE FROM {table}")
            while batch := list(islice(rows, _BATCH_ROWS)):
                parameters = [
                    [
                        field.get_db_prep_save(value, target_db)
                        for field, value in zip(fields, row, strict=True)
                    ]
                    for row in batch
                ]
                cursor.executemany(insert, parameters)
        for statement in target_db.ops.sequence_reset_sql(no_style(), models):
            cursor.execute(statement)
        if target_db.vendor == "postgresql":
            cursor.execute("ANALYZE")  # Otherwise queries are planned as for empty tables.
