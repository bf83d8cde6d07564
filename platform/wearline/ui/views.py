"""The one stylesheet, and Plotly's script from its installed package."""

import gzip
import hashlib
import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from pathlib import Path

from django.apps import apps
from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response

from wearline.accounts.access import public


@cache
def _stylesheet() -> bytes:
    """Every app's `styles/*.css`, the shared ones first."""
    sheets = (sheet for app in apps.get_app_configs() for sheet in sorted(Path(app.path).glob("styles/*.css")))
    return b"\n".join(sheet.read_bytes() for sheet in sheets)


def _plotly() -> bytes:
    script = (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
    # It adds an inline stylesheet for maps, which our policy forbids, unless an element with that sheet's id exists.
    stand_in = b'document.head.append(Object.assign(document.createElement("template"), {id: "%s"}));'
    return b"".join(stand_in % name for name in re.findall(rb'getElementById\("([0-9a-f]{64})"\)', script)) + script


@cache
def _packed(source: Callable[[], bytes]) -> tuple[bytes, str]:
    content = source()
    return gzip.compress(content, 5, mtime=0), f'W/"{hashlib.sha256(content).hexdigest()[:20]}"'


def _serve(request: HttpRequest, source: Callable[[], bytes], content_type: str, seconds: int) -> HttpResponse:
    packed, etag = _packed(source)
    headers = {"ETag": etag, "Cache-Control": f"public, max-age={seconds}", "Vary": "Accept-Encoding"}
    takes_gzip = "gzip" in request.headers.get("Accept-Encoding", "")
    headers |= {"Content-Encoding": "gzip"} if takes_gzip else {}
    response = HttpResponse(packed if takes_gzip else source(), f"{content_type}; charset=utf-8", headers=headers)
    return get_conditional_response(request, etag, response=response) or response


@public
def stylesheet(request: HttpRequest) -> HttpResponse:
    return _serve(request, _stylesheet, "text/css", 300)


@public
def plotly(request: HttpRequest) -> HttpResponse:
    return _serve(request, _plotly, "text/javascript", 86_400)
