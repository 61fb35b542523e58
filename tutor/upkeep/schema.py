"""Compares a database's migrations with those of this version of Porism, and applies them."""

from django.conf import settings
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.migrations.executor import MigrationExecutor

# The name of the `process_lock` that is held while the schema and the library are updated.
STARTUP_LOCK = "start"


class UpkeepError(Exception):
    """A command was refused, and nothing was changed. The message tells the operator why."""


def migrate(alias: str = DEFAULT_DB_ALIAS) -> None:
    """Apply any missing migrations. Raises `UpkeepError` if the data are from a later version."""
    if _needs_migration(alias):
        call_command("migrate", database=alias, verbosity=0, interactive=False)


def require_data() -> None:
    """Raise `UpkeepError` if Porism has never used the database."""
    if "django_migrations" not in connection.introspection.table_names():
        raise UpkeepError(
            f"nothing is stored yet. Are PORISM_DATA ({settings.DATA}) and DATABASE_URL "
            "the same as the server's?"
        )


def require_current() -> None:
    """For commands that run beside a server, and so must not migrate the database under it."""
    require_data()
    if _needs_migration(DEFAULT_DB_ALIAS):
        raise UpkeepError(
            "the database is from an earlier version. Start `porism serve` once first."
        )


def _needs_migration(alias: str) -> bool:
    executor = MigrationExecutor(connections[alias])
    loader = executor.loader
    known = set(loader.disk_migrations)
    for squashed in loader.replacements.values():
        known.update(squashed.replaces)
    porism_apps = {
        app.removeprefix("tutor.") for app in settings.INSTALLED_APPS if app.startswith("tutor.")
    }
    for app, name in loader.applied_migrations:
        if app in porism_apps and (app, name) not in known:
            raise UpkeepError(
                "that data was written by a later version of Porism. Install that version."
            )
    return bool(executor.migration_plan(loader.graph.leaf_nodes()))
