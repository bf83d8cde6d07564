from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request
from wearline.accounts.rights import Right
from wearline.plant.changes.writing import is_storable
from wearline.plant.models import Asset


def search_words(request: Request) -> str:
    words = request.GET.get("q", "")[:200]
    return words if is_storable(words) else ""


def on_sites_with(request: Request, *rights: Right) -> Q:
    """A filter for what stands on the sites where this person has any of the rights."""
    granted = [request.user.sites_with(right) for right in rights]
    return Q() if None in granted else Q(site__in={site for sites in granted for site in sites or ()})


def pick_asset(request: Request, title: str, target: str, *rights: Right) -> HttpResponse:
    """The first step of a form that starts from no asset. Each match links to the URL named `target`."""
    words = search_words(request)
    assets = Asset.objects.for_user(request.user).filter(on_sites_with(request, *rights), retired=None)
    page = Paginator(assets.matching(words).select_related("parent"), 20).get_page(request.GET.get("page"))
    return render(request, "repairs/pick.html", {"title": title, "target": target, "page": page, "words": words})
