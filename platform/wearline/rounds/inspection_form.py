"""The inspection form. Its fields follow from its items, and a sent form's items from the names that it carries."""

import hashlib
import json
import re
import secrets
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import MAXYEAR, UTC, datetime, time
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.plant.attachments import ACCEPT, check_upload
from wearline.plant.models import Asset
from wearline.rounds.answers import Answer, Visit
from wearline.rounds.items import INCH, KEY, METRIC, Item, add_history
from wearline.rounds.models import Finding, Round, Skip
from wearline.ui.forms import DayField, WhenField, read_number

MAX_PIECES = 500
MAX_PHOTOS = 20
MAX_ITEMS = 2000
_UNSIGNED = ("csrfmiddlewaretoken", "unattended")
"""These differ between two sendings of one entry."""


class ValuesField(forms.CharField):
    """One number or, for a set, a list of them parted by spaces, semicolons or lines; a dash leaves a piece out."""

    def __init__(self, *, many: bool) -> None:
        super().__init__(required=False)
        self.many = many

    def clean(self, value: Any) -> list[float | None]:
        text = super().clean(value)
        if not self.many:
            return [read_number(text)] if text else []
        words = [word for word in re.split(r",?\s+|;|,$", text) if word]
        if len(words) > MAX_PIECES:
            raise forms.ValidationError(_("Give at most %(most)s pieces.") % {"most": MAX_PIECES})
        values = [None if word == "-" else read_number(word) for word in words]
        return values if any(value is not None for value in values) else []


class MomentField(forms.CharField):
    """An exact time that the page's script noted. Nobody could mend one that is unreadable, so that gives None."""

    def __init__(self) -> None:
        super().__init__(required=False, widget=forms.HiddenInput)

    def clean(self, value: Any) -> datetime | None:
        try:
            exact = plant_time.instant(datetime.fromisoformat(value or "")).astimezone(UTC)
        except (ValueError, OverflowError):
            return None
        return exact if plant_time.EARLIEST.year < exact.year < MAXYEAR else None


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class PhotosField(forms.FileField):
    def __init__(self, **options: Any) -> None:
        super().__init__(widget=_SeveralFiles({"accept": ACCEPT}), required=False, **options)

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        if len(data or ()) > MAX_PHOTOS:
            raise forms.ValidationError(_("Add at most %(most)s photos at a time.") % {"most": MAX_PHOTOS})
        files = [forms.FileField.clean(self, file) for file in data or ()]
        for file in files:
            check_upload(file)
        return files


