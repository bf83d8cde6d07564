"""The menu, and the tabs of an asset. Each person sees only what their roles can use."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.translation import gettext_lazy as _

from wearline.accounts.models import User
from wearline.notices.events import unread_count
from wearline.plant.models import Asset
from wearline.registry.host import shared_host

_MENU = [
    [("today", _("Today")), ("plant", _("Plant")), ("rounds", _("Rounds")), ("work", _("Work"))],
    [
        ("outlook", _("Outlook")),
        ("reliability", _("Reliability")),
        ("report", _("Monthly report")),
        ("track-record", _("Forecast accuracy")),
        ("repairs", _("Repair log")),
        ("spares", _("Spares")),
        ("conclusions", _("Remaining-life reports")),
    ],
    [("workbench", _("Calculators")), ("exchange", _("Import and export"))],
    [("notices", _("Notifications")), ("settings", _("Settings"))],
]


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    is_current: bool
    count: int = 0


@dataclass(frozen=True)
class Tab:
    label: Any
    pages: list[Link]

    @property
    def is_current(self) -> bool:
        return any(page.is_current for page in self.pages)


def menu(request: HttpRequest) -> dict[str, Any]:
    return {"menu": lambda: [links for section in _MENU if (links := links_for(request, section))]}


def asset_tabs(request: HttpRequest, asset: Asset) -> list[Tab]:
    """Five at most, so that they fit one line of a phone."""
    part_type = shared_host().catalogue.types.get(asset.type) if asset.type else None
    measured = [
        *([("asset-readings", _("Readings"))] if asset.type else []),
        ("asset-inspections", _("Inspections")),
        *([("asset-entries", _("Other records"))] if part_type and part_type.entry_kinds else []),
        ("asset-meters", _("Meters")),
    ]
    analysed = [
        ("asset-reliability", _("Reliability")),
        ("asset-calculations", _("Calculations")),
        ("asset-conclusions", _("Remaining-life reports")),
    ]
    tabs = [
        (_("Overview"), [("asset", _("Overview"))]),
        (_("Records"), measured),
        (_("Work"), [("asset-work", _("Work orders")), ("asset-repairs", _("Repairs"))]),
        (_("Analysis"), analysed),
        (_("Timeline"), [("asset-timeline", _("Timeline"))]),
    ]
    return [Tab(label, links) for label, pages in tabs if (links := links_for(request, pages, asset.pk))]


def links_for(request: HttpRequest, pages: Sequence[tuple[str, Any]], *arguments: int) -> list[Link]:
    """Those of the named pages whose own rule lets this person in."""
    user, links = getattr(request, "user", None), []
    for name, label in pages:
        url = reverse(name, args=arguments)
        if isinstance(user, User) and any(map(user.may_somewhere, vars(resolve(url).func)["rights"])):
            is_inside = request.path.startswith(url) and name not in ("today", "asset")
            unread = unread_count(user) if name == "notices" else 0
            links.append(Link(label, url, request.path == url or is_inside, unread))
    return links
