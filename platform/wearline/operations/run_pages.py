from typing import Any

from django.conf import settings
from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.notices.forms import ScheduleForm
from wearline.notices.models import Run, RunChange, Schedule
from wearline.plant.changes.writing import edits
from wearline.plant.models import Asset, Edit
from wearline.ui.forms import saving


@needs(Right.VIEW)
def runs(request: Request) -> HttpResponse:
    found = Run.objects.for_user(request.user).select_related("site").annotate(changed=Count("changes"))
    context = {
        "page": Paginator(found.order_by("-pk"), 50).get_page(request.GET.get("page")),
        "schedules": Schedule.objects.for_user(request.user).select_related("site"),
        "zone": settings.TIME_ZONE,
    }
    return render(request, "operations/runs.html", context)


@needs(Right.VIEW)
def run(request: Request, pk: int) -> HttpResponse:
    found = Run.objects.get_for(request.user, pk=pk)
    changes = RunChange.objects.for_user(request.user).filter(run=found).select_related("asset").order_by("pk")
    page = Paginator(changes, 100).get_page(request.GET.get("page"))
    return render(request, "operations/run.html", {"run": found, "page": page})


@needs(Right.ADMINISTER)
def schedule(request: Request) -> HttpResponse:
    form: Any = ScheduleForm(request.POST or None)
    form.fields["site"].queryset = Asset.objects.for_user(request.user, Right.ADMINISTER).sites()
    if form.is_valid():
        site = form.cleaned_data["site"]
        with saving(request, form) as change:
            before = Schedule.objects.filter(site=site).first() or Schedule()
            after, _is_new = Schedule.objects.update_or_create(site=site, defaults=form.cleaned_data)
            Edit.objects.bulk_create(edits(change, site.pk, {"reassessment": before}, {"reassessment": after}))
        return redirect("runs")
    context = {"title": _("When to reassess a site"), "form": form, "cancel": reverse("runs")}
    return render(request, "ui/form_page.html", context)
