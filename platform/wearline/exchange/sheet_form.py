"""The part of the preview's form that is about one sheet: its kind, its columns, values for all rows, and codes."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.exchange.parsing import layouts
from wearline.exchange.parsing.kinds import KINDS
from wearline.exchange.reports import OTHERS, SKIP, Codes, Mapping, SheetSummary

_LONGEST = 200
_OTHER_ROLES = {
    layouts.IGNORED: gettext_lazy("Leave out"),
    layouts.BY_POINT: gettext_lazy("A point's readings"),
    layouts.BY_DATE: gettext_lazy("A date's values"),
    layouts.CUSTOM: gettext_lazy("A custom field"),
    layouts.PARAMETER: gettext_lazy("A parameter"),
}

Add = Callable[[str, forms.Field], forms.BoundField]


class SheetFields:
    def __init__(self, number: int, sheet: SheetSummary, add: Add, kind_names: dict[str, Any], room: int) -> None:
        """Only the first `room` columns get a field."""
        self.number, self.summary, self._add = number, sheet, add
        kinds = [*kind_names.items(), ("none", _("Nothing to import"))]
        self.kind = self._choice("kind", _("This sheet holds"), kinds, sheet.kind or "none")
        self.kind_name = kind_names.get(sheet.kind, "")
        roles = _roles(sheet.kind, kind_names)
        shown = list(zip(sheet.headings, sheet.roles, sheet.examples, strict=True))[:room]
        self.columns: list[dict[str, Any]] = [
            {"field": self._choice(f"role-{place}", heading, roles, role), "example": example}
            for place, (heading, role, example) in enumerate(shown)
        ]
        lacking = [] if sheet.is_understood else sheet.lacking
        self.given = {name: self._value(name) for name in dict.fromkeys([*sheet.given, *lacking])}
        absent = (
            [name for name in KINDS[sheet.kind].columns if name not in {*sheet.roles, *self.given}]
            if sheet.kind
            else []
        )
        self.new_column = self._choice("give", _("Add a column"), [("", _("None")), *zip(absent, absent, strict=True)])
        self.new_value = self._text("value", _("Its value in every row"))
        self.codes = [self._code_list(place, found) for place, found in enumerate(sheet.found_codes)]
        headings = [(heading, heading) for heading in sheet.headings[:room]]
        self.to_list = self._choice("list", _("Translate or skip the codes under"), [("", _("None")), *headings])

    def mapping(self, data: dict[str, Any], sent: Sequence[str], answered_kind: str) -> Mapping | None:
        """None if nothing was changed. A field that was not `sent` keeps what it had."""

        def value(field: forms.BoundField) -> Any:
            return (data[field.name] if field.name in sent else field.initial) or ""

        sheet = self.summary
        kind = value(self.kind) if value(self.kind) != self.kind.initial else answered_kind or sheet.kind
        chosen = [value(column["field"]) for column in self.columns] + sheet.roles[len(self.columns) :]
        given = {name: value(field) for name, field in self.given.items()} | {
            value(self.new_column): value(self.new_value)
        }
        given = {name: text for name, text in given.items() if name and text}
        codes: Codes = {name: dict(own) for name, own in sheet.codes.items()}
        for listed in self.codes:
            own = codes.get(listed["column"], {}) | {code: value(field) for code, field in listed["fields"].items()}
            if (own := {code: to for code, to in own.items() if to}) or listed["column"] in codes:
                codes[listed["column"]] = own
        if heading := value(self.to_list):
            role = sheet.roles[sheet.headings.index(heading)]
            codes.setdefault(role if role in KINDS.get(sheet.kind, KINDS["assets"]).columns else heading, {})
        if (value(self.kind), chosen, given, codes) == (self.kind.initial, sheet.roles, sheet.given, sheet.codes):
            return None
        # Under another kind, the roles that nobody has just chosen are told afresh.
        told = sheet.told if kind == sheet.kind and sheet.told else [False] * len(chosen)
        roles = [new if kept or new != old else "" for new, old, kept in zip(chosen, sheet.roles, told, strict=True)]
        return Mapping(kind if kind in KINDS else "", roles, given, codes)

    def _value(self, name: str) -> forms.BoundField:
        label, initial = _("“%s” in every row") % name, self.summary.given.get(name, "")
        column = KINDS[self.summary.kind].columns.get(name) if self.summary.kind else None
        if column and column.words and initial in ("", *column.words):
            return self._choice(
                f"given-{name}", label, [("", _("Not given")), *((one, one) for one in column.words)], initial
            )
        return self._text(f"given-{name}", label, initial)

    def _code_list(self, place: int, listed: dict[str, Any]) -> dict[str, Any]:
        def field(name: str, label: str, initial: str, unchanged: str) -> forms.BoundField:
            if not listed["words"]:
                bound = self._text(name, label, initial)
                bound.field.widget.attrs["placeholder"] = unchanged
                return bound
            words = [(word, word) for word in dict.fromkeys([*listed["words"], initial]) if word not in ("", SKIP)]
            return self._choice(name, label, [("", unchanged), *words, (SKIP, _("Skip these rows"))], initial)

        rows = []
        for n, one in enumerate(listed["found"]):
            unchanged = (
                _("As all others")
                if listed["others"]
                else one["meaning"] or (_("Choose") if listed["words"] else _("As written"))
            )
            rows.append(one | {"field": field(f"code-{place}-{n}", one["code"] or _("(blank)"), one["to"], unchanged)})
        rows.append(
            {"code": OTHERS, "field": field(f"others-{place}", _("All others"), listed["others"], _("As written"))}
        )
        return listed | {"rows": rows, "fields": {row["code"]: row["field"] for row in rows}}

    def _choice(self, name: str, label: str, choices: Any, initial: str = "") -> forms.BoundField:
        return self._add(self._named(name), forms.ChoiceField(label=label, choices=choices, initial=initial))

    def _text(self, name: str, label: str, initial: str = "") -> forms.BoundField:
        return self._add(self._named(name), forms.CharField(label=label, max_length=_LONGEST, initial=initial))

    def _named(self, name: str) -> str:
        word, dash, rest = name.partition("-")
        return f"{word}-{self.number}{dash}{rest}"


def _roles(kind_name: str, kind_names: dict[str, Any]) -> list[tuple[Any, Any]]:
    """The sheet's own kind first; the others are there for when the kind is changed too."""
    groups, seen = [], set[str]()
    for kind in sorted(KINDS.values(), key=lambda kind: kind.name != kind_name):
        names = [name for name in kind.columns if name not in seen]
        groups.append((kind_names[kind.name], [(name, name) for name in names]))
        seen.update(names)
    return [*_OTHER_ROLES.items(), *groups]
