"""The one place that works out lives. They follow from the records that hold now, so a correction mends them."""

import math
import uuid
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from django.utils.functional import cached_property

from wearline.assessments.history.boundaries import first_day_of_new, renewals
from wearline.assessments.history.breaks import Break, split
from wearline.assessments.history.part_records import AsOf, PartRecords
from wearline.assessments.life_ids import life_id
from wearline.core import plant_time
from wearline.inspections.models import Point
from wearline.inspections.series import Sample
from wearline.plant.carried_meters import Carried
from wearline.plant.changes import revisions
from wearline.plant.models.assets import CALENDAR
from wearline.plant.usage import Calendar, Clock
from wearline.registry.catalogue import Catalogue
from wearline.repairs.models import Repair
from wearline.sdk import Text

_CALENDAR = Calendar()


@dataclass(eq=False)
class Life:
    """One physical part's time as one asset, wherever that has moved. Times are POSIX seconds."""

    part: PartRecords
    age_by: str
    now: float
    """The moment from which it is seen."""
    start: float
    start_known: bool = True
    start_age: float = 0.0
    serial: str = ""
    end: float = math.inf
    ended: Literal["failure", "suspension"] | None = None
    began_with: Repair | None = None
    ended_by: Repair | None = None
    follows: float = -math.inf
    """When the part before it came out."""
    until: float = math.inf
    """Limits and nameplates dated from here on are another life's, or lie beyond the as-of time."""
    earlier: "Life | None" = None
    """The same part's stint before this one, if it was refitted."""
    goes_on: bool = False
    """Whether it was refitted later, so that this end is not the part's."""
    samples: dict[str, list[Sample]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    """What is missing or cannot be right in its records. Any of these keeps the part from being `ok`."""

    @cached_property
    def id(self) -> uuid.UUID:
        return life_id(self.part.asset.pk, self.began_with.job if self.began_with else None)

    @property
    def is_dated(self) -> bool:
        """False for a part with no date in service and no records, whose life seems to start at every look."""
        return self.start != self.now or self.part.asset.in_service is not None

    @cached_property
    def clock(self) -> Clock | None:
        """None while the meter that the part ages by has no readings."""
        if self.age_by == CALENDAR:
            return _CALENDAR
        return next((one for name, one in self.part.meters.items() if name.casefold() == self.age_by.casefold()), None)

    @property
    def age_unit(self) -> str:
        return self.clock.unit if self.clock else self.age_by

    @cached_property
    def moment(self) -> float:
        """For which it is told: its end, else now, or its last record if later, as on the day of a look back."""
        if self.ended:
            return self.end
        times = [samples[-1].at for samples in self.samples.values() if samples]
        times += [one.at.timestamp() for one in self.part.entries[-1:]]
        times += [one.start.timestamp() for one in self.part.repairs[-1:]]
        return max(self.now, self.start, *times)

    @cached_property
    def _zero(self) -> float:
        return (self.clock or _CALENDAR).at(self.start) - self.start_age

    def holds(self, time: float) -> bool:
        """What was found or done as a part came out belongs to that part."""
        return self.follows < time <= (self.end if self.ended_by else math.inf)

    def age_at(self, time: float) -> float:
        return max(self.start_age, (self.clock or _CALENDAR).at(min(time, self.end)) - self._zero)

    def time_at(self, age: float) -> float:
        return max(self.start, (self.clock or _CALENDAR).when(self._zero + age))

    @cached_property
    def nameplates(self) -> revisions.Timeline:
        asset = self.part.asset
        return timeline_of(self.part, "", {"model": asset.model, "parameters": asset.parameters})

    @cached_property
    def nameplate(self) -> revisions.Values:
        return revisions.holding(self.nameplates, self.until)

    def limits(self, point: Point) -> revisions.Values:
        present = {name: getattr(point, name) for name in Point.LIMITS}
        return revisions.holding(timeline_of(self.part, point.name, present), self.until)

    @property
    def stints(self) -> list["Life"]:
        """This part's lives so far, in every position, oldest first."""
        chain = [self]
        while chain[-1].earlier:
            chain.append(chain[-1].earlier)
        return chain[::-1]


def lives_of(parts: Iterable[PartRecords], as_of: AsOf, catalogue: Catalogue) -> dict[int, list[Life]]:
    """Each part's lives, oldest first. The last is running unless it has `ended`; none, if not yet in service."""
    lives = {}
    for part in parts:
        part_type = catalogue.types.get(part.asset.type)
        usual = part_type.age_by if part_type else "h" if not part.asset.type and "h" in part.meters else CALENDAR
        lives[part.asset.pk] = _lives(part, as_of, part.asset.age_by or usual)
    _follow_serials(life for own in lives.values() for life in own if life.serial)
    return lives


def _lives(part: PartRecords, as_of: AsOf, age_by: str) -> list[Life]:
    asset, now = part.asset, as_of.now.timestamp()
    start = plant_time.seconds_at(asset.in_service) if asset.in_service else min(_first_record(part, age_by), now)
    if start > now:
        return []
    known = asset.in_service is not None or asset.age_at_start is not None
    lives = [Life(part, age_by, now, start, known, asset.age_at_start or 0.0, asset.serial, until=as_of.cutoff)]
    gaps = []
    for repair in renewals(part):
        gap, is_own = Break.of(repair), repair.asset_id == asset.pk
        if gap.start >= as_of.cutoff or gap.start > part.retired:
            break
        old = lives[-1]
        old.end, old.until, old.ended_by = max(gap.start, old.start), first_day_of_new(gap), repair
        old.ended = "failure" if is_own and repair.kind == Repair.Kind.FAILURE else "suspension"
        fitted = gap.end if gap.end < as_of.cutoff else gap.start
        serial = repair.serial if is_own else ""
        lives.append(Life(part, age_by, now, fitted, serial=serial, follows=old.end, until=as_of.cutoff))
        gaps.append(gap)
        lives[-1].began_with, lives[-1].start_known = repair, repair.pk not in part.refits
    if part.retired <= now:
        _retire(lives[-1])
    for point, samples in part.points:
        _place(point, samples, lives, gaps)
        part.paths[point.name] = [life.samples[point.name] for life in lives]
    if gaps and not lives[-1].start_known:
        _doubt_age(lives[-1], Text("It came inside an assembly that has served before, so its age is not known."))
    _doubt_uncounted_use(lives[-1])
    return lives


def _doubt_age(life: Life, message: str) -> None:
    """Its own readings still give a forecast; without any, it must not pass for new."""
    life.start_known = False
    (life.warnings if any(life.samples.values()) else life.doubts).append(message)


def _retire(life: Life) -> None:
    """A part retired straight after a failure has failed: counting it as a survivor would lengthen fitted lives."""
    part = life.part
    last = next((one for one in reversed(part.repairs) if one.asset_id == part.asset.pk), None)
    life.end, life.ended = max(part.retired, life.start), "suspension"
    if last and last.kind == Repair.Kind.FAILURE and life.holds(last.start.timestamp()):
        stop = Break.of(last)
        if stop.start < part.retired + plant_time.DAY and (
            last.end is None or stop.end >= part.retired - plant_time.DAY
        ):
            life.end, life.ended, life.ended_by = max(stop.start, life.start), "failure", last


def _place(point: Point, samples: list[Sample], lives: list[Life], gaps: list[Break]) -> None:
    if samples and samples[0].at < lives[0].start - plant_time.DAY / 2:
        samples = [sample for sample in samples if sample.at >= lives[0].start - plant_time.DAY / 2]
        lives[0].warnings.append(
            Text("Readings at {point} from before the part went into service are left out.", point=point.name)
        )
    for old, new, gap in zip(lives, lives[1:], gaps, strict=False):
        as_new, limit = new.limits(point)["initial"], old.limits(point)["limit"]
        old.samples[point.name], samples, warnings = split(samples, gap, point.name, as_new, limit)
        new.warnings += warnings
    lives[-1].samples[point.name] = samples


def _first_record(part: PartRecords, age_by: str) -> float:
    times = [samples[0].at for _point, samples in part.points if samples]
    times += [repair.start.timestamp() for repair in (*part.repairs[:1], *part.replacements[:1])]
    times += [entry.at.timestamp() for entry in part.entries[:1]]
    times += [meter.known_from for name, meter in part.meters.items() if name.casefold() == age_by.casefold()]
    if part.asset.records_from:
        times.append(plant_time.seconds_at(part.asset.records_from))
    return min(times, default=math.inf)


def timeline_of(part: PartRecords, point: str, present: revisions.Values) -> revisions.Timeline:
    stored = part.revisions.get(point, [])
    return revisions.timeline(stored, present, part.life_starts if stored else ())


def _doubt_uncounted_use(life: Life) -> None:
    if isinstance(life.clock, Carried) and (span := life.clock.uncounted(life.start, min(life.end, life.now))):
        given = {"first": plant_time.day_at(span[0]), "last": plant_time.day_at(span[1]), "meter": life.age_by}
        (life.warnings if any(life.samples.values()) else life.doubts).append(
            Text(
                "From {first:%Y-%m-%d} to {last:%Y-%m-%d} it stood where no {meter} meter is read, so that use is not "
                "counted. Record a meter there, or mark the part as mothballed for that time.",
                **given,
            )
        )


def _follow_serials(lives: Iterable[Life]) -> None:
    """A serial-numbered part that is refitted keeps its age."""
    careers: dict[tuple[str, str], list[Life]] = defaultdict(list)
    for life in sorted(lives, key=lambda life: life.start):
        careers[life.part.asset.type, life.serial].append(life)
    for career in careers.values():
        for place, life in enumerate(career):
            same = (one for one in reversed(career[:place]) if one.start < life.start and _is_same(one, life))
            earlier = next(same, None)
            if earlier is None or life.start_age:
                continue
            if earlier.end > life.start + plant_time.DAY:
                if life.follows > -math.inf:
                    _doubt_age(
                        life,
                        Text(
                            "Serial number {serial} is also recorded as fitted elsewhere at the same time.",
                            serial=life.serial,
                        ),
                    )
                else:
                    life.warnings.append(
                        Text(
                            "Serial number {serial} is also recorded as fitted elsewhere at the same time.",
                            serial=life.serial,
                        )
                    )
                continue
            if earlier.age_unit != life.age_unit or earlier.clock is None:
                _doubt_age(
                    life,
                    Text(
                        "This part served before, but its age there cannot be told in {unit}: it is left out.",
                        unit=life.age_unit,
                    ),
                )
                continue
            life.earlier, life.start_age, life.start_known = earlier, earlier.age_at(life.start), earlier.start_known
            earlier.goes_on = earlier.ended is not None


def _is_same(one: Life, other: Life) -> bool:
    """Of two lives with one type and serial number."""
    is_local = one.serial in one.part.local_serials or one.serial in other.part.local_serials
    if is_local and one.part.site.id != other.part.site.id:
        return False
    return len({one.nameplate["model"], other.nameplate["model"]} - {""}) < 2
