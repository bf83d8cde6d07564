import logging

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)


class DatabaseTrouble(MiddlewareMixin):
    """Says in plain words that the disk is full or the database is away, and that trying again is safe."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, OperationalError | InterfaceError):
            return None
        logger.error("The database failed: %s", exception)
        is_full = any(words in str(exception).lower() for words in ("disk is full", "no space left"))
        cause = _("The server's disk is full.") if is_full else _("The database does not answer.")
        advice, status = _("Nothing was half saved. Tell your admin, then send it again."), 507 if is_full else 503
        if request.path.startswith("/api/"):
            return JsonResponse({"message": f"{cause} {advice}", "errors": []}, status=status)
        return HttpResponse(
            render_to_string("operations/trouble.html", {"cause": cause, "advice": advice}), status=status
        )
