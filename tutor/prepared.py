"""Compiles a query set to SQL once, for the reads that every student's page makes in a lesson.

Django takes several times as long to build and compile such a query as the database takes to answer
it. With plain query sets, even flat ones, 300 students saturate the web process on two cores: a
line's p95 passes 150 ms, and other requests wait for seconds (`python -m benchmarks.classroom`).

This is the only module that uses Django's internals: the SQL compiler, and the way in which rows
become models. Run its tests first when upgrading Django. Use it only for reading, and only where a
measurement calls for it. Django's type stubs misdescribe these internals, hence the exemptions.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, wraps
from typing import Generic, TypeVar, TypeVarTuple
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Expression, Field, Model, QuerySet
from django.db.models.query import ModelIterable, get_related_populators
from django.db.models.sql.compiler import SQLCompiler

Arguments = TypeVarTuple("Arguments")
Row = TypeVar("Row", bound=Model)

_MAX_DATABASE_INTEGER = 2**63 - 1


def prepared(build: Callable[[*Arguments], QuerySet[Row]]) -> Callable[[*Arguments], list[Row]]:
    """Turn a function that builds a query set into one that returns its rows.

    The arguments are integers, strings and UUIDs to filter by. `build` is called once for each
    pattern of arguments that are None or "", and gets a placeholder for each of the others. So it
    may test an argument only for being None or "". Nothing else that it reads may change between
    calls: the time, for example, must be the database's `Now()`.

        @prepared
        def steps(attempt_id: int) -> QuerySet[Step]:
            return Step.objects.filter(attempt=attempt_id)

    The query set may use `select_related`, but not `values`, `annotate` or `prefetch_related`.
    """
    build_with_placeholders: Callable[..., QuerySet[Row]] = build

    @lru_cache(maxsize=64)
    def compile_for(pattern: tuple[object, ...]) -> _Statement[Row]:
        arguments = [
            _Placeholder(index) if value is _Placeholder else value
            for index, value in enumerate(pattern)
        ]
        return _Statement(build_with_placeholders(*arguments))

    @wraps(build)
    def run(*arguments: *Arguments) -> list[Row]:
        if any(
            isinstance(value, int) and abs(value) > _MAX_DATABASE_INTEGER for value in arguments
        ):
            return []  # No row has such an id, and SQLite would raise an error.
        pattern = tuple(value if value in (None, "") else _Placeholder for value in arguments)
        # Both databases accept a UUID as 32 hexadecimal digits, which is how SQLite stores it.
        values = [value.hex if isinstance(value, UUID) else value for value in arguments]
        return compile_for(pattern).execute(values)

    return run


class _Placeholder(Expression):
    """Stands for one argument. It compiles to a parameter of the SQL whose value is itself."""

    def __init__(self, index: int) -> None:
        super().__init__(output_field=Field())
        self.index = index

    def as_sql(  # type: ignore[override]
        self, compiler: SQLCompiler, connection: BaseDatabaseWrapper
    ) -> tuple[str, tuple["_Placeholder"]]:
        return "%s", (self,)


class _Statement(Generic[Row]):
    """A compiled query set. It makes models from rows as Django's `ModelIterable` does."""

    def __init__(self, query_set: QuerySet[Row]) -> None:
        assert query_set._iterable_class is ModelIterable and not query_set.query.annotation_select
        compiler = query_set.query.get_compiler(DEFAULT_DB_ALIAS)
        self._model = query_set.model
        self._sql, self._parameters = compiler.as_sql()
        columns = [column for column, *_ in compiler.select]
        # A converter turns a column's stored value into Python's, as for JSON and dates.
        self._converters = [
            (position, convert, column)
            for position, (converters, column) in compiler.get_converters(columns).items()
            for convert in converters
        ]
        # The model's own columns are adjacent. The rest are those of `select_related`.
        positions = compiler.klass_info["select_fields"]
        self._model_columns = slice(positions[0], positions[-1] + 1)
        self._field_names = [column.target.attname for column in columns[self._model_columns]]
        self._related_populators = get_related_populators(  # type: ignore[call-arg]
            compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS
        )

    def execute(self, values: Sequence[object]) -> list[Row]:
        """Run the SQL with these values in the places of the placeholders."""
        connection = connections[DEFAULT_DB_ALIAS]
        parameters = [
            values[parameter.index] if isinstance(parameter, _Placeholder) else parameter
            for parameter in self._parameters
        ]
        with connection.cursor() as cursor:
            cursor.execute(self._sql, parameters)  # type: ignore[arg-type]
            rows = cursor.fetchall()
        return [self._to_model(list(row), connection) for row in rows]

    def _to_model(self, row: list[object], connection: BaseDatabaseWrapper) -> Row:
        for position, convert, column in self._converters:
            row[position] = convert(row[position], column, connection)
        instance = self._model.from_db(
            DEFAULT_DB_ALIAS, self._field_names, row[self._model_columns]
        )
        for populator in self._related_populators:
            populator.populate(row, instance)
        return instance
