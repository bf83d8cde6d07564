"""What is served under /api/v1/ besides the operations."""

from collections.abc import Callable
from functools import cache, wraps
from typing import Any

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from pydantic_core import to_json

from wearline.accounts.access import public
from wearline.api.errors import problem
from wearline.api.v1 import api

ROOT = "/api/v1/"


@cache
def _document() -> bytes:
    return to_json(dict(api.get_openapi_schema(path_prefix=ROOT)))


@public
@require_safe
def document(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_document(), "application/json")


@public
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    # With no validator, Swagger UI asks no other host for anything.
    settings = {"url": reverse("api-document"), "validatorUrl": None, "deepLinking": True, "showExtensions": True}
    return render(request, "api/docs.html", {"settings": settings})


@public
@csrf_exempt
def no_such_route(request: HttpRequest) -> HttpResponse:
    if request.path_info == ROOT and request.method == "GET":
        return redirect("api-docs")
    return problem(404, f"There is no such route. They are listed at {reverse('api-docs')}, and none ends in a slash.")


def in_api_form(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Ninja answers a wrong method in plain text, and lets replies be cached."""

    @wraps(view)
    def answer(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        response = view(request, **arguments)
        if response.status_code == 405:
            response = problem(405, f"This route takes {response['Allow']}.", Allow=response["Allow"])
        add_never_cache_headers(response)
        return response

    return answer
