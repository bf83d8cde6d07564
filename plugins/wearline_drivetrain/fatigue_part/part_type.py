"""Which evidence stands for each stretch of a `fatigue-part`'s life."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from wearline.sdk import Assessment, Duty, Entry, History, PartType, Refusal, Text
from wearline.sdk.damage import carried_damage, unseen_running
from wearline.sdk.fatigue import assess_counted, counted_damage
from wearline_drivetrain.fatigue_part import duty_mix, load_records, single_duty
from wearline_drivetrain.fatigue_part.load_records import Record
from wearline_drivetrain.fatigue_part.parameters import NAME, FatigueParameters

_Route = Literal["records", "counted", "mix", "single"]


class _Evidence(NamedTuple):
    route: _Route
    nameplate: FatigueParameters
    records: Sequence[Record] = ()


class FatiguePart(PartType[FatigueParameters]):
    """The life comes from the best evidence there is, in this order:

    1. Load records, counted as in drivetrain.rainflow. Each gives a damage rate; the hours between two are charged at
       the higher rate, and the latest goes on, unless it shows next to no damage or is under half as long as a harsher
       one before it.
    2. Cycles counted by meters (turbine.fatigue-life), going on at the present duty's mean rate or the recent one,
       whichever is higher.
    3. A mix of duties (drivetrain.fatigue-life). Only here is credit taken for the part being sound today.
    4. A single duty (strength.fatigue).

    Each earlier duty is summed with the evidence that it had, and its damage is carried forward. A record stops
    standing for the part once its nameplate gives another loading.

    Valid for high-cycle fatigue with no crack yet, or for cyclic lives that the maker declares. Load records and a
    single duty need an hour meter; a mix of duties takes any meter, and counted cycles the calendar too.

    Traps: the endurance limit is the part's own median, as an amplitude, after notch, size and surface. A short record
    misses the rare large cycles. Corrosion and fretting shorten the life and are not covered.
    """

    id = "fatigue-part"
    name = "Part under cyclic stress"
    description = "Any other part that fatigue can break: from load records, counted cycles, or its duty."
    parameters = FatigueParameters
    age_by = "h"
    points = (load_records.POINT,)
    entry_kinds = (load_records.KIND,)

    def readings_from(self, entry: Entry, parameters: FatigueParameters) -> Mapping[str, float]:
        return {load_records.POINT.name: load_records.reading_of(entry, parameters)}

    def assess_one(self, history: History[FatigueParameters]) -> Assessment:
        given, stretches = history.parameters, history.duties()
        log = load_records.read(history)
        evidence = _evidence(stretches, log.records)
        if not evidence:
            return Assessment.unknown(
                Text(
                    "Give the fatigue curve, and then a load record, the kinds of cycle that meters count, a mix of "
                    "duties, or one duty's stress and cycles per hour."
                )
            )
        for one in evidence:
            _check_age_unit(one.route, history.age_unit)

        *earlier, (stretch, present) = zip(stretches, evidence, strict=True)
        like_duties = [
            Duty(parameters=one.nameplate, start_age=duty.start_age, end_age=duty.end_age)
            for duty, one in earlier
            if one.route == present.route == "single"
        ]
        damage = sum(
            _damage_in(duty, one, given) for duty, one in earlier if not one.route == present.route == "single"
        )
        carried = carried_damage(given.prior_damage, damage)
        if present.route == "records":
            answer = load_records.assess(history, carried, present.records, log)
        elif present.route == "counted":
            answer = assess_counted(NAME, history, carried, given.life_log_sd).assessment
        elif present.route == "mix":
            answer = duty_mix.assess(history, carried)
        else:
            answer = single_duty.assess(history, carried, like_duties)

        warnings = unseen_running(history)
        if log.records and log.records[-1].age < stretch.start_age:
            warnings.append(Text("The latest load record is older than the present duty. Take a new one."))
        return Assessment.merge([answer, Assessment(warnings=warnings)])


def _nameplate_route(given: FatigueParameters) -> _Route | None:
    if given.blocks:
        return "counted"
    if given.duties:
        return "mix"
    return "single" if given.max_stress_mpa or given.cycles_per_h else None


def _evidence(stretches: Sequence[Duty[FatigueParameters]], records: Sequence[Record]) -> list[_Evidence]:
    """For each stretch; empty if there is none for the present one."""
    found: list[_Evidence | None] = []
    for stretch in stretches:
        given, last = stretch.parameters, found[-1] if found else None
        is_present = stretch is stretches[-1]
        own = [one for one in records if stretch.start_age <= one.age and (is_present or one.age < stretch.end_age)]
        route = _nameplate_route(given)
        if not own and last and last.records and (route is None or given.has_loading_of(last.nameplate)):
            own = [last.records[-1]]
        found.append(_Evidence("records", given, own) if own else route and _Evidence(route, given))

    # A stretch from before the data were entered is taken to have been like the next one.
    filled: list[_Evidence] = []
    for one in reversed(found):
        if one is None and not filled:
            return []
        filled.append(one or filled[-1]._replace(records=filled[-1].records[:1]))
    return filled[::-1]


def _damage_in(stretch: Duty[FatigueParameters], evidence: _Evidence, now: FatigueParameters) -> float:
    if evidence.route == "records":
        return load_records.damage_in(stretch, evidence.records)
    if evidence.route == "counted":
        return counted_damage(stretch, evidence.nameplate, now)
    if evidence.route == "mix":
        return duty_mix.damage_in(stretch, evidence.nameplate)
    return single_duty.damage_in(stretch, evidence.nameplate)


def _check_age_unit(route: _Route, unit: str) -> None:
    if route in ("records", "single") and unit != "h":
        raise Refusal(
            "age_by",
            Text("should be an hour meter for load records or a single duty, but the age is in {unit}", unit=unit),
        )
    if route == "mix" and unit == "years":
        raise Refusal("age_by", Text("should be a meter of running for a mix of duties, not the calendar"))
