"""Writing many rows without the ORM's work on each value. A row is a tuple of the fields that `names` lists."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, partial
from operator import itemgetter
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from pydantic_core import to_json

Row = tuple[Any, ...]

_PLAIN_FIELDS = (
    *(models.ForeignKey, models.FloatField, models.IntegerField, models.BooleanField),
    *(models.BinaryField, models.CharField, models.TextField),
)


def insert(model: type[models.Model], names: Sequence[str], rows: Collection[Row], **shared: Any) -> None:
    """All rows also take the values in `shared`, and the other fields' defaults."""
    if not rows:
        return
    fields = _fields(model)
    rest = [name for name, field in fields.items() if name not in names and not field.primary_key]
    tail = tuple(fields[one].get_db_prep_save(shared.get(one, fields[one].get_default()), connection) for one in rest)
    target, rows = _target(model, [*names, *rest]), _adapted(model, names, rows)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row + tail)
        else:
            cursor.executemany(f"INSERT INTO {target} {_values(len(names) + len(rest))}", [row + tail for row in rows])


def upsert(model: type[models.Model], names: Sequence[str], rows: Collection[Row]) -> None:
    """Store whole rows over any with the same primary key. No field may hold bytes."""
    if not rows:
        return
    key, columns = _columns(model, [model._meta.pk.attname])[0], _columns(model, names)
    updates = ", ".join(f"{column} = excluded.{column}" for column in columns if column != key)
    statement = f"INSERT INTO {_target(model, names)} {{}} ON CONFLICT ({key}) DO UPDATE SET {updates}"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            keys = [_fields(model)[name].column for name in names]
            records = to_json([dict(zip(keys, row, strict=True)) for row in rows]).decode()
            source = f"SELECT {', '.join(columns)} FROM json_populate_recordset(NULL::{model._meta.db_table}, %s)"
            cursor.execute(statement.format(source), [records])
        else:
            cursor.executemany(statement.format(_values(len(names))), _adapted(model, names, rows))


def as_rows(model: type[models.Model], instances: Iterable[models.Model], but: str = "") -> tuple[list[str], list[Row]]:
    """The names of the model's fields, less `but`, and each instance's values."""
    names = [name for name in _fields(model) if name != but]
    return names, list(map(itemgetter(*names), map(vars, instances)))


def _adapted(model: type[models.Model], names: Sequence[str], rows: Collection[Row]) -> list[Row]:
    fields = _fields(model)
    adapters = {place: adapt for place, name in enumerate(names) if (adapt := _adapter(fields[name]))}
    if not adapters:
        return list(rows)
    columns: list[Iterable[Any]] = list(zip(*rows, strict=True))
    for place, adapt in adapters.items():
        columns[place] = map(adapt, columns[place])
    return list(zip(*columns, strict=True))


def _adapter(field: "models.Field[Any, Any]") -> Callable[[Any], Any] | None:
    """None where the driver takes the value as it is."""
    if isinstance(field, models.JSONField):
        return lambda value: to_json(value).decode()
    if connection.vendor == "postgresql" or isinstance(field, _PLAIN_FIELDS):
        return None
    return cache(partial(field.get_db_prep_save, connection=connections[DEFAULT_DB_ALIAS]))


def _fields(model: type[models.Model]) -> dict[str, "models.Field[Any, Any]"]:
    return {field.attname: field for field in model._meta.concrete_fields}


def _columns(model: type[models.Model], names: Sequence[str]) -> list[str]:
    fields = _fields(model)
    return [connection.ops.quote_name(str(fields[name].column)) for name in names]


def _target(model: type[models.Model], names: Sequence[str]) -> str:
    return f"{model._meta.db_table} ({', '.join(_columns(model, names))})"


def _values(count: int) -> str:
    return f"VALUES ({', '.join(['%s'] * count)})"
