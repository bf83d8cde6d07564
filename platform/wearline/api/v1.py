"""Version 1 of the REST API, put together."""

from typing import Any

from django.http import Http404, HttpRequest
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError
from ninja.renderers import BaseRenderer
from pydantic_core import to_json

from wearline import __version__
from wearline.api import limits
from wearline.api.errors import explain
from wearline.api.routes import (
    assessments,
    assets,
    entries,
    indicators,
    meters,
    methods,
    orders,
    outlook,
    plans,
    points,
    readings,
    repairs,
    spares,
)

_ABOUT = f"""
Send `Authorization: Bearer TOKEN`. Make a token under Settings, or with `wearline token NAME`. It has the rights of
its account; each operation names those that allow it in `x-rights`.

A batch is stored whole or not at all, and sending it again adds nothing. Lists are paged with `limit` and `offset`.

A request may hold {limits.MAX_BYTES // 2**20} MiB, {limits.MAX_ROWS:,} items and {limits.MAX_DEPTH} levels of nesting.
A token may make {limits.REQUESTS:,} requests in {limits.WINDOW_SECONDS} seconds.
"""


class _Renderer(BaseRenderer):
    """Django's encoder drops microseconds, which are part of the time that a reading is known by."""

    media_type = "application/json"

    def render(self, request: HttpRequest, data: Any, *, response_status: int) -> bytes:
        return to_json(data, inf_nan_mode="null")


api = NinjaAPI(
    title="Wearline",
    version=__version__,
    description=_ABOUT.strip(),
    urls_namespace="api",
    openapi_url=None,
    docs_url=None,
    parser=limits.BoundedParser(),
    renderer=_Renderer(),
)

for kind in (Exception, Http404, HttpError, ValidationError):
    api.add_exception_handler(kind, explain)

# A tag may hold slashes, so /assets/TAG/assessment must be tried before /assets/TAG.
_RECORDS = (assets, points, readings, meters, entries, repairs, orders, plans, spares)
for module in (assessments, *_RECORDS, indicators, outlook, methods):
    api.add_router("", module.operations.router)
