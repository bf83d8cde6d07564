"""What each role may do. This table is the only place that says so."""

from enum import StrEnum

from django.db import models
from django.utils.translation import gettext_lazy as _


class Right(StrEnum):
    VIEW = "view"
    RECORD = "record"
    """Inspections, meter readings, repairs and one's own work."""
    ENGINEER = "engineer"
    """Assets, limits, imports, corrections and conclusions."""
    PLAN = "plan"
    """Planning and assigning work."""
    ADMINISTER = "administer"
    """People and settings."""


class Role(models.TextChoices):
    VIEWER = "viewer", _("Viewer")
    TECHNICIAN = "technician", _("Technician")
    ENGINEER = "engineer", _("Engineer")
    MANAGER = "manager", _("Manager")
    ADMIN = "admin", _("Admin")


RIGHTS: dict[str, frozenset[Right]] = {
    Role.VIEWER: frozenset({Right.VIEW}),
    Role.TECHNICIAN: frozenset({Right.VIEW, Right.RECORD}),
    Role.ENGINEER: frozenset({Right.VIEW, Right.RECORD, Right.ENGINEER}),
    Role.MANAGER: frozenset({Right.VIEW, Right.PLAN}),
    Role.ADMIN: frozenset(Right),
}