class InspectionForm(forms.Form):
    key = forms.CharField(required=False, widget=forms.HiddenInput, initial=secrets.token_hex)
    author = forms.CharField(required=False, widget=forms.HiddenInput)
    moment = MomentField()
    units = forms.ChoiceField(
        required=False, choices=[(METRIC, gettext_lazy("Metric")), (INCH, gettext_lazy("Inch"))], initial=METRIC
    )
    date = WhenField(
        label=gettext_lazy("When"),
        required=False,
        help_text=gettext_lazy(
            "Each value is dated as you type it. Change this only to give them all an earlier time."
        ),
    )
    gauge = forms.CharField(label=gettext_lazy("Gauge used"), max_length=100, required=False)
    calibrated = DayField(label=gettext_lazy("Calibrated on"), required=False)
    note = forms.CharField(
        label=gettext_lazy("Note"), max_length=1000, required=False, widget=forms.Textarea({"rows": 2})
    )
    photos = PhotosField(label=gettext_lazy("Photos"))

    def __init__(self, items: Sequence[Item], *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        now = timezone.now().astimezone(plant_time.zone()).replace(microsecond=0)
        if not self.is_bound:
            self.initial = {"date": now, "moment": now.isoformat(), **self.initial}
        self.items = items
        self.queried: dict[str, int] = {}
        """The items whose values wait to be confirmed, and on which side of the expected range each lies."""
        for item in items:
            self.fields[item.key] = _field_for(item)
            self.fields[f"{item.key}-skip"] = forms.ChoiceField(required=False, choices=Skip.choices)
            self.fields[f"{item.key}-remark"] = forms.CharField(required=False, max_length=500)
            self.fields[f"{item.key}-sure"] = forms.CharField(required=False)
            self.fields[f"{item.key}-at"] = MomentField()

    def clean(self) -> None:
        for item in self.items:
            if self.cleaned_data.get(item.key) and self.cleaned_data.get(f"{item.key}-skip"):
                self.add_error(item.key, _("This has both an answer and a reason why it was not taken. Clear one."))
        for key in set(keys_in(self.data)) - {item.key for item in self.items}:
            self.add_error(None, _("“%(value)s” is for a line that no longer exists.") % {"value": self._text(key)})
        if not self.errors and not (self._answers() or self.cleaned_data["photos"] or self.cleaned_data["note"]):
            self.add_error(None, _("Nothing has been filled in yet."))

    def visit(self, asset: Asset, round: Round | None, user: User) -> Visit:
        """What a valid form holds. Surprising values that nobody has confirmed are noted in `queried`."""
        given, when = self.cleaned_data, self._when()
        answers = [answer.as_first_typed() for answer in self._answers()]
        if when is given["moment"]:  # Nobody gave a time, so each answer keeps its own.
            answers = [replace(answer, typed_at=given[f"{answer.item.key}-at"]) for answer in answers]
        _add_history(answers, when)
        return Visit(
            key=entry_key(user, asset, self.data, self.files.getlist("photos")),
            asset=asset,
            round=round,
            when=when,
            answers=[self._query(answer) for answer in answers],
            **{name: given[name] for name in ("gauge", "calibrated", "note", "photos")},
        )

    def _answers(self) -> list[Answer]:
        answers, system = [], self.cleaned_data["units"] or METRIC
        for item in self.items:
            given, skip, remark = (self.cleaned_data[item.key + end] for end in ("", "-skip", "-remark"))
            if given and item.kind == "defect":
                answers.append(Answer(item, Finding.Result.DEFECT, remark=given))
            elif given and item.kind == "check":
                answers.append(Answer(item, Finding.Result(given), remark=remark))
            elif given:
                answers.append(Answer(item, Finding.Result.MEASURED, given, remark=remark, system=system))
            elif skip or remark:
                answers.append(Answer(item, Finding.Result.SKIPPED, skip=skip or Skip.OTHER, remark=remark))
        return answers

    def _query(self, answer: Answer) -> Answer:
        item = answer.item
        sides = (item.expected.side(item.stored(value, answer.system)) for value in answer.values if value is not None)
        side = next(filter(None, sides), 0)
        # A confirmation names the text that was confirmed, so it does not carry over to another value.
        is_confirmed = self.cleaned_data[f"{item.key}-sure"].split() == self.data.get(item.key, "").split()
        if side and not is_confirmed:
            self.queried[item.key] = side
        return replace(answer, was_queried=bool(side))

    def _when(self) -> plant_time.When:
        """The exact moment, with its seconds and zone, unless the person gave another."""
        typed: plant_time.When | None = self.cleaned_data["date"]
        exact: datetime | None = self.cleaned_data["moment"]
        if exact is None:
            return typed or timezone.now()
        shown = exact.astimezone(plant_time.zone())
        if isinstance(typed, datetime) and typed.time() == time(shown.hour, shown.minute):
            # The time of day that the form filled in says nothing about another day.
            return exact if typed.date() == shown.date() else typed.date()
        return typed or exact

    def _text(self, key: str) -> str:
        return " ".join(filter(None, (self.data.get(key + end) for end in ("", "-skip", "-remark"))))[:100]


def keys_in(data: Any) -> list[str]:
    """The items that a sent form says anything about, in its order."""
    matches = (KEY.match(name) for name, value in data.items() if value.strip())
    return list(dict.fromkeys(match[0] for match in matches if match))


def entry_key(user: User, asset: Asset, data: QueryDict | Any, photos: Sequence[Any]) -> str:
    """The same for each sending of one entry. A form that was changed and sent again is another entry."""
    fields = sorted((name, value) for name, value in data.items() if value and name not in _UNSIGNED)
    content = [user.pk, asset.pk, fields, [(photo.name, photo.size) for photo in photos]]
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()


def _add_history(answers: Sequence[Answer], when: plant_time.When) -> None:
    """Each answer is judged by the records before it. Those typed within one hour share one look at them."""
    by_hour: dict[int, list[tuple[datetime, Item]]] = defaultdict(list)
    for answer in answers:
        typed = answer.typed_at or when
        if plant_time.EARLIEST.year <= typed.year and not plant_time.is_future(typed):
            at = plant_time.instant(typed)
            by_hour[int(at.timestamp() // 3600)].append((at, answer.item))
    for timed in by_hour.values():
        add_history([item for _at, item in timed], before=min(at for at, _item in timed))


def _field_for(item: Item) -> forms.Field:
    if item.kind == "check":
        results = (Finding.Result.PASSED, Finding.Result.FAILED)
        return forms.ChoiceField(required=False, choices=[(result.value, result.label) for result in results])
    if item.kind == "defect":
        return forms.CharField(required=False, max_length=150)
    return ValuesField(many=item.takes_pieces)
