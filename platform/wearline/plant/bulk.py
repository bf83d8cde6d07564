"""Quick ways to the database for whole batches, where the ORM's work on each value would cost more than the query."""

import json
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connection, models
from django.db.models.fields.related import ForeignObject
from pydantic_core import to_json


@ForeignObject.register_lookup
@models.IntegerField.register_lookup
class Among(models.Lookup):
    """`pk__among=ids` is `pk__in=ids` with the ids as one parameter, so any number is quick. It takes no queryset."""

    lookup_name = "among"
    prepare_rhs = False

    def get_prep_lookup(self) -> str:
        return ",".join(map(str, map(int, self.rhs)))

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        if not self.rhs:
            raise EmptyResultSet
        column, parameters = self.process_lhs(compiler, connection)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s::bigint[])", (*parameters, f"{{{self.rhs}}}")
        return f"{column} IN (SELECT value FROM json_each(%s))", (*parameters, f"[{self.rhs}]")


def upsert(rows: Sequence[models.Model], *, keeping: Sequence[str] = ()) -> None:
    """Store rows that have their primary keys, over any stored before, apart from the fields in `keeping`."""
    if not rows:
        return
    meta, quote = rows[0]._meta, connection.ops.quote_name
    fields = meta.concrete_fields
    table, columns = quote(meta.db_table), ", ".join(quote(str(field.column)) for field in fields)
    changed = [quote(str(field.column)) for field in fields if not field.primary_key and field.name not in keeping]
    updates = ", ".join(f"{column} = excluded.{column}" for column in changed)
    on_conflict = f"ON CONFLICT ({quote(str(meta.pk.column))}) DO UPDATE SET {updates}"
    names = [field.attname for field in fields]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            records = to_json([{name: vars(row)[name] for name in names} for row in rows]).decode()
            source = f"SELECT {columns} FROM json_populate_recordset(NULL::{table}, %s)"
            cursor.execute(f"INSERT INTO {table} ({columns}) {source} {on_conflict}", [records])
        else:
            values = [[_for_sqlite(vars(row)[name]) for name in names] for row in rows]
            source = f"VALUES ({', '.join(['%s'] * len(names))})"
            cursor.executemany(f"INSERT INTO {table} ({columns}) {source} {on_conflict}", values)


def _for_sqlite(value: Any) -> Any:
    if isinstance(value, datetime):
        return connection.ops.adapt_datetimefield_value(value)
    if isinstance(value, date):
        return value.isoformat()
    return json.dumps(value) if isinstance(value, list | dict) else value
