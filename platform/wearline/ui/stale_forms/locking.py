"""A guarded save reads what is stored, merges and writes under one lock, so two at the same instant take turns."""

from collections.abc import Callable
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponseBase
from django.utils.deprecation import MiddlewareMixin

from wearline.accounts.access import V
from wearline.plant import tree

GUARD_INPUT = "as_shown"


def is_guarded(request: HttpRequest) -> bool:
    """Whether this is a save from a page that says what it showed."""
    return any(name.endswith(GUARD_INPUT) for name in request.POST)


def takes_own_lock(view: V) -> V:
    """For a view that must not wait for imports: it locks just what it edits, before it reads that."""
    vars(view)["takes_own_lock"] = True
    return view


class LockingMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., HttpResponseBase], arguments: Any, named: Any
    ) -> HttpResponseBase | None:
        if not (getattr(view, "rights", None) and is_guarded(request) and request.user.is_authenticated):
            return None
        with transaction.atomic():
            if not getattr(view, "takes_own_lock", False):
                tree.lock()  # Imports and the API take it too.
            return view(request, *arguments, **named)
