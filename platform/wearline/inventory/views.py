from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce, Greatest
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.inventory.forms import NewSpareForm, SpareForm, StockMoveForm
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.repairs import stock
from wearline.repairs.models import Repair, Spare, StockMove
from wearline.repairs.views.picking import on_sites_with, search_words
from wearline.ui.forms import saving
from wearline.ui.stale_forms import edits_of, is_gone


@needs(Right.VIEW)
def spares(request: Request) -> HttpResponse:
    words, short = search_words(request), Greatest(Coalesce("needed", 0), "falling_due") - F("on_hand")
    visible = Spare.objects.for_user(request.user).alias(short=Greatest(short, 0))
    found = visible.filter(model__icontains=words).select_related("site").order_by("-short", "model", "pk")
    context = {
        "page": Paginator(found, 50).get_page(request.GET.get("page")),
        "words": words,
        "short_count": visible.filter(short__gt=0).count(),
        "unknown_count": visible.filter(needed=None).count(),
        "can_add": any(map(request.user.may_somewhere, stock.KEEPERS)),
    }
    return render(request, "inventory/spares.html", context)


@needs(Right.VIEW)
def spare(request: Request, pk: int) -> HttpResponse:
    found, form = Spare.objects.get_for(request.user, pk=pk), StockMoveForm(request.POST or None)
    if form.is_valid():
        with saving(request, form) as change:
            stock.book(change, found, **form.cleaned_data)
        if not form.errors:
            return redirect(found)
    repair = Repair.objects.for_user(request.user).live().filter(job=OuterRef("job"))
    moves = (
        stock.moves_that_hold()
        .filter(spare=found)
        .annotate(repair_id=Subquery(repair.values("pk")[:1]), tag=Subquery(repair.values("asset__tag")[:1]))
    )
    context = {
        "spare": found,
        "form": form,
        "page": Paginator(moves.select_related("change__by").order_by("-at", "-pk"), 50).get_page(
            request.GET.get("page")
        ),
        "can_edit": _may(request, found, stock.KEEPERS),
        "can_book": _may(request, found, stock.HANDLERS),
    }
    return render(request, "inventory/spare.html", context)


@needs(*stock.KEEPERS)
def add_spare(request: Request) -> HttpResponse:
    form, assets = NewSpareForm(request.POST or None), Asset.objects.filter(on_sites_with(request, *stock.KEEPERS))
    site_field: Any = form.fields["site"]
    site_field.queryset = assets.sites()
    if form.is_valid():
        site, model = form.cleaned_data["site"], form.cleaned_data["model"]
        if site.spares.filter(model=model).exists():
            form.add_error("model", _("This site already keeps that spare."))
        else:
            with saving(request, form) as change:
                added = _save(change, site, model, form)
                stock.book(change, added, StockMove.Kind.COUNT, form.cleaned_data["quantity"])
        if not form.errors:
            return redirect(added)
    models = assets.exclude(model="").order_by("model").values_list("model", flat=True).distinct()[:500]
    return render(request, "inventory/spare_form.html", {"title": _("Add a spare"), "form": form, "models": models})


@needs(*stock.KEEPERS)
def edit_spare(request: Request, pk: int) -> HttpResponse:
    found = Spare.objects.get_for(request.user, pk=pk)
    if not _may(request, found, stock.KEEPERS):
        raise PermissionDenied
    form = SpareForm(request.POST or None, initial=vars(found) | {"confidence": found.percent})
    form.history = edits_of(found.site_id, subject=stock.audit_subject(found.model))
    if form.is_valid():
        with saving(request, form) as change:
            _save(change, found.site, found.model, form)
        if not form.errors:
            return redirect(found)
    context = {"title": found.model, "form": form, "cancel": found.get_absolute_url()}
    return render(request, "ui/form_page.html", context)


@needs(*stock.HANDLERS)
@require_POST
def void_move(request: Request, pk: int) -> HttpResponse:
    move = StockMove.objects.exclude(kind=StockMove.Kind.ISSUE).get_for(request.user, pk=pk)
    if is_gone(request, move):
        return redirect(move.spare)
    with changing(request.user, Change.Source.FORM) as change:
        stock.void_move(change, move)
    return redirect(move.spare)


def _may(request: Request, found: Spare, rights: tuple[Right, ...]) -> bool:
    return any(request.user.may(right, found.site_id) for right in rights)


def _save(change: Change, site: Asset, model: str, form: SpareForm) -> Spare:
    given = form.cleaned_data
    confidence = round(given["confidence"] / 100, 6)
    details = {name: given[name] for name in Spare.DETAILS} | {"confidence": confidence}
    return stock.save_spare(change, site, model, **details)
