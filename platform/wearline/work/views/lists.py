import re
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, F, Q
from django.http import HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.models import Asset
from wearline.work.forms import OrderFilter
from wearline.work.models import OPEN, Plan, WorkOrder, WorkOrders
from wearline.work.permissions import RAISERS, REQUESTERS


@needs(Right.VIEW)
def work(request: Request) -> HttpResponse:
    """Opens on one's own work for a technician, and on all open work for everyone else."""
    user, visible = request.user, WorkOrder.objects.for_user(request.user)
    is_technician = user.may_somewhere(Right.RECORD) and not any(map(user.may_somewhere, RAISERS))
    views = {"mine": OPEN & Q(assignee=user), "open": OPEN, "closed": ~OPEN}
    view = request.GET.get("view", "")
    view = view if view in views else "mine" if is_technician else "open"
    form = OrderFilter(request.GET)
    form.is_valid()
    found = _filtered(visible.filter(views[view]), form.cleaned_data)
    counts = visible.open().aggregate(
        mine=Count("pk", filter=views["mine"]),
        overdue=Count("pk", filter=Q(due_date__lt=plant_time.today())),
        requested=Count("pk", filter=Q(status=WorkOrder.Status.REQUESTED)),
        planned=Count("pk", filter=Q(status=WorkOrder.Status.PLANNED)),
        in_progress=Count("pk", filter=Q(status=WorkOrder.Status.IN_PROGRESS)),
    )
    context = {
        "view": view,
        "form": form,
        "is_filtered": any(form.cleaned_data.values()),
        "counts": counts,
        "page": _page(request, found.order_by("-closed", "-closed_on") if view == "closed" else found.soonest_first()),
        "can_request": any(map(user.may_somewhere, REQUESTERS)),
    }
    return render(request, "work/orders.html", context)


@needs(Right.VIEW)
def asset_work(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    beneath = asset.and_beneath("asset__")
    plans = Plan.objects.filter(beneath).with_due().select_related("asset", "assignee").order_by(F("due"), "pk")
    orders = (
        WorkOrder.objects.filter(beneath)
        .alias(is_closed=~OPEN)
        .order_by("is_closed", "-closed", "-closed_on", "due_date", "pk")
    )
    context = {
        "asset": asset,
        "page": _page(request, orders),
        "plans": Paginator(plans, 20).page(1),
        "rulings": asset.rulings.select_related("change__by", "voided__by").order_by("-pk")[:20],
        "today": plant_time.today(),
        "can_request": any(request.user.may(right, asset.site_id) for right in REQUESTERS),
    }
    return render(request, "work/asset_work.html", context)


def _filtered(orders: WorkOrders, given: dict[str, Any]) -> WorkOrders:
    if words := given.get("q"):
        number = re.fullmatch(r"(?:WO-?)?(\d{1,15})", words, re.IGNORECASE)
        by_number = Q(pk=int(number[1])) if number else Q()
        by_number |= Q(outside_number__iexact=words)
        orders = orders.filter(Q(asset__in=Asset.objects.matching(words)) | Q(title__icontains=words) | by_number)
    if status := given.get("status"):
        orders = orders.filter(OPEN & Q(due_date__lt=plant_time.today()) if status == "overdue" else Q(status=status))
    return orders.filter(priority=given["priority"]) if given.get("priority") else orders


def _page(request: Request, orders: WorkOrders) -> Any:
    return Paginator(orders.select_related("asset", "assignee", "closed"), 50).get_page(request.GET.get("page"))
