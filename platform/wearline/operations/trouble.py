"""The answer to a request that failed, whether in its view or before it, while its upload or session was read."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.defaults import server_error

from wearline.config import disk


def explain(request: HttpRequest) -> HttpResponse:
    """Says in plain words that the disk is full or the database is away, and that trying again is safe."""
    error = sys.exception()
    if disk.is_full(error):
        cause, status = _("The server's disk is full."), 507
    elif isinstance(error, OperationalError | InterfaceError):
        cause, status = _("The database does not answer."), 503
    else:
        return server_error(request)
    advice = _("Nothing was half saved. Tell your admin, then send it again.")
    if request.path.startswith("/api/"):
        return JsonResponse({"message": f"{cause} {advice}", "errors": []}, status=status)
    return HttpResponse(render_to_string("operations/trouble.html", {"cause": cause, "advice": advice}), status=status)
