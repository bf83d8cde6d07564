"""Today for a screen on the wall: large, with no menu, and keeping itself up to date."""

from typing import Any

from django.http import HttpResponse

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.display.live import render_live
from wearline.dashboards.today import overview

WEAR_LINE_ROWS = 14


@needs(Right.VIEW)
def wall(request: Request) -> HttpResponse:
    def context() -> dict[str, Any]:
        shown = overview(request.user, request.GET.get("site", ""))
        del shown["line"].rows[WEAR_LINE_ROWS:]
        return shown

    return render_live(request, "dashboards/wall.html", context)
