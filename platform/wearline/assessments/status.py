"""The statuses, and which is worse than which."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Status(models.TextChoices):
    """In the order in which lists show them."""

    AT_LIMIT = "at-limit", _("At limit")
    URGENT = "urgent", _("Urgent")
    PLAN = "plan", _("Plan")
    OK = "ok", _("OK")
    UNKNOWN = "unknown", _("Unknown")
    ERROR = "error", _("Error")


WORST_FIRST = (Status.AT_LIMIT, Status.URGENT, Status.PLAN, Status.ERROR, Status.UNKNOWN, Status.OK)
"""Not knowing is worse than `ok`, so it never rolls up as that."""
_SEVERITIES: dict[str, int] = {status: place for place, status in enumerate(WORST_FIRST)}


def severity(status: str) -> int:
    """0 is the worst."""
    return _SEVERITIES[status]


def worst(*statuses: str) -> str:
    return min(statuses, key=severity)
