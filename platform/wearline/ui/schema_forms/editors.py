"""Editors of the values that need more than one box: a distribution, a table and a tree.

Every row of an editor has the same boxes under the same names, so a page adds or removes one without renumbering.
"""

from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from django.forms import ValidationError
from django.utils.translation import gettext as _

from wearline.registry.catalogue import JsonSchema
from wearline.ui.schema_forms.cells import Row, Texts, located
from wearline.ui.schema_forms.pasting import fold, read_rows, write_rows
from wearline.ui.schema_forms.schemas import items_of, options_of, properties_of, variants_of

MOST_ROWS_IN_BOXES = 60
"""A longer table is shown as the text that a spreadsheet copies."""

DEEPEST_TREE = 50


@dataclass(frozen=True)
class Draft:
    """What is in an editor's boxes, whether or not it makes sense yet."""

    rows: list[Texts] = field(default_factory=list)
    pasted: str = ""


class Editor:
    template_name: str
    keys: list[str]

    def write(self, value: Any) -> Draft:
        raise NotImplementedError

    def read(self, draft: Draft) -> Any:
        """Raises `ValidationError`."""
        raise NotImplementedError

    def shown(self, draft: Draft) -> dict[str, Any]:
        raise NotImplementedError

    def posted(self, data: Any, name: str) -> Draft:
        def column(key: str) -> list[str]:
            return list(data.getlist(key) if hasattr(data, "getlist") else data.get(key, ()))

        lines = zip_longest(*(column(f"{name}.{key}") for key in self.keys), fillvalue="")
        return Draft([dict(zip(self.keys, line, strict=True)) for line in lines], str(data.get(name) or ""))


class GroupEditor(Editor):
    """One row: a distribution, or an object of a few values."""

    template_name = "ui/schema/group.html"

    def __init__(self, schema: JsonSchema, root: JsonSchema) -> None:
        self._is_variant = bool(variants_of(schema, root))
        lone = {"kind": schema | {"title": _("Kind"), "when": {}}}
        self._row = Row(lone if self._is_variant else properties_of(schema, root), root)
        self.keys = self._row.keys

    def write(self, value: Any) -> Draft:
        return Draft([self._row.write({"kind": value} if self._is_variant else value)])

    def read(self, draft: Draft) -> Any:
        texts = draft.rows[0] if draft.rows else {}
        return self._row.cells[0].read(texts) if self._is_variant else self._row.read(texts) or None

    def shown(self, draft: Draft) -> dict[str, Any]:
        return {"cells": self._row.shown(draft.rows[0] if draft.rows else {})}


