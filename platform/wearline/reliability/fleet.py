"""The lives of like parts or machines, from the same records and by the same rules as their assessments."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.accounts.models import User
from wearline.assessments.history.histories import history_of
from wearline.assessments.history.lives import Life, lives_of
from wearline.assessments.history.part_records import AsOf, load_records
from wearline.plant.models import Asset, Revision
from wearline.plant.models.assets import Assets
from wearline.registry.host import shared_host
from wearline.reliability.observations import Observation, observe
from wearline.reliability.periods import Period, time_at

MOST_POSITIONS = 5000


def positions_of(user: User, model: str) -> Assets:
    """Wherever on this person's sites the model is fitted, or once was."""
    formerly = Revision.objects.live().filter(point="", values__model=model).values("asset")
    return Asset.objects.for_user(user).filter(Q(model=model) | Q(pk__in=formerly))


class Fleet:
    """The lives of one model in some positions, from the start of their records to the end of a period."""

    def __init__(self, positions: Sequence[Asset], model: str, period: Period) -> None:
        self.positions, self._model, self._period = positions, model, period
        now, end = timezone.now(), time_at(period.end)
        self._as_of = AsOf(end, end) if end < now else AsOf(now)
        catalogue = shared_host().catalogue
        records = load_records([one.pk for one in positions], self._as_of, catalogue, with_machines=True)
        self._lives = lives_of(records.values(), self._as_of, catalogue)

    def observations(self) -> list[Observation]:
        """Of each position, for as long as it held this model."""
        return [piece for whole in observe(self.positions, self._period) for piece in self._with_model(whole)]

    def histories(self, mode: str = "") -> tuple[list[sdk.History[Any]], list[str]]:
        """With what was left out. Given a failure `mode`, a part that failed in another way counts as a survivor."""
        lives = [life for one in self.positions for life in self._lives.get(one.pk, ()) if self._is_ours(life)]
        lives = [life for life in lives if not life.goes_on]
        units = Counter(life.age_unit for life in lives if life.clock)
        unit = max(sorted(units), key=units.__getitem__, default="")
        usable = [life for life in lives if life.clock and life.age_unit == unit]
        message = _("Lives left out because their meter is unread or counts in another unit: %(count)s.")
        doubts = [message % {"count": len(lives) - len(usable)}] if len(usable) < len(lives) else []
        return [self._history(life, mode) for life in usable], doubts

    def _is_ours(self, life: Life) -> bool:
        return not self._model or life.nameplate["model"] == self._model

    def _history(self, life: Life, mode: str) -> sdk.History[Any]:
        history, _warnings = history_of(life, None)
        history = replace(history, series=(), earlier_series=())
        if not mode:
            return history
        failed_otherwise = life.ended_by is not None and life.ended_by.failure_mode != mode
        repairs = tuple(one for one in history.repairs if one.kind != "failure" or one.failure_mode == mode)
        return replace(history, ended="suspension" if failed_otherwise else history.ended, repairs=repairs)

    def _with_model(self, whole: Observation) -> Iterator[Observation]:
        lives = self._lives.get(whole.asset.pk, [])
        if all(map(self._is_ours, lives)):
            yield whole
            return
        for life, following in zip(lives, [*lives[1:], None], strict=True):
            if self._is_ours(life):
                start = max(whole.start, life.start)
                end = min(whole.end, following.start if following else math.inf)
                jobs = [job for job in whole.jobs if life.holds(job.start)]
                yield replace(whole, start=start, end=max(start, end), jobs=jobs)
