from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.audit.trail import PER_PAGE, trail
from wearline.audit.wording import asset_of, describe
from wearline.plant.models import Asset


@needs(Right.VIEW)
def timeline(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    return render(request, "audit/timeline.html", _context(request, asset))


@needs(Right.ADMINISTER)
def audit(request: Request) -> HttpResponse:
    return render(request, "audit/audit.html", _context(request, None))


def _context(request: Request, asset: Asset | None) -> dict[str, Any]:
    before = request.GET.get("before", "")
    found = trail(request.user, asset, int(before) if before.isdecimal() and len(before) < 18 else None)
    changes = [
        (change, [(deed, [(asset_of(row), describe(row)) for row in deed.rows]) for deed in deeds])
        for change, deeds in found
    ]
    return {"asset": asset, "changes": changes, "older": found[-1][0].pk if len(found) == PER_PAGE else None}
