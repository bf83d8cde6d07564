"""A cookie that tells a phone's pages who is signed in, and lets them sign out, with or without a signal.

It grants nothing. It holds a person's id, or `leaving-<id>` once a script has signed that person out, or `nobody` once
the server has followed suit. It is absent when a sign-in has merely ended. `static/rounds/person.js` is the other half.
"""

from collections.abc import Callable

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest, HttpResponse

_LEAVING, _NOBODY = "leaving-", "nobody"


def cookie_name() -> str:
    return f"{settings.SESSION_COOKIE_NAME}-person"


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def follow_the_person(request: HttpRequest) -> HttpResponse:
        told = request.COOKIES.get(cookie_name(), "")
        if told.startswith(_LEAVING) and told == f"{_LEAVING}{request.user.pk}":
            auth.logout(request)
        response = get_response(request)
        # Only when it differs, so that an answer which was on its way cannot undo a sign-out.
        if request.session.accessed and (person := _person(request, told)) != told:
            age = request.session.get_expiry_age() if person else 0
            response.set_cookie(cookie_name(), person, age, secure=settings.SESSION_COOKIE_SECURE, samesite="Lax")
        return response

    return follow_the_person


def _person(request: HttpRequest, told: str) -> str:
    if auth.SESSION_KEY in request.session and request.user.is_authenticated:
        return str(request.user.pk)
    return _NOBODY if told == _NOBODY or told.startswith(_LEAVING) else ""
