"""What makes the phone's pages an installable app that works with no signal."""

import hashlib
import json
import time
from functools import cache
from pathlib import Path
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.cache import cache_control, never_cache

from wearline import __version__
from wearline.accounts.access import public

_STATIC = Path(__file__).parent.parent / "static" / "rounds"
_SHARED = ["ui/icon.svg", "ui/page.js", "ui/charts.js", "django_htmx/htmx-2.min.js"]


def phone_time() -> float:
    """Now, as scripts count it."""
    return time.time() * 1000


def render_for_phone(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    """A copy fetched to be kept on the phone leaves the person's messages for the next page that they see."""
    is_copy = "X-Wearline-Keep" in request.headers
    response = render(request, template, context | ({"messages": ()} if is_copy else {}))
    response.headers["Cache-Control"] = "private, no-cache"
    return response


@public
@never_cache
def session(request: HttpRequest) -> HttpResponse:
    """Who is signed in now, a token to send entries with, and the time by which to correct the phone's clock."""
    # A token made for nobody would set a cookie, and spoil the one on a sign-in form that was opening meanwhile.
    token = get_token(request) if request.user.is_authenticated else None
    return JsonResponse({"user": request.user.pk, "token": token, "now": phone_time()})


@public
def no_signal(request: HttpRequest) -> HttpResponse:
    """Shown in place of a page that the phone has not kept. It is the same for everybody."""
    return HttpResponse(render_to_string("rounds/no_signal.html"))


@public
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {"src": static(f"rounds/icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png"}
        for size in (192, 512)
    ]
    app = {"name": "Wearline", "short_name": "Wearline", "id": "/", "scope": "/", "start_url": reverse("rounds")}
    look = {"display": "standalone", "background_color": "#f3f4f5", "theme_color": "#25384d", "icons": icons}
    return JsonResponse(app | look, content_type="application/manifest+json")


@public
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, as a worker looks after only the addresses beneath its own."""
    return HttpResponse(_worker_script(), "text/javascript; charset=utf-8")


@cache
def _worker_script() -> str:
    own = sorted(_STATIC.glob("*.js"))
    files = [reverse("stylesheet"), *map(static, [*_SHARED, *(f"rounds/{path.name}" for path in own)])]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in own)).hexdigest()[:12]
    setup = {
        "version": f"{__version__}-{digest}",
        "files": files,
        "noSignal": reverse("no-signal"),
        "session": reverse("phone-session"),
    }
    return f"const SETUP = {json.dumps(setup)};\n{(_STATIC / 'service-worker.js').read_text('utf-8')}"
