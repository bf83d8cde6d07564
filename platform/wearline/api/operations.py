"""Declaring an operation, which always states the right that it needs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest
from ninja import Router
from ninja.errors import Throttled
from ninja.security import HttpBearer

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.api import limits, tokens
from wearline.api.errors import Problem, remarks
from wearline.api.schemas import Stored
from wearline.plant.changes.writing import Outcome, changing
from wearline.plant.models import Change

View = TypeVar("View", bound=Callable[..., Any])

_FAILURES = dict.fromkeys([400, 401, 403, 404, 413, 422, 429], Problem)


class Call(HttpRequest):
    """What an operation is given."""

    auth: User


class Bearer(HttpBearer):
    """Lets in a token whose account has one of `rights` on some site, before the request is read."""

    def __init__(self, rights: tuple[Right, ...]) -> None:
        super().__init__()
        self.rights = rights

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        known = tokens.recognise(token.strip())
        if known is None:
            return None
        if wait := limits.rate_limit().wait(known.digest[:16]):
            raise Throttled(wait)
        if not any(map(known.user.may_somewhere, self.rights)):
            raise PermissionDenied
        limits.check_size(request)
        return known.user


class Operations:
    def __init__(self, tag: str) -> None:
        self.router = Router(tags=[tag])

    def add(self, method: str, path: str, reply: Any, *rights: Right) -> Callable[[View], View]:
        """The operation still narrows its rows with `for_user`, and its writer checks the right on each site."""

        def register(view: View) -> View:
            self.router.add_api_operation(
                path,
                [method],
                view,
                auth=Bearer(rights),
                response={200: reply, **_FAILURES},
                operation_id=view.__name__,
                summary=view.__name__.replace("_", " ").capitalize(),
                openapi_extra={"x-rights": [right.value for right in rights]},
            )
            return view

        return register


@contextmanager
def writing(request: Call, reason: str = "") -> Iterator[Change]:
    with changing(request.auth, Change.Source.API, reason) as change:
        yield change


@transaction.atomic
def store(request: Call, writer: Callable[[Change, Any], Outcome], rows: object, reason: str) -> Stored:
    """All or nothing. A batch that brings nothing new leaves no trace."""
    with writing(request, reason) as change:
        outcome = writer(change, rows)
    if not (outcome.added or outcome.superseded or change.touched):
        transaction.set_rollback(True)
    counts = {"added": outcome.added, "unchanged": outcome.unchanged, "superseded": outcome.superseded}
    return Stored(**counts, warnings=remarks(outcome.warnings))
