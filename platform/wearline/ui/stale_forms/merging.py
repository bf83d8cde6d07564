"""A three-way merge of what a page showed, what was typed into it, and what is stored now."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.core.signing import BadSignature, Signer
from django.db.models import Max, QuerySet
from django.utils.datastructures import MultiValueDict
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from wearline.plant.models import Change, Edit, Record
from wearline.ui.stale_forms.corrections import how_it_ended, signed
from wearline.ui.stale_forms.inputs import Inputs, UntouchedInputs, are_alike
from wearline.ui.stale_forms.locking import GUARD_INPUT

_SALT = "wearline.stale-forms"


class Shown(NamedTuple):
    """One field, as a page shows it."""

    label: str
    inputs: Inputs
    ticks: dict[str, str]
    """For a list of boxes to tick, the label of each."""


@dataclass(frozen=True)
class Replaced:
    """Something stored that a save would take the place of: the change that set it, and it in words."""

    change: Change
    words: str

    @classmethod
    def by_last(cls, edits: QuerySet[Edit], words: str = "") -> "Replaced | None":
        """With no `words`, the last edit's own."""
        last = edits.order_by("pk").last()
        return cls(last.change, words or last.after) if last else None


def edits_of(asset_id: int | None, **lookups: Any) -> QuerySet[Edit]:
    """The audit rows of one thing, for `EditForm.history`. With no `lookups`, those of the asset itself."""
    return Edit.objects.filter(asset=asset_id, **(lookups or {"subject": ""}))


