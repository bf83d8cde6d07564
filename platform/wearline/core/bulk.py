"""Quick ways to read whole batches, where the ORM's work on each value would cost more than the query."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connection, models
from django.db.models.base import ModelState
from django.db.models.fields.related import ForeignObject

M = TypeVar("M", bound=models.Model)


@ForeignObject.register_lookup
@models.IntegerField.register_lookup
class Among(models.Lookup):
    """`pk__among=ids` is `pk__in=ids` with the ids as one parameter, so any number is quick. It takes no queryset."""

    lookup_name = "among"
    prepare_rhs = False

    def get_prep_lookup(self) -> str:
        return _joined(self.rhs)

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        if not self.rhs:
            raise EmptyResultSet
        column, parameters = self.process_lhs(compiler, connection)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s::bigint[])", (*parameters, f"{{{self.rhs}}}")
        return f"{column} IN (SELECT value FROM json_each(%s))", (*parameters, f"[{self.rhs}]")


def id_table(ids: Iterable[int]) -> tuple[str, str]:
    """For raw SQL: a table `ids` that holds them, in order, in its column `value`; and its one parameter."""
    if connection.vendor == "postgresql":
        return "unnest(%s::bigint[]) AS ids(value)", f"{{{_joined(ids)}}}"
    return "json_each(%s) AS ids", f"[{_joined(ids)}]"


class Seconds(models.Func):
    """A stored time as POSIX seconds: exactly `datetime.timestamp()`, without making the `datetime`."""

    template = "date_part('epoch', %(expressions)s)"
    output_field = models.FloatField()

    def as_sqlite(self, compiler: Any, connection: Any, **extra: Any) -> Any:
        whole, micro = "strftime('%%%%s', substr(%(expressions)s, 1, 19))", "substr(%(expressions)s, 21)"
        return self.as_sql(compiler, connection, template=f"({whole} * 1000000 + {micro}) / 1e6", **extra)

    def get_db_converters(self, connection: Any) -> list[Any]:
        return []


def instances(rows: models.QuerySet[M], only: Sequence[str] = ()) -> list[M]:
    """`list(rows)`, several times as fast, for a queryset with nothing annotated, deferred or related.

    Columns that `only` leaves out are deferred.
    """
    names = only or [field.attname for field in rows.model._meta.concrete_fields]
    return [_made(rows.model, dict(zip(names, row, strict=True)), adding=False) for row in rows.values_list(*names)]


def unsaved(model: type[M], **values: Any) -> M:
    """`model(**values)`, several times as fast. Values go by their columns' names: `asset_id`, not `asset`."""
    fixed, made = _defaults(model)
    return _made(model, fixed | {name: make() for name, make in made.items()} | values, adding=True)


def _made(model: type[M], values: dict[str, Any], *, adding: bool) -> M:
    instance, values["_state"] = model.__new__(model), ModelState()
    instance.__dict__ = values
    if not adding:
        instance._state.adding, instance._state.db = False, DEFAULT_DB_ALIAS
    return instance


@cache
def _defaults(model: type[models.Model]) -> tuple[dict[str, Any], dict[str, Any]]:
    fields = model._meta.concrete_fields
    made = {field.attname: field.default for field in fields if field.has_default() and callable(field.default)}
    return {field.attname: field.get_default() for field in fields if field.attname not in made}, made


def _joined(ids: Iterable[int]) -> str:
    return ",".join(map(str, map(int, ids)))
