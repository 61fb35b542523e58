"""Django's PostgreSQL, with less planning and fewer round trips for each line."""

from typing import Any

import psycopg
from django.db.backends.postgresql import base, operations


class _Operations(operations.DatabaseOperations):
    def last_executed_query(self, cursor: Any, sql: Any, params: Any) -> Any:
        """For Django's log of queries: psycopg keeps no text of a prepared one."""
        return super().last_executed_query(cursor, sql, params) or sql


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = _Operations

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        link = super().get_new_connection(conn_params)
        while self.pool and _was_ended(link):
            link.close()
            self.pool.putconn(link)
            link = super().get_new_connection(conn_params)
        return link

    def remembering_cursor(self: Any) -> Any:
        """The server keeps the plans of its queries. Not all of Django's SQL can be sent so."""
        self.ensure_connection()
        with self.wrap_database_errors:
            return self._prepare_cursor(psycopg.Cursor(self.connection))


def _was_ended(link: psycopg.Connection[Any]) -> bool:
    """A server that stops sends its reason and then hangs up, so there is no need to ask it."""
    try:
        link.pgconn.consume_input()
        link.pgconn.consume_input()
    except psycopg.OperationalError:
        return True
    return False
