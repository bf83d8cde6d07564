"""The dashboard's filter: a site or area, a part type and some months. It lives in the URL."""

from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import Q
from django.urls import reverse
from django.utils import formats
from django.utils.translation import gettext_lazy as _

from wearline.accounts.models import User
from wearline.core import plant_time
from wearline.plant.models import Asset
from wearline.registry.host import shared_host
from wearline.reliability.dashboard.entries import kept_months
from wearline.reliability.machines import Standing
from wearline.reliability.models import MonthlyTotals
from wearline.reliability.periods import first_day

USUAL_MONTHS = 12
_MOST_PLACES = 400


def month_name(month: int) -> str:
    return formats.date_format(first_day(month), "M Y")


def _month_key(month: int) -> str:
    return f"{first_day(month):%Y-%m}"


@dataclass(frozen=True)
class Scope:
    user: User
    within: Asset | None
    type: str
    months: range

    @property
    def before(self) -> range:
        """The period before, of the same length."""
        return range(self.months.start - len(self.months), self.months.start)

    def narrowing(self, through: str = "asset__") -> Q:
        typed = Q(**{f"{through}type": self.type}) if self.type else Q()
        return typed & (self.within.and_beneath(through) if self.within else Q())

    def link(self, page: str, months: range | None = None, **more: str) -> str:
        """To a list of the records behind a figure."""
        months = months or self.months
        query = {
            "within": self.within.tag if self.within else "",
            "type": self.type,
            "from": first_day(months.start).isoformat(),
            "to": first_day(months.stop).isoformat(),
        }
        return f"{reverse(page)}?{urlencode({name: value for name, value in query.items() if value} | more)}"


class ScopeForm(forms.Form):
    within = forms.ChoiceField(label=_("Site or area"), required=False)
    type = forms.ChoiceField(label=_("Part type"), required=False)
    first = forms.ChoiceField(label=_("From"))
    last = forms.ChoiceField(label=_("To the end of"))

    def __init__(self, query: dict[str, Any], user: User, within: Asset | None) -> None:
        self._user, self._within = user, within
        self._months = {_month_key(month): month for month in reversed(kept_months(plant_time.today()))}
        keys = list(self._months)
        last = query.get("last") or keys[0]
        first = query.get("first") or keys[min(len(keys), (keys.index(last) if last in keys else 0) + USUAL_MONTHS) - 1]
        super().__init__({"within": within and within.tag, "type": query.get("type"), "first": first, "last": last})
        fields: Any = self.fields
        fields["within"].choices = [("", _("All sites")), *_places(user, within)]
        types = sorted((one.name, one.id) for one in shared_host().catalogue.types.values())
        fields["type"].choices = [("", _("Whole machines")), *((key, name) for name, key in types)]
        fields["first"].choices = fields["last"].choices = [(key, month_name(at)) for key, at in self._months.items()]

    def scope(self) -> Scope | None:
        """None if the form is at fault."""
        if not self.is_valid():
            return None
        first, last = (self._months[self.cleaned_data[name]] for name in ("first", "last"))
        if last < first:
            self.add_error("last", _("The period must not end before it starts."))
            return None
        return Scope(self._user, self._within, self.cleaned_data["type"], range(first, last + 1))


def _places(user: User, within: Asset | None) -> list[tuple[str, str]]:
    """In the order of the tree. If there are too many, the sites and what lies next to or in the chosen place."""
    monthly_totals = MonthlyTotals.objects.for_user(user).filter(standing=Standing.PLACE).order_by("pk")
    rows = monthly_totals.values_list("asset", "asset__path", "asset__tag", "asset__name")
    found = list(rows[: _MOST_PLACES + 1])
    if len(found) > _MOST_PLACES:
        opened = [*within.ancestor_ids, within.pk] if within else []
        found = list(rows.filter(Q(asset__parent=None) | Q(asset__parent__in=opened))[:_MOST_PLACES])
    if within and within.pk not in (pk for pk, *_rest in found):
        found.append((within.pk, within.path, within.tag, within.name))
    names = {str(pk): name for pk, _path, _tag, name in found}
    lines = [
        ([names[step] for step in path.split("/") if step in names] + [name], tag) for _pk, path, tag, name in found
    ]
    return [(tag, "\N{EM SPACE}" * (len(line) - 1) + line[-1]) for line, tag in sorted(lines)]
