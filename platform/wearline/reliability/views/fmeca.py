"""The FMECA table of an asset's model, on its site."""

from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.changes.writing import is_storable
from wearline.plant.models import Asset, Edit
from wearline.registry.process import PluginError
from wearline.reliability import fmeca
from wearline.reliability.fleet import MOST_POSITIONS, Fleet, positions_of
from wearline.reliability.forms import PeriodForm
from wearline.reliability.logs import log_of
from wearline.reliability.models import Rating
from wearline.reliability.views.indicators import first_day, period_context
from wearline.ui.forms import NumberField, saving
from wearline.ui.stale_forms import EditForm, Replaced, edits_of


class RatingForm(EditForm):
    mode = forms.CharField(label=_("Failure mode"), max_length=100, help_text=_("As the repair log spells it."))
    effect = forms.CharField(label=_("Its effect"), required=False, max_length=300)
    severity = forms.IntegerField(
        label=_("Severity"),
        min_value=1,
        max_value=10,
        help_text=_("1 is hardly noticed, 7 stops production, and 10 endangers people."),
    )
    effect_probability = NumberField(
        label=_("Chance of that effect"), min_value=0, max_value=1, initial=1.0, help_text=_("From 0 to 1.")
    )
    detection = forms.IntegerField(
        label=_("Detection"),
        required=False,
        min_value=1,
        max_value=10,
        help_text=_("1 is sure to be caught in time, and 10 gives no warning."),
    )
    countermeasure = forms.CharField(label=_("What is done about it"), required=False, max_length=300)

    def __init__(self, data: Any, example: Asset, mode: str) -> None:
        self._example = example
        self.stored = self._rating(mode)
        super().__init__(data, initial={"mode": mode, **(self.stored or {})})
        self.fields["mode"].disabled = bool(mode)
        self.history = self._edits(mode)

    def replaced(self) -> Replaced | None:
        """Somebody may have rated the mode that is typed here."""
        mode = self.cleaned_data["mode"]
        if self.fields["mode"].disabled or not (stored := self._rating(mode)):
            return None
        if stored.items() <= self.cleaned_data.items():
            return None
        words = (f"{self.fields[name].label}: {value}" for name, value in stored.items() if value not in (None, ""))
        return Replaced.by_last(self._edits(mode), "; ".join(words))

    def _rating(self, mode: str) -> dict[str, Any] | None:
        ratings = Rating.objects.filter(site=self._example.site_id, model=self._example.model, mode=mode)
        return next((dict(one) for one in ratings.values(*fmeca.JUDGED)), None)

    def _edits(self, mode: str) -> QuerySet[Edit]:
        return edits_of(self._example.site_id, subject=fmeca.audit_subject(self._example, mode))


def _example(request: Request, pk: int, right: Right) -> Asset:
    asset = Asset.objects.get_for(request.user, right, pk=pk)
    if not asset.model:
        raise Http404
    return asset


@needs(Right.VIEW)
def table(request: Request, pk: int) -> HttpResponse:
    example, form = _example(request, pk, Right.VIEW), PeriodForm(request.GET)
    found = positions_of(request.user, example.model).filter(site=example.site_id)
    positions = list(found[: MOST_POSITIONS + 1])
    context = {"example": example, "form": form, "positions": len(positions), "horizon_h": fmeca.HORIZON_H}
    if len(positions) > MOST_POSITIONS:
        context["most_positions"] = MOST_POSITIONS
    elif period := form.period(first_day(found)):
        log = log_of(Fleet(positions, example.model, period).observations(), period)
        ratings = Rating.objects.for_user(request.user).filter(site=example.site_id, model=example.model)
        try:
            context |= {"rows": fmeca.rows_of(log, list(ratings.order_by("mode"))), "log": log, **period_context(log)}
        except PluginError as error:
            context["problem"] = error.args[0]
    return render(request, "reliability/fmeca.html", context)


@needs(Right.ENGINEER)
def rate(request: Request, pk: int) -> HttpResponse:
    example, mode = _example(request, pk, Right.ENGINEER), request.GET.get("mode", "")
    form = RatingForm(request.POST or None, example, mode if is_storable(mode) else "")
    if form.is_valid():
        judged = None if "withdraw" in request.POST else {name: form.cleaned_data[name] for name in fmeca.JUDGED}
        with saving(request, form) as change:
            fmeca.rate(change, example, form.cleaned_data["mode"], judged)
            return redirect("fmeca", pk)
    context = {"title": _("Rate a failure mode"), "lead": example.model, "form": form, "is_rated": bool(form.stored)}
    return render(request, "reliability/rating.html", context | {"cancel": reverse("fmeca", args=[pk])})
