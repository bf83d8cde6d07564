"""Builds the demo once. Each chapter adds one side of the product."""

from collections.abc import Callable

from django.db import transaction

from wearline.accounts.models import User
from wearline.assessments.engine.worker import assess_stale
from wearline.demo import calculated, conclusions, inspected, outlook, reliability, rounds, wearing, work
from wearline.demo.sketch import Sketch
from wearline.people.managing import add_user
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.reliability.dashboard import posting

USERNAME = "demo"

_RECORDS: list[Callable[[User], None]] = [inspected.build, calculated.build, reliability.build, rounds.build]
_AFTER_ASSESSING: list[Callable[[User], None]] = [work.build, outlook.build, conclusions.build]
STEPS = len(_RECORDS) + len(_AFTER_ASSESSING) + 4


@transaction.atomic
def demo_user(advance: Callable[[int], object]) -> User:
    if person := User.objects.filter(username=USERNAME).first():
        return person
    person = add_user(USERNAME, "admin", full_name="Demo user")
    build_plant(person, advance)
    return person


def build_plant(person: User, advance: Callable[[int], object] = int) -> None:
    for step in (_wearing, *_RECORDS, _assess, *_AFTER_ASSESSING, _assess, _sum_up):
        step(person)
        advance(1)


def _wearing(person: User) -> None:
    sketch = Sketch()
    wearing.draw(sketch)
    with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
        sketch.store(change)


def _assess(person: User) -> None:
    assess_stale()


def _sum_up(person: User) -> None:
    posting.catch_up()
