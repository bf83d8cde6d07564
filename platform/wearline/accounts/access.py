"""Every view states who may use it, with `@needs` or `@public`."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django_htmx.http import HttpResponseClientRefresh
from django_htmx.middleware import HtmxDetails

from wearline.accounts.models import User
from wearline.accounts.rights import Right

View = Callable[..., HttpResponseBase]
V = TypeVar("V", bound=View)


class Request(HttpRequest):
    """What a view behind `@needs` is given."""

    user: User
    htmx: HtmxDetails


def needs(*rights: Right) -> Callable[[View], View]:
    """Let in those who have one of `rights` on some site. The view still narrows its rows with `for_user`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *arguments: Any, **named: Any) -> HttpResponseBase:
            if not isinstance(request.user, User):
                if request.headers.get("HX-Request"):
                    return HttpResponseClientRefresh()
                return redirect_to_login(request.get_full_path())
            if not any(map(request.user.may_somewhere, rights)):
                raise PermissionDenied
            return view(request, *arguments, **named)

        vars(guarded)["rights"] = rights
        return guarded

    return decorate


def public(view: V) -> V:
    """Mark a view as open to strangers."""
    vars(view)["rights"] = ()
    return view
