"""Queries whose SQL is written once. Writing it costs Django several times what running it does."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, wraps
from operator import itemgetter
from typing import Any, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Expression, Field, Model, QuerySet, query

Row = TypeVar("Row")
_LARGEST = 2**63 - 1


class _Slot(Expression):
    def __init__(self, place: int) -> None:
        super().__init__(output_field=Field())
        self.place = place

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)


class _Statement:
    def __init__(self, rows: QuerySet[Any, Any]) -> None:
        compiler = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        self._sql, self._parameters = compiler.as_sql()
        columns = [column for column, *_ in compiler.select]
        self._converters = [
            (place, convert, column)
            for place, (several, column) in compiler.get_converters(columns).items()
            for convert in several
        ]
        self._make = _maker(rows, compiler)

    def run(self, values: Sequence[Any]) -> list[Any]:
        connection, made = connections[DEFAULT_DB_ALIAS], []
        bound = [values[p.place] if isinstance(p, _Slot) else p for p in self._parameters]
        with _cursor(connection) as cursor:
            cursor.execute(self._sql, bound)
            rows = cursor.fetchall()
        for row in map(list, rows):
            for place, convert, column in self._converters:
                row[place] = convert(row[place], column, connection)
            made.append(self._make(row))
        return made


def _cursor(connection: Any) -> Any:
    return getattr(connection, "remembering_cursor", connection.cursor)()


def _maker(rows: Any, compiler: Any) -> Callable[[list[Any]], Any]:
    """What makes a row into that which the query set would give."""
    if rows._iterable_class is query.FlatValuesListIterable:
        return itemgetter(0)
    if rows._iterable_class is query.ValuesListIterable:
        return lambda row: tuple(row[: compiler.col_count])
    is_plain = not (rows.query.annotation_select or rows._prefetch_related_lookups)
    assert rows._iterable_class is query.ModelIterable and is_plain
    about, select = compiler.klass_info, compiler.select
    own = slice(about["select_fields"][0], about["select_fields"][-1] + 1)
    names = [column.target.attname for column, *_ in select[own]]
    related = query.get_related_populators(about, select, DEFAULT_DB_ALIAS)  # type: ignore[call-arg]

    def make(row: list[Any]) -> Any:
        made = rows.model.from_db(DEFAULT_DB_ALIAS, names, row[own])
        for each in related:
            each.populate(row, made)
        return made

    return make


def prepared(build: Callable[..., QuerySet[Any, Row]]) -> Callable[..., list[Row]]:
    """For the queries of every line. The arguments are numbers, texts and keys to filter by.

    `build` sees an argument only if it is None or empty. Nothing else that it reads may change
    between calls, so the time must be the database's `Now()`.
    """

    @lru_cache(maxsize=64)
    def statement(*shape: object) -> _Statement:
        slots = (_Slot(place) if value is _Slot else value for place, value in enumerate(shape))
        return _Statement(build(*slots))

    @wraps(build)
    def run(*values: object) -> list[Row]:
        if any(isinstance(value, int) and abs(value) > _LARGEST for value in values):
            return []
        shape = [value if value in (None, "") else _Slot for value in values]
        return statement(*shape).run([v.hex if isinstance(v, UUID) else v for v in values])

    return run


def store(row: Model) -> None:
    """As `save` does, but a new row does not learn its key, and no signal is sent."""
    connection, is_new = connections[DEFAULT_DB_ALIAS], row.pk is None
    sql, fields = _storing(row._meta, is_new)
    values = [field.get_db_prep_save(field.pre_save(row, is_new), connection) for field in fields]
    with _cursor(connection) as cursor:
        cursor.execute(sql, values if is_new else [*values, row.pk])


@cache
def _storing(about: Any, is_new: bool) -> tuple[str, list[Any]]:
    fields = [field for field in about.concrete_fields if not field.primary_key]
    quoted = connections[DEFAULT_DB_ALIAS].ops.quote_name
    table, columns = quoted(about.db_table), ", ".join(quoted(field.column) for field in fields)
    slots = ", ".join(["%s"] * len(fields))
    if is_new:
        return f"INSERT INTO {table} ({columns}) VALUES ({slots})", fields
    return (
        f"UPDATE {table} SET ({columns}) = ({slots}) WHERE {quoted(about.pk.column)} = %s",
        fields,
    )
