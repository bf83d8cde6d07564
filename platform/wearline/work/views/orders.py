from typing import Any

import segno
from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.display.sentences import answer_sentence
from wearline.assessments.models import Assessment
from wearline.plant.changes.writing import Rejected, changing
from wearline.plant.models import Asset, Change
from wearline.repairs.views.picking import pick_asset
from wearline.sdk._text import besides
from wearline.ui.forms import saving, show_warnings
from wearline.ui.stale_forms import has_typing_to_keep, is_guarded, signed, takes_own_lock
from wearline.work import orders, permissions
from wearline.work.forecasts import quoted
from wearline.work.forms import CancelForm, CloseForm, OrderForm, ProgressForm, RequestForm
from wearline.work.models import WorkOrder
from wearline.work.permissions import RAISERS, REQUESTERS


@needs(Right.VIEW)
@takes_own_lock
def show(request: Request, pk: int) -> HttpResponse:
    order = _as_it_stands(request, pk)
    if request.POST and not order.is_open and is_guarded(request):
        messages.warning(request, _too_late(order))
        return redirect(order)
    form = ProgressForm(request, order)
    if form.is_valid():
        with saving(request, form) as change:
            orders.update_order(change, order, status=WorkOrder.Status.IN_PROGRESS, **form.cleaned_data)
        if not form.errors:
            return redirect("order-close", pk) if "close" in request.POST else redirect(order)
    context = {
        "form": form,
        "can_work": order.is_open and permissions.may_work(request.user, order),
        "can_shape": order.is_open and permissions.may_shape(request.user, order),
        "can_plan": permissions.may_plan(request.user, order),
        "follow_up": _follow_up(order),
        "is_stranded": order.is_open and order.assignee and not order.assignee.may(Right.RECORD, order.asset.site_id),
    }
    return render(request, "work/order.html", _facts(order) | context)


@needs(Right.VIEW)
def card(request: Request, pk: int) -> HttpResponse:
    order = WorkOrder.objects.get_for(request.user, pk=pk)
    path = order.get_absolute_url()
    link = settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
    code = segno.make(link, micro=False).svg_inline(scale=3, light="#fff", title=order.number)
    return render(request, "work/card.html", _facts(order) | {"code": code})


@needs(*REQUESTERS)
def pick(request: Request) -> HttpResponse:
    return pick_asset(request, _("Request work"), "order-new", *REQUESTERS)


@needs(*REQUESTERS)
def add(request: Request, pk: int) -> HttpResponse:
    asset, form = Asset.objects.get_for(request.user, pk=pk), RequestForm(request.POST or None)
    if not any(request.user.may(right, asset.site_id) for right in REQUESTERS):
        raise PermissionDenied
    if form.is_valid():
        with saving(request, form) as change:
            order = orders.request_work(change, asset, **form.cleaned_data)
        if not form.errors:
            return redirect(order)
    context = {"title": _("Request work"), "form": form, "asset": asset, "submit": _("Send the request")}
    return render(request, "ui/form_page.html", context)


