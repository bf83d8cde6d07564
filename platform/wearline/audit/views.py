from typing import Any

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.audit.trail import PER_PAGE, AuditEvent, sources, trail
from wearline.audit.wording import kind_of, lines
from wearline.plant.models import Asset, Change


@needs(Right.VIEW)
def timeline(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    return render(request, "audit/timeline.html", _context(request, asset))


@needs(Right.ADMINISTER)
def audit(request: Request) -> HttpResponse:
    return render(request, "audit/audit.html", _context(request, None))


def _context(request: Request, asset: Asset | None) -> dict[str, Any]:
    if change_id := _id_in(request, "change"):
        return _one_event(request, asset, change_id)
    found = trail(request.user, asset, _id_in(request, "before"))
    older = found[-1][0].pk if len(found) == PER_PAGE else None
    return {"asset": asset, "changes": _worded(request, found), "older": older}


def _one_event(request: Request, asset: Asset | None, change_id: int) -> dict[str, Any]:
    """Every row of one kind that a change made or voided."""
    source = next((one for one in sources(request.user, asset) if one.name == request.GET.get("kind")), None)
    if source is None or not (page := Paginator(source.of([change_id]), 100).get_page(request.GET.get("page"))):
        raise Http404
    event = AuditEvent(source, page.paginator.count, page)
    changes = _worded(request, [(Change.objects.get(pk=change_id), [event])])
    return {"asset": asset, "changes": changes, "page": page}


def _worded(request: Request, found: list[tuple[Change, list[AuditEvent]]]) -> list[Any]:
    return [
        (change, [(event, kind_of(event), list(lines(event, request.user))) for event in events])
        for change, events in found
    ]


def _id_in(request: Request, name: str) -> int | None:
    given = request.GET.get(name, "")
    return int(given) if given.isdecimal() and len(given) < 18 else None
