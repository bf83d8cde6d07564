"""What an export covers, and what it gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import Q

from wearline.accounts.models import User
from wearline.accounts.scope import M, SiteScoped
from wearline.plant.models import Asset

Listing = tuple[Sequence[str], Iterable[Sequence[object]]]
"""Headings, and rows."""


@dataclass(frozen=True)
class Scope:
    """What one person may see, and perhaps only one branch of it."""

    user: User | None = None
    top: Asset | None = None

    def narrow(self, rows: SiteScoped[M], through: str = "") -> SiteScoped[M]:
        return rows.for_user(self.user).filter(self.top.and_beneath(through) if self.top else Q())
