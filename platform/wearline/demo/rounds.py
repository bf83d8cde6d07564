"""Four rounds: one new, one late, one half walked, and one that follows its parts' inspection dates."""

from datetime import datetime, time

from wearline.accounts.models import User
from wearline.demo.sketch import ago
from wearline.inspections.models import Point
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change
from wearline.rounds.answers import Answer, Visit
from wearline.rounds.items import Item, add_history, stop_item
from wearline.rounds.models import Finding, Round, Skip
from wearline.rounds.recording import record_inspection
from wearline.rounds.routes import create_round

_CONVEYOR_CHECKS = ["Guards in place", "Pull cord stops the belt", "Belt runs true"]


def build(person: User) -> None:
    with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
        crushers = _assets("CR-1", "CR-2", "CR-3")
        checks = [(crusher, "Lube oil level in the glass") for crusher in crushers]
        create_round(change, _assets("CRUSH")[0], "Crusher liners", _points(crushers), checks, every_days=28)
        line = _assets("SL-1")
        create_round(change, line[0], "Slurry line thickness", _points(line), ["No weeping at the flanges"])

        belts = _assets("CV-01", "CV-02", "CV-03")
        checks = [(belt, question) for belt in belts for question in _CONVEYOR_CHECKS]
        safety = create_round(change, _assets("CONVEY")[0], "Conveyor safety walk", [], checks, every_days=7)
        _walk(change, safety, 16)
        _walk(change, safety, 9, failed="CV-02 Belt runs true")

        pumps = _points(_assets("PU-01", "PU-02", "PU-03"))
        wear = create_round(change, _assets("PUMPS")[0], "Pump wear, bay 1", pumps, every_days=90)
        _walk(change, wear, 1, stops=4, skipped=1)


def _assets(*tags: str) -> list[Asset]:
    return list(Asset.objects.filter(tag__in=tags))


def _points(machines: list[Asset]) -> list[Point]:
    points = Point.objects.filter(is_dropped=False).select_related("asset").order_by("asset__tag", "pk")
    return [point for machine in machines for point in points.filter(machine.and_beneath("asset__"))]


def _walk(change: Change, round: Round, days: int, stops: int = 99, skipped: int = -1, failed: str = "") -> None:
    items = [stop_item(stop) for stop in round.stops.select_related("asset", "point__asset")[:stops]]
    add_history(items)
    answers = [_answer(item, place == skipped, failed) for place, item in enumerate(items)]
    gauge, calibrated = ("UT-2", ago(70)) if items[0].kind == "point" else ("", None)
    when = datetime.combine(ago(days), time(9, 20))
    key = f"demo {round.pk} {days}"
    record_inspection(change, Visit(key, round.asset, when, answers, round, gauge=gauge, calibrated=calibrated))


def _answer(item: Item, is_skipped: bool, failed: str) -> Answer:
    if item.kind == "check" and f"{item.asset.tag} {item.name}" == failed:
        return Answer(item, Finding.Result.FAILED, remark="Drifts to the left at the tail pulley.")
    if item.kind == "check":
        return Answer(item, Finding.Result.PASSED)
    if is_skipped or not item.last:
        return Answer(item, Finding.Result.SKIPPED, skip=Skip.RUNNING)
    return Answer(item, Finding.Result.MEASURED, item.last)
