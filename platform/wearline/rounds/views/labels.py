"""QR labels, and where they lead."""

from dataclasses import dataclass
from urllib.parse import urlencode, urlsplit

import numpy as np
import segno
import zxingcpp
from django.conf import settings
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.rounds.typable import in_service
from wearline.work.checks import retired_among

LABELS_PER_PAGE = 63
"""Three sheets of A4."""
LONGEST_SIDE = 2000
"""Of a picture to find a label in, in pixels."""


@dataclass(frozen=True)
class Label:
    asset: Asset
    link: str

    @property
    def image(self) -> str:
        # Level Q still reads with a quarter of it under grease.
        return segno.make_qr(self.link, error="q").svg_data_uri(border=4, light="#fff", omitsize=True)


def scan_path(asset: Asset) -> str:
    """By tag, which outlives a rename and a move to another database, and in the query, where any tag is safe."""
    return f"{reverse('scan')}?{urlencode({'tag': asset.tag})}"


@needs(Right.VIEW)
def labels(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    which = request.GET.get("which")
    assets = Asset.objects.within(asset).filter(in_service())
    assets = {"one": assets.filter(pk=pk), "parts": assets.parts(), "machines": assets.filter(type="")}.get(
        which or "", assets
    )
    page = Paginator(assets, LABELS_PER_PAGE).get_page(request.GET.get("page"))
    address = (settings.PUBLIC_URL or request.build_absolute_uri("/")).rstrip("/")
    context = {
        "asset": asset,
        "page": page,
        "which": which,
        "labels": [Label(one, address + scan_path(one)) for one in page],
        "address": address,
        "is_local": urlsplit(address).hostname in ("localhost", "127.0.0.1", "::1"),
    }
    return render(request, "rounds/labels.html", context)


@needs(Right.VIEW)
def scan(request: Request) -> HttpResponse:
    tag = request.GET.get("tag", "")
    found = assets_by_tag(request.user, spellings := [tag, tag.upper(), tag.lower()])  # It may have been typed.
    asset = next((found[spelling] for spelling in spellings if spelling in found), None)
    if asset is None:
        raise Http404
    may_inspect = request.user.may(Right.RECORD, asset.site_id) and not retired_among([asset])
    return redirect("inspect", asset.pk) if may_inspect else redirect(asset)


@needs(Right.VIEW)
@require_POST
def read_label(request: Request) -> HttpResponse:
    """For browsers that cannot read a code themselves. They send one grey byte a pixel, so no image file is parsed."""
    width = request.GET.get("width", "")
    pixels = request.body if request.content_type == "application/octet-stream" else b""
    columns = int(width) if width.isdecimal() and len(width) < 5 else 0
    if not (0 < columns <= LONGEST_SIDE and 0 < len(pixels) <= columns * LONGEST_SIDE and len(pixels) % columns == 0):
        raise BadRequest(f"Send whole rows of `width` grey bytes, at most {LONGEST_SIDE} by {LONGEST_SIDE}.")
    picture = np.frombuffer(pixels, np.uint8).reshape(-1, columns)
    middle = complex(columns, len(picture)) / 2

    def off_centre(code: zxingcpp.Barcode) -> float:
        one, opposite = code.position.top_left, code.position.bottom_right
        return abs(complex(one.x + opposite.x, one.y + opposite.y) / 2 - middle)

    # With a neighbour's label in the picture too, the one that was aimed at is meant.
    aimed_at = min(zxingcpp.read_barcodes(picture), key=off_centre, default=None)
    return JsonResponse({"text": aimed_at.text if aimed_at else None})
