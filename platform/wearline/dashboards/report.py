"""The monthly report: how a month went, and what lies ahead as of today. It is laid out for A4."""

from datetime import date
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from wearline.accounts.access import Request, needs
from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.assessments.display.live import freshness
from wearline.core import plant_time
from wearline.outlook.briefing import briefing
from wearline.outlook.forms import SiteForm
from wearline.reliability.dashboard.panels import panels
from wearline.reliability.dashboard.scope import Scope
from wearline.reliability.periods import first_day, month_of

MONTHS_OFFERED = 36


class ReportForm(SiteForm):
    month = forms.TypedChoiceField(label=_("Month"), coerce=lambda text: date.fromisoformat(f"{text}-01"))

    def __init__(self, query: Any, user: User) -> None:
        """Of the last whole month, unless another is asked for."""
        firsts = [first_day(month_of(plant_time.today()) - back) for back in range(MONTHS_OFFERED)]
        super().__init__({"site": query.get("site"), "month": query.get("month") or f"{firsts[1]:%Y-%m}"}, user)
        field: Any = self.fields["month"]
        field.choices = [(f"{day:%Y-%m}", date_format(day, "F Y")) for day in firsts]


@needs(Right.VIEW)
def report(request: Request) -> HttpResponse:
    form = ReportForm(request.GET, request.user)
    if not form.is_valid():
        return render(request, "dashboards/report.html", {"form": form}, status=400)
    site, month = form.cleaned_data["site"], month_of(form.cleaned_data["month"])
    context = {
        "form": form,
        "site": site,
        "month": first_day(month),
        "today": plant_time.today(),
        "is_unfinished": month == month_of(plant_time.today()),
        "past": panels(Scope(request.user, site, "", range(month, month + 1))),
        "freshness": freshness(request),
    }
    return render(request, "dashboards/report.html", context | briefing(request.user, site))
