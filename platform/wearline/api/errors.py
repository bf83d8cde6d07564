"""The one shape of every error."""

import logging
from collections.abc import Iterable, Mapping
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from ninja.errors import AuthenticationError, HttpError, Throttled, ValidationError
from pydantic import BaseModel, Field

from wearline.api import limits
from wearline.plant.changes.writing import Fault, Rejected

logger = logging.getLogger(__name__)

MOST_LISTED = 1000


class Remark(BaseModel):
    row: int | None = Field(description="The item's place in the list that was sent, from 0.")
    field: str | None
    message: str


class Problem(BaseModel):
    message: str
    errors: list[Remark] = Field(description=f"What is wrong with each field; the first {MOST_LISTED} at most.")


class Invalid(Exception):
    def __init__(self, field: str | None, message: str, row: int | None = None) -> None:
        super().__init__(message)
        self.remark = Remark(row=row, field=field and _plain(field), message=_plain(message))


def remarks(faults: Iterable[Fault], *, in_list: bool = True) -> list[Remark]:
    return [Remark(row=one.row if in_list else None, field=_field(one.field), message=one.message) for one in faults]


def problem(status: int, message: str, errors: Iterable[Remark] = (), **headers: str) -> HttpResponse:
    body = Problem(message=_plain(message), errors=list(errors)[:MOST_LISTED]).model_dump_json()
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    return HttpResponse(body, "application/json", status, headers=named)


def explain(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    match error:
        case ValidationError():
            return _invalid([_remark(details) for details in error.errors[:MOST_LISTED]])
        case Rejected():
            return _invalid(remarks(error.faults, in_list=request.body.lstrip(b"\xef\xbb\xbf \t\r\n")[:1] == b"["))
        case Invalid():
            return _invalid([error.remark])
        case AuthenticationError():
            return problem(401, "Send a working token, as in: Authorization: Bearer TOKEN", WWW_Authenticate="Bearer")
        case Throttled():
            message = f"A token may make {limits.REQUESTS:,} requests in {limits.WINDOW_SECONDS} seconds."
            return problem(429, message, Retry_After=str(error.wait))
        case HttpError():  # Ninja wraps what the parser raises in words of its own.
            cause = error.__cause__ if isinstance(error.__cause__, HttpError) else error
            return problem(cause.status_code, cause.message)
        case PermissionDenied():
            return problem(403, "The role of this token's account does not allow this.")
        case OperationalError() | InterfaceError():
            raise error  # `operations.trouble` explains these, as it does for pages.
        case Http404():
            return problem(404, str(error) or "There is no such record.")
    logger.exception("%s %s failed", request.method, request.path)
    return problem(500, "Wearline failed. The server's log says why.")


def _invalid(errors: list[Remark]) -> HttpResponse:
    first = errors[0]
    place = ", ".join(filter(None, [None if first.row is None else f"row {first.row}", first.field]))
    return problem(422, f"{place}: {first.message}" if place else first.message, errors)


def _remark(details: Mapping[str, Any]) -> Remark:
    source, *place = details["loc"]
    steps = place[1:] if source == "body" else place[-1:]  # The first step is the name of the view's argument.
    row = steps.pop(0) if steps and isinstance(steps[0], int) else None
    message = details["msg"].removeprefix("Value error, ")
    return Remark(row=row, field=_plain(".".join(map(str, steps))) or None, message=_plain(message))


def _field(column: str) -> str:
    """Writers name a fault by its column in a file."""
    return f"parameters.{column.removeprefix('param.')}" if column.startswith("param.") else column


def _plain(text: str) -> str:
    return text.encode(errors="replace").decode()
