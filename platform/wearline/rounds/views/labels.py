"""QR labels, and where they lead."""

from dataclasses import dataclass
from urllib.parse import urlencode, urlsplit

import segno
from django.conf import settings
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.rounds.typable import in_service

LABELS_PER_PAGE = 63
"""Three sheets of A4."""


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
    asset = assets_by_tag(request.user, [tag]).get(tag)
    if asset is None:
        raise Http404
    return redirect("inspect", asset.pk) if request.user.may(Right.RECORD, asset.site_id) else redirect(asset)
