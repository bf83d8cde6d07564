"""Spares: what is known of each, and the receipts, counts and issues from which the stock on hand follows."""

import uuid
from collections.abc import Collection, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.core.periodic import enqueue
from wearline.outbox.consumers import Topic
from wearline.outbox.posting import post
from wearline.plant.changes import records
from wearline.plant.changes.writing import Checks, Fault, edits
from wearline.plant.models import Asset, Change, Edit
from wearline.repairs.models import Repair, Spare, StockMove
from wearline.sdk import Text

SIZE_STOCK = "wearline.size-stock"
MAX_COST = 10**12
MAX_QUANTITY = 1_000_000
MAX_LEAD_DAYS = 3650
KEEPERS = (Right.PLAN, Right.ENGINEER)
"""Who may set a spare's lead time, cost and confidence."""
HANDLERS = (Right.PLAN, Right.RECORD)
"""Who may book a receipt or a count."""


def check_cost(checks: Checks, row: int, name: str, cost: Decimal | None) -> None:
    if cost is not None and not (cost.is_finite() and 0 <= cost < MAX_COST):
        checks.refuse(row, name, _("%(cost)s is not a cost between 0 and a million million.") % {"cost": cost})


def require(change: Change, site_id: int | None, rights: Iterable[Right]) -> None:
    """That whoever makes the change has one of the rights on the site."""
    if change.by and not any(change.by.may(right, site_id) for right in rights):
        raise PermissionDenied


def audit_subject(model: str) -> str:
    return Text("Spare {model}", model=model)


def save_spare(
    change: Change,
    site: Asset,
    model: str,
    lead_time_days: int | None = None,
    unit_cost: Decimal | None = None,
    confidence: float = 0.95,
    **details: Any,
) -> Spare:
    """`details` are any others of `Spare.DETAILS`."""
    require(change, site.pk, KEEPERS)
    checks = Checks()
    values = {"lead_time_days": lead_time_days, "unit_cost": unit_cost, "confidence": confidence, **details}
    check_spare(checks, 0, Spare(model=model, **values))
    checks.finish()
    spare, _is_new = Spare.objects.get_or_create(site=site, model=model)
    values["unit_cost"] = None if unit_cost is None else round(unit_cost, 2)
    Edit.objects.bulk_create(edits(change, site.pk, vars(spare), values, audit_subject(model)))
    Spare.objects.filter(pk=spare.pk).update(**values)
    size_again([spare.pk])
    return Spare.objects.get(pk=spare.pk)


def check_spare(checks: Checks, row: int, spare: Spare) -> None:
    checks.text(row, "model", spare.model, 100, required=True)
    for name in Spare.TEXTS:
        checks.text(row, name, getattr(spare, name), 200)
    for name in ("minimum", "order_quantity"):
        check_quantity(checks, row, name, getattr(spare, name) or 0, least=0)
    check_cost(checks, row, "unit_cost", spare.unit_cost)
    if spare.lead_time_days is not None and not 1 <= spare.lead_time_days <= MAX_LEAD_DAYS:
        checks.refuse(row, "lead_time_days", _("Give a lead time from 1 to %(most)s days.") % {"most": MAX_LEAD_DAYS})
    if not 0.5 <= spare.confidence <= 0.999:
        checks.refuse(row, "confidence", _("Give a confidence from 50 to 99.9 percent."))


def size_again(spare_ids: Collection[int]) -> None:
    """Have their need worked out again."""
    if spare_ids:
        Spare.objects.filter(pk__among=spare_ids).update(sized_at=None)
        post(Topic.SPARES, sorted(spare_ids), is_fresh=len(spare_ids) == 1)
        enqueue(SIZE_STOCK)


def book(change: Change, spare: Spare, kind: str, quantity: int, token: uuid.UUID | None = None) -> None:
    """A receipt or a count, as of now. The same `token` again adds nothing."""
    require(change, spare.site_id, HANDLERS)
    checks = Checks()
    checks.choice(0, "kind", kind, [StockMove.Kind.RECEIPT, StockMove.Kind.COUNT])
    check_quantity(checks, 0, "quantity", quantity, least=0 if kind == StockMove.Kind.COUNT else 1)
    checks.finish()
    values = {"change": change, "kind": kind, "quantity": quantity, "at": timezone.now()}
    StockMove.objects.get_or_create(spare=spare, job=token or uuid.uuid4(), voided=None, defaults=values)
    recount([spare.pk])


def void_move(change: Change, move: StockMove) -> None:
    require(change, move.spare.site_id, HANDLERS)
    records.void(change, StockMove.objects.filter(pk=move.pk))
    recount([move.spare_id])


