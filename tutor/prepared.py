"""Queries whose SQL is written once. Writing it costs Django several times what running it does."""

from collections.abc import Callable
from copy import copy
from functools import lru_cache, wraps
from typing import Any, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, QuerySet

Row = TypeVar("Row")
_LARGEST = 2**63 - 1


class _Slot(Expression):
    def __init__(self, place: int) -> None:
        super().__init__(output_field=Field())
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)


def prepared(build: Callable[..., QuerySet[Any, Row]]) -> Callable[..., list[Row]]:
    """For the queries of every line. The arguments are numbers, texts and keys to filter by.

    `build` sees an argument only if it is None or empty. Nothing else that it reads may change
    between calls, so the time must be the database's `Now()`.
    """

    @lru_cache(maxsize=64)
    def compiled(*shape: object) -> tuple[QuerySet[Any, Row], Any, str, tuple[Any, ...]]:
        rows = build(*(_Slot(place) if v is _Slot else v for place, v in enumerate(shape)))
        compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, parameters = compiler.as_sql()
        converters = compiler.get_converters([column for column, *_ in compiler.select])
        compiler.get_converters = lambda _: converters
        return rows, compiler, sql, tuple(parameters)

    @wraps(build)
    def run(*values: object) -> list[Row]:
        if any(isinstance(value, int) and abs(value) > _LARGEST for value in values):
            return []
        rows, compiler, sql, parameters = compiled(
            *(v if v in (None, "") else _Slot for v in values)
        )
        plain = [value.hex if isinstance(value, UUID) else value for value in values]
        bound = tuple(plain[p.place] if isinstance(p, _Slot) else p for p in parameters)
        rows, compiler = rows.all(), copy(compiler)
        compiler.connection, compiler.as_sql = connections[DEFAULT_DB_ALIAS], lambda: (sql, bound)
        rows.query.get_compiler = lambda *_, **__: compiler  # type: ignore[method-assign]
        return list(rows)

    return run
