"""A repair as it is handed in."""

import uuid
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from wearline.core import plant_time
from wearline.repairs.models import Repair

SameStart = Literal["", "another", "correction"]


@dataclass(frozen=True, slots=True)
class RepairRow:
    asset: str
    kind: str
    start: plant_time.When
    end: plant_time.When | None = None
    action: str = Repair.Action.REPAIR
    """In a file it may be blank, to keep the stored one."""
    failure_mode: str = ""
    cause: str = ""
    remedy: str = ""
    cost: Decimal | None = None
    serial: str = ""
    point: str = ""
    note: str = ""
    job: uuid.UUID | None = None
    """To keep a repair's identity when a correction voids it and changes its asset, kind or start."""
    number: str = ""
    length_unknown: bool | None = None
    """With no `end`: true if it is over, false if it goes on, None for whichever is stored, or else going on."""
    same_start: SameStart = ""
    """What it is to a stored repair with the same start, where their details leave that open."""
    sheet: int = 0
    """Sheets may overlap, so rows that are alike count as several jobs only within one."""
