"""The Reliability dashboard, and the lists of records behind its figures."""

from datetime import timedelta
from typing import Any

from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.display.live import freshness
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.plant.models import Asset
from wearline.reliability.dashboard.panels import panels
from wearline.reliability.dashboard.scope import ScopeForm
from wearline.reliability.forms import PeriodForm
from wearline.reliability.indicators import rows_of
from wearline.reliability.machines import Standing
from wearline.reliability.models import MonthlyTotals
from wearline.reliability.observations import observe
from wearline.reliability.periods import time_at
from wearline.reliability.views.indicators import named_asset
from wearline.repairs.models import Repair
from wearline.work.models import WorkOrder

PER_PAGE = 50
_AND_ABOVE = ("asset__", "asset__parent__", "asset__parent__parent__", "asset__parent__parent__parent__")


class Selection(PeriodForm):
    """What a link from a figure says of its records."""

    type = forms.CharField(label=_("Part type"), required=False)
    model = forms.CharField(label=_("Model"), required=False)
    kind = forms.ChoiceField(label=_("Kind"), required=False, choices=Repair.Kind.choices)
    mode = forms.CharField(label=_("Failure mode"), required=False)
    no_mode = forms.BooleanField(label=_("No mode recorded"), required=False)
    alone = forms.BooleanField(label=_("Logged on the place itself"), required=False)
    status = forms.ChoiceField(label=_("Status"), required=False, choices=Status.choices)
    criticality = forms.ChoiceField(
        label=_("Criticality"), required=False, choices=[*Asset.Criticality.choices, ("none", _("Not rated"))]
    )
    overdue = forms.BooleanField(label=_("Overdue"), required=False)

    def __init__(self, request: Request) -> None:
        super().__init__(request.GET)
        self._request, self.within = request, named_asset(request)
        self.span = self.period(plant_time.today() - timedelta(days=365))
        self.wanted = self.cleaned_data

    def narrowing(self, through: str = "asset__") -> Q:
        return self.within.and_beneath(through) if self.within else Q()

    def typed(self) -> Q:
        return Q(asset__type=self.wanted["type"]) if self.wanted.get("type") else Q()

    def page(self, rows: QuerySet[Any]) -> "Page[Any]":
        return Paginator(rows.none() if self.errors else rows, PER_PAGE).get_page(self._request.GET.get("page"))

    def described(self) -> list[str]:
        said = [self.within.name] if self.within else []
        for name, field in self.declared_fields.items():
            if value := self.wanted.get(name):
                label = dict(getattr(field, "choices", ())).get(value, value)
                said.append(str(field.label) if value is True else f"{field.label}: {label}")
        return said

    def respond(self, template: str, page: "Page[Any]", **more: Any) -> HttpResponse:
        context = {"selection": self, "page": page, **more}
        if self.span:
            context |= {"first": plant_time.day_at(self.span.start), "last": plant_time.day_at(self.span.end - 1)}
        return render(self._request, f"reliability/{template}.html", context)


@needs(Right.VIEW)
def dashboard(request: Request) -> HttpResponse:
    within = named_asset(request)
    if (
        within
        and within.parent_id
        and MonthlyTotals.objects.filter(pk=within.pk).exclude(standing=Standing.PLACE).exists()
    ):
        return redirect("asset-reliability", within.pk)
    form = ScopeForm(request.GET.dict(), request.user, within)
    scope = form.scope()
    context = {"form": form, "scope": scope, "freshness": freshness(request)}
    return render(request, "reliability/dashboard.html", context | (panels(scope) if scope else {}))


@needs(Right.VIEW)
def repairs(request: Request) -> HttpResponse:
    selection = Selection(request)
    wanted, found = selection.wanted, Repair.objects.for_user(request.user).live().filter(selection.narrowing())
    if selection.span:
        found = found.filter(start__gte=time_at(selection.span.start), start__lt=time_at(selection.span.end))
    for name in ("type", "model"):
        if wanted.get(name):  # A part's or a machine's figures include the repairs beneath it.
            found = found.filter(Q(*((step + name, wanted[name]) for step in _AND_ABOVE), _connector=Q.OR))
    if wanted.get("kind"):
        found = found.filter(kind=wanted["kind"])
    if wanted.get("mode") or wanted.get("no_mode"):
        found = found.filter(failure_mode=wanted.get("mode", ""))
    if wanted.get("alone"):
        found = found.filter(asset=selection.within)
    return selection.respond("repairs", selection.page(found.select_related("asset").order_by("-start", "-pk")))


@needs(Right.VIEW)
def machines(request: Request) -> HttpResponse:
    selection = Selection(request)
    part_type = selection.wanted.get("type")
    counted = Q(type=part_type) if part_type else Q(monthly_totals__standing=Standing.MACHINE)
    page = selection.page(Asset.objects.for_user(request.user).filter(counted, selection.narrowing("")))
    assets = list(page)
    rows = rows_of(observe(assets, selection.span), selection.span) if selection.span else []
    return selection.respond("machines", page, rows=list(zip(assets, rows, strict=True)))


@needs(Right.VIEW)
def parts(request: Request) -> HttpResponse:
    selection = Selection(request)
    wanted, found = selection.wanted, Assessment.objects.for_user(request.user).current()
    found = found.filter(selection.narrowing(), selection.typed())
    if wanted.get("status"):
        found = found.filter(status=wanted["status"])
    if wanted.get("criticality"):
        found = found.filter(asset__monthly_totals__criticality=wanted["criticality"].replace("none", ""))
    found = found.worst_first()
    if wanted.get("overdue"):
        found = found.filter(next_inspection__lt=plant_time.today()).order_by("next_inspection", "asset_id")
    return selection.respond("parts", selection.page(found.select_related("asset").defer("answer_json", "warnings")))


@needs(Right.VIEW)
def backlog(request: Request) -> HttpResponse:
    selection = Selection(request)
    orders = WorkOrder.objects.for_user(request.user).open().filter(selection.narrowing(), selection.typed())
    if selection.wanted.get("overdue"):
        orders = orders.filter(due_date__lt=plant_time.today())
    return selection.respond("backlog", selection.page(orders.soonest_first().select_related("asset")))
