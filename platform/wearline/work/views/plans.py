from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import F, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.models import Asset
from wearline.repairs.views.picking import pick_asset, search_words
from wearline.ui.forms import saving
from wearline.work.forms import PlanForm
from wearline.work.models import Plan
from wearline.work.plans import add_plan, update_plan


@needs(Right.VIEW)
def plans(request: Request) -> HttpResponse:
    found, words = Plan.objects.for_user(request.user).with_due(), search_words(request)
    if words:
        found = found.filter(Q(asset__in=Asset.objects.matching(words)) | Q(title__icontains=words))
    rows = found.select_related("asset", "assignee").order_by("-is_active", F("due").asc(nulls_last=True), "pk")
    page = Paginator(rows, 50).get_page(request.GET.get("page"))
    return render(request, "work/plans.html", {"view": "plans", "plans": page, "words": words})


@needs(Right.VIEW)
def show(request: Request, pk: int) -> HttpResponse:
    plan = Plan.objects.with_due().get_for(request.user, pk=pk)
    orders = plan.orders.select_related("asset", "assignee", "closed").order_by("-pk")
    page = Paginator(orders, 50).get_page(request.GET.get("page"))
    return render(request, "work/plan.html", {"plan": plan, "asset": plan.asset, "page": page})


@needs(Right.PLAN)
def pick(request: Request) -> HttpResponse:
    return pick_asset(request, _("Add a PM schedule"), "plan-new", Right.PLAN)


@needs(Right.PLAN)
def add(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, Right.PLAN, pk=pk)
    form = PlanForm(request, asset)
    if form.is_valid():
        with saving(request, form) as change:
            plan = add_plan(change, asset, **form.values())
        if not form.errors:
            return redirect(plan)
    return render(request, "work/plan_form.html", {"title": _("Add a PM schedule"), "form": form, "asset": asset})


@needs(Right.PLAN)
def edit(request: Request, pk: int) -> HttpResponse:
    plan = Plan.objects.get_for(request.user, Right.PLAN, pk=pk)
    form = PlanForm(request, plan.asset, plan)
    if form.is_valid():
        with saving(request, form) as change:
            update_plan(change, plan, **form.values())
        if not form.errors:
            messages.success(request, _("The PM schedule is saved. Orders already raised keep their wording."))
            return redirect(plan)
    context = {"title": _("Edit a PM schedule"), "form": form, "asset": plan.asset}
    return render(request, "work/plan_form.html", context | {"cancel": plan.get_absolute_url()})
