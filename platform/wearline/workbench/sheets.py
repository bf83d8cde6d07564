"""A method's inputs or outputs laid out for reading: single figures, then tables."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _

from wearline import sdk
from wearline.registry.catalogue import JsonSchema
from wearline.registry.labels import label_of, words_and_unit
from wearline.sdk import Text
from wearline.ui.forms import write_number
from wearline.ui.schema_forms.schemas import items_of, properties_of, variants_of
from wearline.ui.schema_forms.showing import text_of
from wearline.ui.tags import day

MOST_ROWS = 200
HEADLINES = 3

_LEADING = (
    *("status", "verdict", "decision", "most_likely", "zone", "adequate", "trend", "alarm", "worthwhile"),
    *("margin", "proportional_margin", "residual_life", "life_at_survival_lower", "availability", "mtbf_lower"),
    *("replacement_age", "spares", "life_at_survival", "reliability_lower", "reliability", "required_thickness"),
    *("natural_frequencies", "sample_size", "probability", "failure_probability"),
    *("acceleration_factor", "rate_mm_per_year", "shortest_life", "overhaul_life", "mean_life", "prediction"),
)
"""The names, less their units, of the outputs that answer the question when a method has them."""

Number = Callable[[Any], str]


@dataclass(frozen=True)
class Fact:
    name: str
    label: str
    text: str
    meaning: str


@dataclass
class Sheet:
    facts: list[Fact] = field(default_factory=list)
    tables: list[sdk.Table] = field(default_factory=list)
    blanks: list[str] = field(default_factory=list)
    """The labels of what has no value."""

    @property
    def headlines(self) -> list[Fact]:
        return sorted(self.facts, key=lambda fact: _rank(fact.name))[:HEADLINES]

    @property
    def others(self) -> list[Fact]:
        headlines = self.headlines
        return [fact for fact in self.facts if fact not in headlines]


def rounded(value: float) -> str:
    """Four digits, but a chance near one keeps two digits of what it lacks: it must not read as certain."""
    if isinstance(value, int):
        return f"{value:,}"
    nines = -math.floor(math.log10(1 - value)) if 0.9 < value < 1 else 0
    return sdk.figure(value, digits=min(16, max(4, nines + 1)))


def input_sheet(schema: JsonSchema, inputs: Mapping[str, Any]) -> Sheet:
    return _sheet(schema, inputs, write_number, {})


def output_sheet(schema: JsonSchema, outputs: Mapping[str, Any], inputs: Mapping[str, Any]) -> Sheet:
    named: dict[int, list[list[str]]] = {}
    for rows in inputs.values():
        if isinstance(rows, list) and rows and all(isinstance(row, dict) and "name" in row for row in rows):
            named.setdefault(len(rows), []).append([row["name"] for row in rows])
    # A list of results follows the input table that has its length, if only one has. Lists of lists, such as cut sets,
    # are in an order of their own.
    for rows in outputs.values():
        if isinstance(rows, list) and rows and isinstance(rows[0], list):
            named.pop(len(rows), None)
    names = {count: tables[0] for count, tables in named.items() if len(tables) == 1}
    return _sheet(schema, {name: one for name, one in outputs.items() if name != "warnings"}, rounded, names)


def _sheet(root: JsonSchema, values: Mapping[str, Any], number: Number, names: Mapping[int, list[str]]) -> Sheet:
    sheet, columns = Sheet(), []
    for name, schema in properties_of(root, root).items():
        if name not in values:
            continue
        value, label = values[name], label_of(name, schema)
        if value is None:
            sheet.blanks.append(words_and_unit(name, schema)[0])
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            sheet.tables.append(_rows(label, schema, root, value, number, names))
        elif _is_column(name, value) or _is_map(schema, root):
            pairs = value.items() if isinstance(value, dict) else enumerate(value, 1)
            texts = {key: text_of(one, items_of(schema, root), root, number) for key, one in pairs}
            columns.append((label, texts))
        else:
            sheet.facts.append(_fact(name, schema, text_of(value, schema, root, number) or _("none")))
    for keys, alike in groupby(columns, key=lambda column: list(column[1])):
        labels, cells = zip(*alike, strict=True)
        heads = names.get(len(keys), keys) if keys[:1] == [1] else keys
        rows = [[str(head), *(texts[key] for texts in cells)] for head, key in zip(heads, keys, strict=True)]
        sheet.tables.append(_table("", [_("No.") if heads[:1] == [1] else _("Name"), *labels], rows))
    return sheet


def _is_column(name: str, value: Any) -> bool:
    is_long = isinstance(value, list) and len(value) > 1 and not isinstance(value[0], str)
    return is_long and not (_rank(name) < len(_LEADING) and len(value) <= HEADLINES)


def _rank(name: str) -> int:
    names = (name, name.rpartition("_")[0] if words_and_unit(name, {})[1] else "")
    return next((place for place, one in enumerate(_LEADING) if one in names), len(_LEADING))


def _is_map(schema: JsonSchema, root: JsonSchema) -> bool:
    return isinstance(schema.get("additionalProperties"), dict) and not variants_of(schema, root)


def _fact(name: str, schema: JsonSchema, text: str) -> Fact:
    words, unit = words_and_unit(name, schema)
    shown = (
        day(date.fromisoformat(text)) if schema.get("format") == "date" else Text(" ").join(filter(None, [text, unit]))
    )
    return Fact(name, words, shown, schema.get("description", ""))


def _rows(
    title: str, schema: JsonSchema, root: JsonSchema, rows: list[Any], number: Number, names: Mapping[int, list[str]]
) -> sdk.Table:
    properties = properties_of(items_of(schema, root), root)
    used = {name: one for name, one in properties.items() if any(row.get(name) is not None for row in rows)}
    heads = names.get(len(rows)) if "name" not in used else None
    cells = [
        [heads[place] if heads else str(place + 1), *(text_of(row.get(n), s, root, number) for n, s in used.items())]
        for place, row in enumerate(rows)
    ]
    return _table(title, [_("Name") if heads else _("No."), *map(label_of, used, used.values())], cells)


def _table(title: str, columns: list[str], rows: list[list[str]]) -> sdk.Table:
    cut = _("The first %(shown)s of %(count)s rows.") % {"shown": MOST_ROWS, "count": len(rows)}
    return sdk.Table(title=title, columns=columns, rows=rows[:MOST_ROWS], caption=cut if len(rows) > MOST_ROWS else "")
