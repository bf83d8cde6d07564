from django.conf import settings
from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare

from wearline.accounts.access import public
from wearline.operations.metrics import exposition
from wearline.plant.models import StaleMark


@public
def healthz(request: HttpRequest) -> HttpResponse:
    """The process answers."""
    return HttpResponse("ok\n", "text/plain")


@public
def readyz(request: HttpRequest) -> HttpResponse:
    """The database answers. The broker is not asked: readings are saved without it."""
    try:
        StaleMark.objects.exists()
    except (DatabaseError, InterfaceError):
        return HttpResponse("the database does not answer\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")


@public
def metrics(request: HttpRequest) -> HttpResponse:
    """For the holder of the metrics token or, with none set, for this host itself."""
    if settings.METRICS_TOKEN:
        allowed = constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}")
    else:
        is_proxied = any(name.lower().startswith(("x-forwarded", "forwarded", "x-real-ip")) for name in request.headers)
        allowed = request.META.get("REMOTE_ADDR") in ("127.0.0.1", "::1") and not is_proxied
    if not allowed:
        return HttpResponse("set WEARLINE_METRICS_TOKEN, and send it as a bearer token\n", "text/plain", status=403)
    return HttpResponse(exposition(), "text/plain; version=0.0.4; charset=utf-8")
