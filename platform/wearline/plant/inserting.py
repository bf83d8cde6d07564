"""Inserting many rows without making a model instance of each."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, partial
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

_PLAIN_FIELDS = (models.ForeignKey, models.FloatField, models.BooleanField, models.CharField, models.TextField)


def insert(model: type[models.Model], names: Sequence[str], rows: Collection[tuple[Any, ...]], **shared: Any) -> None:
    """Each row holds the fields `names`. All rows take the values in `shared`, and the other fields' defaults."""
    if not rows:
        return
    connection = connections[DEFAULT_DB_ALIAS]
    fields = {field.attname: field for field in model._meta.fields if not field.primary_key}
    rest = [name for name in fields if name not in names]
    tail = tuple(
        fields[name].get_db_prep_save(shared.get(name, fields[name].get_default()), connection) for name in rest
    )
    quoted = connection.ops.quote_name
    target = f"{quoted(model._meta.db_table)} ({', '.join(quoted(str(fields[n].column)) for n in (*names, *rest))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row + tail)
            return
        columns: list[Iterable[Any]] = list(zip(*rows, strict=True))
        for place, name in enumerate(names):
            if not isinstance(fields[name], _PLAIN_FIELDS):
                adapt: Callable[[Any], Any] = cache(partial(fields[name].get_db_prep_save, connection=connection))
                columns[place] = map(adapt, columns[place])
        marks = ", ".join(["%s"] * (len(names) + len(rest)))
        cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", [row + tail for row in zip(*columns, strict=True)])