class EditForm(forms.Form):
    """A form whose `initial` is something stored. Its page holds `{{ form.guard }}`, as `ui/form_page.html` does.

    A field that this person left alone takes its newest value. One that both changed is an error, which
    says what the other saved; the page then counts that as seen, so saving again goes through.
    """

    together: Sequence[Collection[str]] = ()
    """Fields that only make sense as a whole, such as a number and its unit."""
    history: QuerySet[Edit] | None = None
    """Tells who changed a field."""
    record: Record | None = None
    """Instead of `history`, the record that this form corrects."""

    def shows_stored(self, name: str) -> bool:
        """False for a field whose initial value is only a proposal, such as the time now."""
        widget, initial = self.fields[name].widget, self.initial.get(name, self.fields[name].initial)
        return not (widget.is_hidden or widget.needs_multipart_form or callable(initial))

    def replaced(self) -> Replaced | None:
        """For a form that does not show what it overwrites, because its own fields choose that."""
        return None

    @property
    def guard(self) -> str:
        shown = {name: self._now(name) for name in self.fields if self.shows_stored(name)}
        latest = Change.objects.aggregate(latest=Max("pk"))["latest"] or 0
        value = Signer(salt=_SALT).sign_object([latest, shown], compress=True)
        name = self.add_prefix(GUARD_INPUT)
        return format_html('<input type="hidden" name="{}" value="{}" autocomplete="off">', name, value)

    def left_out(self) -> Iterator[str]:
        """A sentence for each thing that was typed into a field which this form no longer has."""
        for name, was in self._seen[1].items() if self._seen else ():
            typed = self._typed(was.inputs)
            if name not in self.fields and any(typed.values()) and not are_alike(typed, was.inputs):
                words = _("“%(label)s” is no longer on this form, so it is left out. You had typed: %(typed)s")
                yield words % {"label": was.label, "typed": _joined(typed)}

    def __getitem__(self, name: str) -> forms.BoundField:
        # A field is merged as it is first read, since a form may choose its other fields by it.
        if self._seen and name in self.fields and name not in self._merged:
            self._merge(name)
        return super().__getitem__(name)

    def full_clean(self) -> None:
        super().full_clean()
        if not self._seen:
            return
        if self.record and self.record.voided:
            self.add_error(None, f"{how_it_ended(self.record.voided)} {_('Nothing was saved.')}")
        elif conflicts := list(self._conflicts()):
            advice = _("What you typed is still here: check it, and save again to keep it.")
            self.add_error(None, f"{_('Nothing was saved, because this changed while you had it open.')} {advice}")
            for name, words in conflicts:
                self.add_error(name, words)

    @cached_property
    def _seen(self) -> tuple[int, dict[str, Shown]] | None:
        """The latest change when the page was drawn, and its fields. None if the page did not say."""
        with suppress(BadSignature, UnicodeError):
            latest, shown = Signer(salt=_SALT).unsign_object(self.data.get(self.add_prefix(GUARD_INPUT), ""))
            sent: Any = self.data
            self.data = sent.copy()
            return latest, {name: Shown(*one) for name, one in shown.items()}
        return None

    @cached_property
    def _merged(self) -> dict[str, set[str]]:
        """For each field: "mine" and "theirs" if those sides changed it, and "reworded" if it now asks otherwise."""
        return {}

    def _merge(self, name: str) -> None:
        assert self._seen
        sides = self._merged[name] = set()
        field = self.fields[name]
        if field.disabled or not self.shows_stored(name):
            return
        now = self._now(name)
        was = self._seen[1].get(name) or now._replace(inputs={})
        typed = self._typed({*now.inputs, *was.inputs})
        if self._are_same(name, typed, was.inputs):
            if not self._are_same(name, was.inputs, now.inputs):
                sides.add("theirs")
                self._put(now.inputs)
            return
        sides.add("mine")
        if was.label != now.label or any(was.ticks.get(box) != now.ticks.get(box) for box in _toggled(was, typed)):
            sides.add("reworded")
        elif now.ticks:
            (key,) = now.inputs
            toggled, mine = _toggled(was, typed), set(typed[key])
            self._put({key: [box for box in now.ticks if box in (mine if box in toggled else now.inputs[key])]})
        elif not (self._are_same(name, was.inputs, now.inputs) or self._are_same(name, typed, now.inputs)):
            sides.add("theirs")

    def _conflicts(self) -> Iterator[tuple[str | None, str]]:
        assert self._seen
        mine = {name for name, sides in self._merged.items() if "mine" in sides}
        contested = mine.union(*(group for group in self.together if mine.intersection(group)))
        for name, sides in self._merged.items():
            if "reworded" in sides:
                yield name, _("This was worded otherwise when you opened the form. Check that your answer still fits.")
            elif "theirs" in sides and name in contested:
                yield name, _changed_to(self._last_change(name), self._in_words(name))
        yield from ((None, words) for words in self.left_out())
        if not self.errors and (found := self.replaced()) and found.change.pk > self._seen[0]:
            yield None, _changed_to(found.change, found.words)

    def _now(self, name: str) -> Shown:
        field = self.fields[name]
        choices = _choices(field) if getattr(field.widget, "allow_multiple_selected", False) else {}
        label = field.label or field.widget.attrs.get("aria-label") or name
        return Shown(str(label), self._untouched(name).values, choices)

    def _untouched(self, name: str) -> UntouchedInputs:
        field = self.fields[name]
        value = field.prepare_value(self.get_initial_for_field(field, name))
        return UntouchedInputs(field.widget.render(self.add_prefix(name), value, renderer=self.renderer))

    def _typed(self, names: Collection[str]) -> Inputs:
        data: Any = self.data
        return {name: data.getlist(name) for name in names}

    def _put(self, inputs: Inputs) -> None:
        data: Any = self.data
        for name, values in inputs.items():
            data.pop(name, None)
            if values:
                data.setlist(name, values)

    def _are_same(self, name: str, one: Inputs, other: Inputs) -> bool:
        """The same text, or the same value written another way."""
        if are_alike(one, other):
            return True
        field, key = self.fields[name], self.add_prefix(name)
        sent = (MultiValueDict({key: values for key, values in inputs.items() if values}) for inputs in (one, other))
        try:
            first, second = (field.clean(field.widget.value_from_datadict(data, self.files, key)) for data in sent)
        except forms.ValidationError:
            return False
        return bool(first == second)

    def _in_words(self, name: str) -> str:
        stored, choices = self._untouched(name), _choices(self.fields[name])
        visible = {key: values for key, values in stored.values.items() if key not in stored.hidden}
        return _joined({key: [choices.get(value, value) for value in values] for key, values in visible.items()})

    def _last_change(self, name: str) -> Change | None:
        if self.history is None:
            return self.record.change if self.record else None
        found = self.history.filter(field=name).order_by("pk").last() or self.history.order_by("pk").last()
        return found.change if found else None


def _toggled(was: Shown, typed: Inputs) -> set[str]:
    before, after = ({value for values in inputs.values() for value in values} for inputs in (was.inputs, typed))
    return before ^ after


def _choices(field: forms.Field) -> dict[str, str]:
    return {str(value): str(label) for value, label in getattr(field, "choices", ())}


def _joined(inputs: Inputs) -> str:
    return " ".join(value for values in inputs.values() for value in values if value)


def _changed_to(change: Change | None, value: str) -> str:
    now = _("It is now “%(value)s”.") % {"value": Truncator(value).chars(1000)} if value else _("It is now blank.")
    who = _("Changed by %(who)s on %(when)s.") % signed(change) if change else _("Changed on another page.")
    return f"{who} {now}"