class TableEditor(Editor):
    """A list of flat objects, a list of single values, or values by name."""

    template_name = "ui/schema/table.html"

    def __init__(self, schema: JsonSchema, root: JsonSchema) -> None:
        items, self._most = items_of(schema, root), schema.get("maxItems")
        self._is_map = schema.get("type") == "object"
        self._is_list = not self._is_map and "properties" not in items
        if self._is_map:
            values = schema.get("additionalProperties")
            items = {"properties": {"name": {"type": "string"}, "value": values if isinstance(values, dict) else {}}}
        self._row = Row({"value": items} if self._is_list else properties_of(items, root), root)
        self.keys = self._row.keys

    def write(self, value: Any) -> Draft:
        items = value if isinstance(value, list) else []
        if isinstance(value, dict):
            items = [{"name": name, "value": one} for name, one in value.items()]
        rows: list[Texts] = [self._row.write({"value": item} if self._is_list else item) for item in items]
        if len(rows) <= MOST_ROWS_IN_BOXES:
            return Draft(rows)
        used = (dict(row) | dict.fromkeys(self._row.unused(row), "") for row in rows)
        return Draft(pasted=write_rows([self.keys, *([row.get(key, "") for key in self.keys] for row in used)]))

    def read(self, draft: Draft) -> Any:
        rows = self._pasted_rows(draft.pasted) if draft.pasted.strip() else _filled(draft.rows)
        if self._most is not None and len(rows) > self._most:
            raise ValidationError(_("It takes at most %(most)s rows.") % {"most": self._most})
        items = []
        for number, row in enumerate(rows, 1):
            with located(_("Row %(number)s") % {"number": number}):
                items.append(self._row.read(row))
                if draft.pasted.strip():
                    self._refuse_unused(row)
        if self._is_map:
            return {item.get("name", ""): item.get("value") for item in items} or None
        return ([item.get("value") for item in items] if self._is_list else items) or None

    def shown(self, draft: Draft) -> dict[str, Any]:
        return {
            "columns": self._row.cells,
            "rows": [self._row.shown(row) for row in _filled(draft.rows) or [{}, {}]],
            "blank": self._row.shown({}),
            "pasted": draft.pasted,
            "most": MOST_ROWS_IN_BOXES,
        }

    def _refuse_unused(self, row: Texts) -> None:
        for key, label in self._row.unused(row).items():
            if text := row.get(key, "").strip():
                message = _(
                    "“%(text)s” falls under “%(column)s”, where this row has no use for it. "
                    "Leave that cell empty, or paste the rows with their headings."
                )
                raise ValidationError(message % {"text": text[:40], "column": label})

    def _pasted_rows(self, text: str) -> list[Texts]:
        lines = read_rows(text, len(self.keys), has_names=any(cell.kind == "text" for cell in self._row.cells))
        if lines and (named := self._headed(lines[0])):
            keys, lines = named, lines[1:]
        else:
            keys = self.keys
        for number, line in enumerate(lines, 1):
            if any(line[len(keys) :]):
                given = {"number": number, "count": len(keys)}
                raise ValidationError(_("Row %(number)s has more cells than the table's %(count)s columns.") % given)
        return [dict(zip(keys, line, strict=False)) for line in lines]

    def _headed(self, line: list[str]) -> list[str] | None:
        """The columns that a line of headings names, in its order; None if it holds values."""
        known = {fold(key): key for key in self.keys} | {fold(cell.label): cell.name for cell in self._row.cells}
        keys = [known.get(fold(heading)) for heading in line]
        if not any(keys) or any(heading.replace(".", "").isdigit() for heading in line):
            return None
        if None in keys or len(set(keys)) < len(keys):
            columns = "; ".join(cell.label for cell in self._row.cells)
            raise ValidationError(_("Each heading must be another one of these: %(columns)s.") % {"columns": columns})
        return [key for key in keys if key]


class TreeEditor(Editor):
    """Names in nested groups. It is posted as an outline: each row has its depth, and follows its group."""

    template_name = "ui/schema/tree.html"

    def __init__(self, group: JsonSchema, members: str, root: JsonSchema) -> None:
        properties = {name: one for name, one in properties_of(group, root).items() if name != members}
        self._members, self._row = members, Row(properties, root)
        self._kind = next((name for name, one in properties.items() if options_of(one)), "")
        self.keys = ["_depth", "_name", *self._row.keys]

    def write(self, value: Any) -> Draft:
        def outline(node: Any, depth: int) -> list[Texts]:
            if not isinstance(node, dict):
                return [{"_depth": str(depth), "_name": str(node)}]
            below = [row for member in node.get(self._members, ()) for row in outline(member, depth + 1)]
            return [{"_depth": str(depth)} | self._row.write(node), *below]

        return Draft([] if value is None else outline(value, 0))

    def read(self, draft: Draft) -> Any:
        def value(node: dict[str, Any]) -> Any:
            texts = node["texts"]
            if not texts.get(self._kind):
                return texts.get("_name", "").strip() or None
            members = [one for one in map(value, node["members"]) if one is not None]
            return self._row.read(texts) | {self._members: members}

        return value(self._nested(draft))

    def shown(self, draft: Draft) -> dict[str, Any]:
        return {"node": self._nested(draft), "blank": self._node({}, 0), "kind": self._kind}

    def _node(self, texts: Texts, depth: int) -> dict[str, Any]:
        cells = self._row.shown(texts)
        return {"texts": texts, "name": texts.get("_name", ""), "depth": depth, "cells": cells, "members": []}

    def _nested(self, draft: Draft) -> dict[str, Any]:
        path = [self._node(draft.rows[0] if draft.rows else {}, 0)]
        for texts in draft.rows[1:]:
            stated = texts.get("_depth", "")[:3]
            depth = min(max(int(stated) if stated.isdecimal() else 1, 1), len(path), DEEPEST_TREE)
            path[depth:] = [self._node(texts, depth)]
            path[depth - 1]["members"].append(path[depth])
        return path[0]


def _filled(rows: list[Texts]) -> list[Texts]:
    return [row for row in rows if any(text.strip() for text in row.values())]