@needs(*RAISERS)
@require_POST
def raise_for_forecast(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    try:
        with changing(request.user, Change.Source.FORM) as change:
            return redirect(orders.order_for_forecast(change, asset))
    except Rejected as rejected:
        show_warnings(request, rejected.faults)
        return redirect(asset)


@needs(*REQUESTERS)
@takes_own_lock
def edit(request: Request, pk: int) -> HttpResponse:
    order = _as_it_stands(request, pk)
    if not permissions.may_shape(request.user, order):
        if is_guarded(request):
            messages.warning(request, " ".join([_too_late(order), *OrderForm(request, order).left_out()]))
            return redirect(order)
        raise PermissionDenied
    form = OrderForm(request, order)
    if is_guarded(request) and not order.is_open:
        form.add_error(None, _too_late(order))
    if form.is_valid():
        with saving(request, form) as change:
            orders.update_order(change, order, **form.values())
        if not form.errors:
            return redirect(order)
    return render(request, "work/order_form.html", _form_page(order, _("Edit %(number)s"), form))


@needs(*REQUESTERS)
@takes_own_lock
def close(request: Request, pk: int) -> HttpResponse:
    order = _as_it_stands(request, pk)
    if not permissions.may_work(request.user, order):
        raise PermissionDenied
    if not order.is_open and not has_typing_to_keep(request, order.closed):
        messages.info(request, _("%(number)s is already closed.") % {"number": order.number})
        return redirect(order)
    form = CloseForm(request, order)
    if not order.is_open:
        form.add_error(None, _too_late(order))
    if form.is_valid():
        with saving(request, form) as change:
            job = form.job()
            asks = orders.needs_reading(order, job.row.action) and not job.retires
            _closed, warnings = orders.close_order(change, order, job, form.cleaned_data["labour_hours"])
        if not form.errors:
            show_warnings(request, warnings)
            if asks and request.user.may(Right.RECORD, order.asset.site_id):
                return redirect("inspect", order.asset_id)
            return redirect(order)
    context = _form_page(order, _("Close %(number)s"), form) | {"submit": _("Close and log the repair")}
    return render(request, "work/close.html", context | {"needs_reading": orders.needs_reading(order, "")})


@needs(*REQUESTERS)
def cancel(request: Request, pk: int) -> HttpResponse:
    order, form = WorkOrder.objects.get_for(request.user, pk=pk), CancelForm(request.POST or None)
    if not order.is_open:
        messages.info(request, _("%(number)s is already closed.") % {"number": order.number})
        return redirect(order)
    if not permissions.may_shape(request.user, order):
        raise PermissionDenied
    if form.is_valid():
        with saving(request, form) as change:
            orders.cancel_order(change, order)
        if not form.errors:
            return redirect(order)
    title = _("Cancel %(number)s") % {"number": order.number}
    context = {"title": title, "lead": order.title, "submit": _("Cancel the order"), "form": form, "order": order}
    return render(request, "work/cancel.html", context)


def _as_it_stands(request: Request, pk: int) -> WorkOrder:
    order = WorkOrder.objects.get_for(request.user, pk=pk)
    return orders.locked(order) if is_guarded(request) else order


def _follow_up(order: WorkOrder) -> WorkOrder | None:
    """The open order for the same alarm, which this one's job did not clear."""
    if order.is_open or order.life_id is None:
        return None
    return order.asset.orders.open().filter(origin=order.origin, life_id=order.life_id, lapse="").first()


def _too_late(order: WorkOrder) -> str:
    given = {"number": order.number, "status": order.get_status_display().lower()}
    if order.closed is None:
        return _("Nothing was saved: %(number)s is now %(status)s, so only a planner can change it.") % given
    words = _("Nothing was saved: %(number)s is already closed. It was marked %(status)s by %(who)s on %(when)s.")
    return words % (given | signed(order.closed))


def _form_page(order: WorkOrder, title: str, form: Any) -> dict[str, Any]:
    return {
        "title": title % {"number": order.number},
        "lead": order.title,
        "form": form,
        "asset": order.asset,
        "cancel": order.get_absolute_url(),
    }


def _facts(order: WorkOrder) -> dict[str, Any]:
    """An open forecast order shows the forecast as it now stands."""
    is_live = order.is_open and order.origin == WorkOrder.Origin.FORECAST
    assessment = Assessment.objects.current().filter(asset=order.asset_id).first() if is_live else None
    ends = assessment.due_date if assessment else None
    return {
        "order": order,
        "asset": order.asset,
        "steps": [(step, place in order.steps_done) for place, step in enumerate(order.step_list)],
        "assessment": assessment,
        "details": besides(order.details, quoted(assessment)) if assessment else order.details,
        "sentence": answer_sentence(assessment) if assessment else "",
        "is_too_late": bool(ends and order.due_date and order.due_date != order.computed_due and order.due_date > ends),
    }
