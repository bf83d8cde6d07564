"""The failure modes of one model on one site: counted from the log, and rated by an engineer."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied

from wearline import sdk
from wearline.accounts.rights import Right
from wearline.plant.changes.writing import Checks, edits
from wearline.plant.models import Asset, Change, Edit
from wearline.registry import calls
from wearline.reliability.models import Rating

HORIZON_H = 8760
JUDGED = ("effect", "effect_probability", "severity", "detection", "countermeasure")


@dataclass
class Row:
    mode: str
    rating: Rating | None
    failures: int = 0
    share: float = 0.0
    repair_h: float = 0.0
    occurrence: int | None = None
    criticality: float | None = None
    risk_priority: int | None = None


def occurrence(failures: int, operating_h: float) -> int:
    """10 is a failure in 1,000 h or more often, and each step down is √10 times as rare. A mode never seen is 1."""
    rank = 10 + 2 * math.log10(1000 * failures / operating_h) if failures else 1
    return min(10, max(1, math.floor(rank + 1e-9)))


def rows_of(log: sdk.Log, ratings: Sequence[Rating]) -> list[Row]:
    """The rated modes as `system.fmeca` ranks them, and then the others, the commonest first."""
    rows = {one.mode: Row(one.mode, one) for one in ratings}
    stops = defaultdict(list)
    for stop in log.failures:
        stops[stop.failure_mode].append(stop)
    failures = len(log.failures)
    for mode, own in stops.items():
        row = rows.setdefault(mode, Row(mode, None))
        row.failures, row.share = len(own), len(own) / failures
        row.repair_h = sum(stop.duration_h or 0.0 for stop in own)
    ranked = []
    if log.operating_h > 0:
        for row in rows.values():
            row.occurrence = occurrence(row.failures, log.operating_h)
        ranked = _ranked([row for row in rows.values() if row.rating], failures / log.operating_h)
    others = [row for row in rows.values() if row.criticality is None]
    return [*ranked, *sorted(others, key=lambda row: (-row.failures, row.mode))]


def _ranked(rated: Sequence[Row], rate: float) -> list[Row]:
    modes = [
        calls.RatedMode(
            item="model",
            mode=row.mode,
            item_rate=rate,
            share=row.share,
            occurrence=row.occurrence,
            effect_probability=row.rating.effect_probability,
            severity=row.rating.severity,
            detection=row.rating.detection,
        )
        for row in rated
        if row.rating
    ]
    answers = calls.rank_modes({"horizon": HORIZON_H, "modes": modes})["modes"] if modes else []
    by_mode = {row.mode: row for row in rated}
    for answer in answers:
        row = by_mode[answer["mode"]]
        row.criticality, row.risk_priority = answer["criticality"], answer["risk_priority"]
    return [by_mode[answer["mode"]] for answer in answers]


def audit_subject(example: Asset, mode: str) -> str:
    return f"{example.model}: {mode}"[:200]


def rate(change: Change, example: Asset, mode: str, judged: dict[str, Any] | None) -> None:
    """For the model of `example` on its site. With no judgement, the mode's rating is withdrawn."""
    if change.by and not change.by.may(Right.ENGINEER, example.site_id):
        raise PermissionDenied
    checks = Checks()
    checks.text(0, "mode", mode, 100, required=True)
    for name in ("effect", "countermeasure") if judged else ():
        checks.text(0, name, (judged or {}).get(name, ""), 300)
    checks.finish()
    key: dict[str, Any] = {"site_id": example.site_id, "model": example.model, "mode": mode}
    before = Rating.objects.filter(**key).values(*JUDGED).first() or {}
    if judged is None:
        Rating.objects.filter(**key).delete()
    else:
        Rating.objects.update_or_create(**key, defaults=judged)
    subject = audit_subject(example, mode)
    Edit.objects.bulk_create(edits(change, example.site_id, before, judged or dict.fromkeys(JUDGED), subject))
