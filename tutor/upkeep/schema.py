"""Which version of Porism a database was last used by."""

from django.conf import settings
from django.core.management import call_command
from django.db import connections
from django.db.migrations.executor import MigrationExecutor


class Refused(Exception):
    """Nothing was changed. The message says why."""


def bring_up_to_date(alias: str = "default") -> None:
    if _is_behind(alias):
        call_command("migrate", database=alias, verbosity=0, interactive=False)


def require_data() -> None:
    if "django_migrations" not in connections["default"].introspection.table_names():
        raise Refused(
            f"nothing is stored yet. Are PORISM_DATA ({settings.DATA}) and DATABASE_URL "
            "the same as the server's?"
        )


def require_current() -> None:
    """For commands that run beside a server, and so must not migrate under it."""
    require_data()
    if _is_behind("default"):
        raise Refused("the database is from an earlier version. Start `porism serve` once first.")


def _is_behind(alias: str) -> bool:
    executor = MigrationExecutor(connections[alias])
    loader = executor.loader
    known = {
        *loader.disk_migrations,
        *(k for m in loader.replacements.values() for k in m.replaces),
    }
    own = {app.rpartition(".")[2] for app in settings.INSTALLED_APPS if app.startswith("tutor.")}
    if any(key[0] in own and key not in known for key in loader.applied_migrations):
        raise Refused("that data was written by a later version of Porism. Install that version.")
    return bool(executor.migration_plan(loader.graph.leaf_nodes()))