def issue(change: Change, repair: Repair, quantities: Mapping[str, int]) -> list[Fault]:
    """Make these, by model, the spares that the repair used. Warns where the books held fewer."""
    checks = Checks()
    spares = {spare.model: spare for spare in Spare.objects.filter(site=repair.asset.site_id, model__in=quantities)}
    for model, quantity in quantities.items():
        check_quantity(checks, 0, "spares", quantity, least=1)
        if model not in spares:
            checks.refuse(0, "spares", _("This site keeps no spare “%(model)s”.") % {"model": model[:100]})
    checks.finish()
    earlier = StockMove.objects.live().filter(job=repair.job, kind=StockMove.Kind.ISSUE)
    at, wanted = _issued_at(repair), {spares[model].pk: quantity for model, quantity in quantities.items()}
    before = {move.spare_id: move for move in earlier}
    kept = [pk for pk, move in before.items() if (move.quantity, move.at) == (wanted.get(pk), at)]
    earlier.exclude(spare__in=kept).update(voided=change)
    StockMove.objects.bulk_create(
        StockMove(change=change, spare_id=pk, kind=StockMove.Kind.ISSUE, quantity=quantity, at=at, job=repair.job)
        for pk, quantity in wanted.items()
        if pk not in kept
    )
    Spare.objects.filter(pk__in={*before, *wanted}).update(sized_at=None)
    post(Topic.SPARES, sorted({*before, *wanted}), is_fresh=True)
    message = _("More of “%(model)s” were issued than the books held. Count the stock.")
    overdrawn = [message % {"model": spare.model} for spare in recount({*before, *wanted})]
    return [Fault(0, "spares", text) for text in [*overdrawn, *already_counted(repair.job)]]


def already_counted(job: uuid.UUID) -> list[str]:
    """For each spare of a repair that does not lower the stock on hand, a sentence that says why."""
    counts = StockMove.objects.live().filter(spare=OuterRef("spare"), kind=StockMove.Kind.COUNT, at__gt=OuterRef("at"))
    issues = StockMove.objects.live().filter(job=job, kind=StockMove.Kind.ISSUE).order_by("spare__model")
    found = issues.annotate(counted=Subquery(counts.order_by("at").values("at")[:1])).exclude(counted=None)
    message = _(
        "“%(model)s” is not deducted from the stock on hand: the shelf was counted on %(day)s, after this repair, "
        "and that count already leaves it out."
    )
    return [
        message % {"model": model, "day": date_format(plant_time.day_at(counted.timestamp()), "j M Y")}
        for model, counted in found.values_list("spare__model", "counted")
    ]


def moves_that_hold() -> QuerySet[StockMove]:
    """An issue holds for as long as its repair does."""
    has_repair = Exists(Repair.objects.live().filter(job=OuterRef("job")))
    return StockMove.objects.live().filter(~Q(kind=StockMove.Kind.ISSUE) | has_repair)


def issued_to(job: uuid.UUID) -> dict[str, int]:
    moves = StockMove.objects.live().filter(job=job, kind=StockMove.Kind.ISSUE).order_by("spare__model")
    return dict(moves.values_list("spare__model", "quantity"))


def used_by(jobs: Iterable[Any]) -> set[int]:
    """The ids of the spares issued to these repairs."""
    return set(StockMove.objects.live().filter(job__in=jobs).values_list("spare", flat=True))


def recount(spare_ids: Collection[int]) -> list[Spare]:
    """Bring `on_hand` in line with the moves. Gives the spares of which more were issued than there were."""
    overdrawn = []
    for spare in Spare.objects.select_for_update(no_key=True).filter(pk__in=spare_ids).order_by("pk"):
        balance = 0
        for kind, quantity in (
            moves_that_hold().filter(spare=spare).order_by("-at", "-pk").values_list("kind", "quantity")
        ):
            balance += -quantity if kind == StockMove.Kind.ISSUE else quantity
            if kind == StockMove.Kind.COUNT:
                break
        Spare.objects.filter(pk=spare.pk).update(on_hand=max(balance, 0))
        if balance < 0:
            overdrawn.append(spare)
    return overdrawn


def _issued_at(repair: Repair) -> datetime:
    """A count made since has seen the spare gone. On the repair's own last day, the order of booking decides."""
    last = repair.end or repair.start
    first_booked = Repair.objects.filter(job=repair.job).earliest("pk").change.at
    is_prompt = plant_time.day_at(last.timestamp()) >= plant_time.day_at(first_booked.timestamp())
    return max(last, first_booked) if is_prompt else last


def check_quantity(checks: Checks, row: int, name: str, quantity: int, least: int) -> None:
    if not least <= quantity <= MAX_QUANTITY:
        checks.refuse(row, name, _("Give a quantity from %(least)s to a million.") % {"least": least})
