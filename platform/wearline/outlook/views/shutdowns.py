"""Listing and editing shutdowns, and filling one with work."""

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Case, Count, F, Q, When
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.outlook.curves import day_number
from wearline.outlook.forms import OrdersForm, ShutdownForm
from wearline.outlook.models import OutlookRow
from wearline.outlook.shutdowns import PLANNERS, audit_subject, order_for_shutdown, remove_shutdown, save_shutdown
from wearline.plant.models import Shutdown
from wearline.ui.forms import saving
from wearline.ui.stale_forms import edits_of
from wearline.work.models import WorkOrder


@needs(Right.VIEW)
def shutdowns(request: Request) -> HttpResponse:
    today = plant_time.today()
    coming_first = Case(When(ends__gte=today, then="starts")).asc(nulls_last=True), F("starts").desc(), "pk"
    jobs = Count("orders", filter=~Q(orders__status=WorkOrder.Status.CANCELLED))
    rows = Shutdown.objects.for_user(request.user).select_related("site").annotate(jobs=jobs).order_by(*coming_first)
    page = Paginator(rows, 50).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(one, _may_edit(request, one)) for one in page],
        "today": today,
        "may_add": any(map(request.user.may_somewhere, PLANNERS)),
    }
    return render(request, "outlook/shutdowns.html", context)


@needs(Right.VIEW)
def work(request: Request, pk: int) -> HttpResponse:
    shutdown = Shutdown.objects.select_related("site").get_for(request.user, pk=pk)
    orders = WorkOrder.objects.for_user(request.user).filter(shutdown=shutdown)
    orders = orders.exclude(status=WorkOrder.Status.CANCELLED).select_related("asset", "assignee")
    context = {
        "shutdown": shutdown,
        "page": Paginator(orders.order_by("asset__tag", "pk"), 200).get_page(request.GET.get("page")),
        "done": orders.filter(status=WorkOrder.Status.DONE).count(),
        "is_coming": shutdown.ends >= plant_time.today(),
        "may_edit": _may_edit(request, shutdown),
    }
    return render(request, "outlook/shutdown_work.html", context)


@needs(*PLANNERS)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    shutdown = None if pk is None else _editable(request, pk)
    initial = vars(shutdown) | {"site": shutdown.site} if shutdown else {}
    form = ShutdownForm(request.POST if request.method == "POST" else None, request.user, initial=initial)
    form.fields["site"].disabled = shutdown is not None
    form.history = edits_of(shutdown.site_id, subject=audit_subject(shutdown.name)) if shutdown else None
    if form.is_valid():
        with saving(request, form) as change:
            saved = save_shutdown(change, **form.cleaned_data, shutdown=shutdown)
        if not form.errors:
            return redirect(_outlook_at(saved) if saved.ends >= plant_time.today() else "shutdowns")
    context = {
        "title": _("Edit the shutdown") if shutdown else _("Add a shutdown"),
        "lead": _("Work that is due on its first day moves with it.") if shutdown else "",
        "form": form,
        "shutdown": shutdown,
        "cancel": reverse("shutdowns"),
    }
    return render(request, "outlook/shutdown_form.html", context)


@needs(*PLANNERS)
def remove(request: Request, pk: int) -> HttpResponse:
    shutdown, form = _editable(request, pk), forms.Form(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with saving(request, form) as change:
            remove_shutdown(change, shutdown)
        if not form.errors:
            return redirect("shutdowns")
    context = {
        "title": _("Remove “%(name)s”?") % {"name": shutdown.name},
        "lead": _("Its open work orders stay, and go back to their own due dates."),
        "form": form,
        "submit": _("Remove"),
        "cancel": reverse("shutdowns"),
    }
    return render(request, "ui/form_page.html", context)


@needs(*PLANNERS)
@require_POST
def add_orders(request: Request, pk: int) -> HttpResponse:
    shutdown = _editable(request, pk)
    form = OrdersForm(request.POST, shutdown.site)
    if form.is_valid():
        with saving(request, form) as change:
            orders = order_for_shutdown(change, shutdown, form.cleaned_data["parts"])
        if not form.errors:
            _tell_of(request, shutdown, orders)
    for errors in form.errors.values():
        messages.error(request, " ".join(map(str, errors)))
    return redirect(f"{reverse('outlook')}?{request.GET.urlencode()}" if request.GET else _outlook_at(shutdown))


def _tell_of(request: Request, shutdown: Shutdown, orders: list[WorkOrder]) -> None:
    done = ngettext("%(count)s work order is in “%(name)s”.", "%(count)s work orders are in “%(name)s”.", len(orders))
    messages.success(request, done % {"count": len(orders), "name": shutdown.name})
    late = OutlookRow.objects.filter(pk__in=[one.asset_id for one in orders], act_by__lt=day_number(shutdown.starts))
    if shutdown.starts > plant_time.today() and (tags := sorted(late.values_list("asset__tag", flat=True))):
        message = _("These fall due before the shutdown, and may not last until then: %(tags)s.")
        messages.warning(request, message % {"tags": ", ".join(tags)})


def _outlook_at(shutdown: Shutdown) -> str:
    return f"{reverse('outlook')}?shutdown={shutdown.pk}"


def _may_edit(request: Request, shutdown: Shutdown) -> bool:
    return any(request.user.may(right, shutdown.site_id) for right in PLANNERS)


def _editable(request: Request, pk: int) -> Shutdown:
    shutdown = Shutdown.objects.get_for(request.user, pk=pk)
    if not _may_edit(request, shutdown):
        raise PermissionDenied
    return shutdown
