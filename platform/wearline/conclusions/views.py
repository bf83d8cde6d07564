from datetime import timedelta
from typing import Any

from django.core.paginator import Paginator
from django.db.models import F, Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.conclusions import drafting, signing
from wearline.conclusions.forms import SignatureForm, StatementForm, WithdrawalForm
from wearline.conclusions.models import EXPIRY_WARNING_DAYS, Conclusion
from wearline.core import plant_time
from wearline.plant.changes.writing import Rejected
from wearline.plant.models import Asset
from wearline.ui.forms import saving, show_faults
from wearline.ui.stale_forms import is_gone


@needs(Right.VIEW)
def conclusions(request: Request) -> HttpResponse:
    visible, show = Conclusion.objects.for_user(request.user).brief(), request.GET.get("show", "")
    soon = plant_time.today() + timedelta(days=EXPIRY_WARNING_DAYS)
    needy = visible.standing().filter(Q(valid_until=None) | Q(valid_until__lte=soon) | ~Q(contradicted_on=None))
    if show == "all":
        found = visible.order_by("-pk")
    else:
        order = F("contradicted_on").asc(nulls_last=True), F("valid_until").asc(nulls_first=True), "pk"
        found = visible.standing().order_by(*order)
    context = {"page": Paginator(found, 50).get_page(request.GET.get("page")), "needy": needy.count(), "show": show}
    return render(request, "conclusions/list.html", context | {"warning_days": EXPIRY_WARNING_DAYS})


@needs(Right.VIEW)
def asset_conclusions(request: Request, pk: int) -> HttpResponse:
    """Its own, those of what it holds, and those of the machines that it is part of."""
    asset = Asset.objects.get_for(request.user, pk=pk)
    related = asset.and_beneath("asset__") | Q(asset__in=asset.ancestor_ids)
    found = Conclusion.objects.for_user(request.user).brief().filter(related).order_by("-pk")
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    return render(request, "conclusions/asset.html", {"asset": asset, "page": page})


@needs(Right.VIEW)
def conclusion(request: Request, pk: int) -> HttpResponse:
    found = Conclusion.objects.get_for(request.user, pk=pk)
    context = {"conclusion": found, "asset": found.asset, "document": found.document}
    return render(request, "conclusions/conclusion.html", context)


@needs(Right.VIEW)
def record(request: Request, pk: int) -> HttpResponse:
    """The very bytes whose SHA-256 the document prints."""
    found = Conclusion.objects.get_for(request.user, pk=pk)
    name = f"conclusion-{slugify(found.number.replace('/', '-'), allow_unicode=True)}.json"
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(found.document_json, "application/json", headers=headers)


@needs(Right.ENGINEER)
def draft(request: Request, pk: int) -> HttpResponse:
    """The engineer's statement, then the whole document to read and sign. Only signing stores anything."""
    asset = Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    case = drafting.Case(asset)
    form = StatementForm(case, request.POST or None)
    signature = SignatureForm(request.user, request.POST if "sign" in request.POST else None)
    context: dict[str, Any] = {"asset": asset, "case": case, "form": form, "signature": signature}
    if form.is_valid() and "back" not in request.POST:
        if signature.is_valid():
            with saving(request, signature) as change:
                signed = signing.sign(change, asset, form.statement, signature.signature, _seen(request))
            if not signature.errors:
                return redirect(signed)
        try:
            shown = drafting.draft(case, form.statement)
        except Rejected as rejected:
            show_faults(form, [fault for fault in rejected.faults if fault.field != "asset" or not case.obstacles()])
        else:
            return render(request, "conclusions/review.html", context | {"document": shown.document, "draft": shown})
    return render(request, "conclusions/statement.html", context | {"obstacles": case.obstacles()})


@needs(Right.ENGINEER)
def withdraw(request: Request, pk: int) -> HttpResponse:
    found = Conclusion.objects.brief().get_for(request.user, Right.ENGINEER, pk=pk)
    if is_gone(request, found):
        return redirect(found)
    form = WithdrawalForm(request.POST or None)
    if form.is_valid():
        with saving(request, form) as change:
            signing.withdraw(change, found)
    if form.is_bound and not form.errors:
        return redirect(found)
    context = {
        "title": _("Withdraw report %(number)s") % {"number": found.number},
        "lead": _(
            "It stays on record, marked as withdrawn. This cannot be undone, and no earlier one takes its place."
        ),
        "submit": _("Withdraw it"),
        "cancel": found.get_absolute_url(),
    }
    return render(request, "ui/form_page.html", context | {"form": form, "asset": found.asset})


def _seen(request: Request) -> str:
    return "".join(filter(str.isalnum, request.POST.get("seen", "")[:64]))
