"""Showing and taking the inspection form, of an asset or of a round. The phone's queue asks for answers in JSON."""

from collections.abc import Callable

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.attachments import MAX_BYTES
from wearline.plant.models import Asset
from wearline.rounds.answers import Visit
from wearline.rounds.defects import DEFECTS, open_requests
from wearline.rounds.inspection_form import MAX_ITEMS, MAX_PHOTOS, InspectionForm, entry_key, keys_in
from wearline.rounds.items import INCH, add_history, defect_item, items_named, system_of
from wearline.rounds.layout import Line, groups_of, query_words
from wearline.rounds.models import Inspection, Round, Skip
from wearline.rounds.recording import record_inspection
from wearline.rounds.sheets import Sheet, asset_sheet, round_sheet
from wearline.rounds.views.labels import scan_path
from wearline.rounds.views.offline import phone_time, render_for_phone
from wearline.ui.forms import saving


@needs(Right.RECORD)
def inspect(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, Right.RECORD, pk=pk)
    return _form_page(request, asset, None, lambda: asset_sheet(asset, request.GET.get("page")))


@needs(Right.RECORD)
def walk(request: Request, pk: int) -> HttpResponse:
    round = Round.objects.get_for(request.user, Right.RECORD, pk=pk)
    return _form_page(request, round.asset, round, lambda: round_sheet(round))


def _form_page(request: Request, asset: Asset, round: Round | None, sheet: Callable[[], Sheet]) -> HttpResponse:
    if request.method != "POST":
        return _show(request, sheet, None)
    is_queued = request.headers.get("Accept") == "application/json"
    keys = keys_in(request.POST)
    if len(keys) > MAX_ITEMS:
        raise BadRequest
    named = items_named(request.user, asset.site_id, keys)
    form = InspectionForm([named[key] for key in keys if key in named], request.POST, request.FILES)
    if request.POST.get("author", str(request.user.pk)) != str(request.user.pk):
        # Somebody else has signed in since it was typed. The phone, or the form, keeps it for its author.
        form.add_error(None, _("This was typed under another name. It can be saved once that person has signed in."))
        return JsonResponse({"waits": True}, status=409) if is_queued else _show(request, sheet, form)
    key = entry_key(request.user, asset, request.POST, request.FILES.getlist("photos"))
    inspection = Inspection.objects.filter(key=key).first() or _store(request, form, asset, round)
    if inspection is None:
        return _refusal(form) if is_queued else _show(request, sheet, form)
    onward = _onward(request, inspection)
    return JsonResponse({"stored": True, "next": onward, "now": phone_time()}) if is_queued else redirect(onward)


def _store(request: Request, form: InspectionForm, asset: Asset, round: Round | None) -> Inspection | None:
    if not form.is_valid():
        return None
    visit = form.visit(asset, round, request.user)
    # An entry sent later from the queue has nobody to answer a query, and was checked on the phone as it was typed.
    if form.queried and "unattended" not in request.POST:
        return None
    with saving(request, form) as change:
        inspection, warnings = record_inspection(change, visit)
    if form.errors:
        return None
    for warning in (*warnings, *_unconfirmed(form, visit)):
        messages.warning(request, warning)
    if (system := form.cleaned_data["units"]) and system != system_of(request.user):
        request.user.prefers_inches = system == INCH
        request.user.save(update_fields=["prefers_inches"])
    return inspection


def _unconfirmed(form: InspectionForm, visit: Visit) -> list[str]:
    items = [answer.item for answer in visit.answers if answer.item.key in form.queried]
    message = _("%(tag)s %(name)s was stored as typed. %(query)s")
    return [
        message % {"tag": item.asset.tag, "name": item.name, "query": query_words(item, form.queried[item.key])}
        for item in items
    ]


def _onward(request: Request, inspection: Inspection) -> str:
    if inspection.round is None:
        page = asset_sheet(inspection.asset, request.GET.get("page")).page
        if page and page.has_next():
            return f"{inspection.get_absolute_url()}?next_page={page.next_page_number()}"
    return inspection.get_absolute_url()


def _refusal(form: InspectionForm) -> JsonResponse:
    faults = {name: " ".join(map(str, errors)) for name, errors in form.errors.items()}
    queries = {item.key: query_words(item, form.queried[item.key]) for item in form.items if item.key in form.queried}
    return JsonResponse({"faults": faults, "queries": queries}, status=400)


def _show(request: Request, load: Callable[[], Sheet], refused: InspectionForm | None) -> HttpResponse:
    made_at = phone_time()  # Before anything is read: the page shows all that was stored by then.
    sheet = load()
    add_history(sheet.items)
    assets = list(dict.fromkeys([sheet.asset, *(item.asset for item in sheet.items)]))
    reported = open_requests(assets)
    defects = [defect_item(asset, reported[asset.pk]) for asset in assets]
    items = [*sheet.items, *defects]
    if refused is None:
        form = InspectionForm(items, initial=_initial(request, sheet))
    else:
        form, form.items = refused, items
    own_defect = Line(defects[0], form)
    context = {
        "sheet": sheet,
        "asset": sheet.asset,
        "form": form,
        "groups": groups_of(form, sheet.items),
        "own_defect": own_defect,
        "defects": DEFECTS,
        "skips": Skip.choices,
        "setup": {
            "title": sheet.round.name if sheet.round else f"{sheet.asset.tag} {sheet.asset.name}",
            "madeAt": made_at,
            "zone": settings.TIME_ZONE,
            "mostPhotos": MAX_PHOTOS,
            "mostBytes": MAX_BYTES,
            "labels": {scan_path(asset): f"asset-{asset.pk}" for asset in assets},
        },
    }
    return render_for_phone(request, "rounds/inspect.html", context)


def _initial(request: Request, sheet: Sheet) -> dict[str, object]:
    """The gauge is the one that this person used here last time."""
    earlier = Inspection.objects.filter(change__by=request.user, asset=sheet.asset, round=sheet.round)
    gauge = earlier.exclude(gauge="").values("gauge", "calibrated").first()
    return {"author": request.user.pk, "units": system_of(request.user), **(gauge or {})}
