"""Help for testing a plugin, with no database: build a history, and put a type or a panel through the awkward cases."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from datetime import date, timedelta
from typing import Any, TypeVar

from pydantic import TypeAdapter

from wearline.maths.years import DAYS_PER_YEAR
from wearline.sdk import Asset, Panel, Refusal, Report, Settings, _settings, _wire
from wearline.sdk._assessment import Assessment
from wearline.sdk._history import History, Series, Siblings
from wearline.sdk._part_type import PartType
from wearline.sdk._schema import Inputs

__all__ = ["check_panel", "check_part_type", "make_history", "make_series", "using_settings"]

P = TypeVar("P", bound=Inputs)

_FITTED = date(2020, 1, 1)


def make_series(point: str, unit: str, readings: Sequence[tuple[float, float]] = (), **details: Any) -> Series:
    """A series from (age, value) pairs; `details` are any other fields of `Series`."""
    limit, start = details.get("limit"), details.get("initial", readings[0][1] if readings else None)
    if limit is not None and start is not None:
        details.setdefault("direction", "up" if limit > start else "down")
    ages, values = tuple(float(age) for age, _ in readings), tuple(float(value) for _, value in readings)
    return Series(point=point, unit=unit, ages=ages, values=values, **details)


def make_history(
    parameters: P, *series: Series, age: float, age_unit: str = "years", age_per_year: float = 1.0, **details: Any
) -> History[P]:
    """The history of a part fitted on 1 January 2020 and used at a steady pace; its readings are dated to match."""

    def day(at: float) -> date:
        return _FITTED + timedelta(days=round(at / age_per_year * DAYS_PER_YEAR))

    dated = tuple(
        replace(one, dates=one.dates or tuple(map(day, one.ages)), start_date=one.start_date or day(one.start_age))
        for one in series
    )
    details = {"tag": "TEST-1", "today": day(age), **details}
    return History(
        parameters=parameters, series=dated, age=age, age_unit=age_unit, age_per_year=age_per_year, **details
    )


def check_part_type(part_type: PartType[P], example: History[P], *, past_limit: History[P] | None = None) -> None:
    """Raise AssertionError unless the type copes with `example`, a healthy part, and with awkward forms of it.

    The forms: no points, no readings, one reading, brand new, past the limit, and huge and tiny units. Give
    `past_limit` if no point of the example has a limit to pass, as when the type works its limit out.
    """
    cases = {"the example": example, **dict(_awkward_forms(example))}
    worn_out = past_limit or _past_its_limits(example)
    if worn_out is not None:
        cases["past the limit"] = worn_out
    answers = {name: _assess(part_type, [history], name)[0] for name, history in cases.items()}

    _require(answers["the example"].governing is not None, "the example: no life was forecast")
    for name in ("no points", "no readings"):
        invented = [f.name for f in answers[name].forecasts if f.basis != "none" and f.point and f.measured_at]
        _require(not invented, f"{name}: {invented} claim a measurement that was never made")
    if worn_out is not None:
        _require(_is_finished(answers["past the limit"], worn_out), "past the limit: the part was given more life")
    together = _assess(part_type, list(cases.values()), "all cases in one batch")
    for (name, alone), batched in zip(answers.items(), together, strict=True):
        _require(_agree(alone, batched), f"{name}: the answer depends on what else is in the batch")
    _check_learning(part_type, cases)


def check_panel(panel: Panel, example: Asset) -> Report:
    """Its report on `example`. Raise AssertionError unless it also copes with awkward forms of that asset.

    The forms: nothing but a tag and a type, and each of those of its history that `check_part_type` tries.
    """
    cases = {"a bare asset": Asset(tag=example.tag, type=example.type)}
    if example.history is not None:
        cases |= {name: replace(example, history=history) for name, history in _awkward_forms(example.history)}
    adapter = TypeAdapter(Report)
    for name, asset in cases.items():
        try:
            adapter.validate_json(adapter.dump_json(panel.compute(asset), warnings=False))
        except Refusal:
            continue
        except Exception as error:
            raise AssertionError(f"{name}: {type(error).__name__}: {error}") from error
    return adapter.validate_json(adapter.dump_json(panel.compute(example), warnings=False))


def using_settings(model: type[Settings], **values: Any) -> AbstractContextManager[None]:
    """Within this `with`, `model.current()` is as if an admin had set `values`."""
    return _settings.in_force(model, values)


def _awkward_forms(example: History[P]) -> Iterator[tuple[str, History[P]]]:
    def first(count: int) -> Callable[[Series], Series]:
        return lambda one: replace(one, ages=one.ages[:count], values=one.values[:count], dates=one.dates[:count])

    bare = replace(_each_series(example, first(0)), entries=(), repairs=(), earlier_series=())
    yield "no points", replace(bare, series=())
    yield "no readings", bare
    yield "brand new", replace(bare, age=0.0, age_per_year=None, meters={})
    yield "one reading", _each_series(example, first(1))
    for name, factor in (("huge", 1e9), ("tiny", 1e-9)):
        yield f"{name} values", _scale_values(example, factor)
        yield f"{name} ages", _scale_ages(example, factor)


def _each_series(history: History[P], change: Callable[[Series], Series]) -> History[P]:
    return replace(history, series=tuple(map(change, history.series)))


def _scale_values(history: History[P], factor: float) -> History[P]:
    def scale(one: Series) -> Series:
        limit, initial = (None if level is None else level * factor for level in (one.limit, one.initial))
        return replace(one, values=tuple(value * factor for value in one.values), limit=limit, initial=initial)

    return _each_series(history, scale)


def _scale_ages(history: History[P], factor: float) -> History[P]:
    def scale(one: Series) -> Series:
        return replace(one, ages=tuple(age * factor for age in one.ages), start_age=one.start_age * factor)

    return replace(
        _each_series(history, scale),
        age=history.age * factor,
        age_per_year=history.age_per_year and history.age_per_year * factor,
        entries=tuple(replace(entry, age=entry.age * factor) for entry in history.entries),
        repairs=tuple(replace(repair, age=repair.age * factor) for repair in history.repairs),
    )


def _past_its_limits(history: History[P]) -> History[P] | None:
    def overshoot(one: Series) -> Series:
        if one.limit is None or not one.values:
            return one
        count = len(one.latest)
        return replace(one, values=one.values[:-count] + (one.limit + 0.05 * (one.limit - one.values[0]),) * count)

    worn = _each_series(history, overshoot)
    return None if worn.series == history.series else worn


def _assess(part_type: PartType[P], histories: Sequence[History[P]], case: str) -> list[Assessment]:
    try:
        answers = [_wire.decode(_wire.encode(answer)) for answer in part_type.assess(histories)]
    except Exception as error:
        raise AssertionError(f"{case}: {type(error).__name__}: {error}") from error
    _require(len(answers) == len(histories), f"{case}: {len(answers)} answers for {len(histories)} parts")
    for answer in answers:
        silent = any(forecast.basis == "none" and not forecast.missing for forecast in answer.forecasts)
        _require(bool(answer.forecasts or answer.alarms) and not silent, f"{case}: it does not say what is missing")
    return answers


def _is_finished(answer: Assessment, history: History[P]) -> bool:
    spent = answer.governing is not None and answer.governing.planning_age <= history.age * (1 + 1e-9)
    return spent or any(alarm.status != "plan" for alarm in answer.alarms)


def _agree(one: Assessment, other: Assessment) -> bool:
    mine, theirs = ([age for forecast in answer.forecasts for age in forecast.ages] for answer in (one, other))
    return len(mine) == len(theirs) and all(a == b or abs(a - b) <= 1e-3 * a for a, b in zip(mine, theirs, strict=True))


def _check_learning(part_type: PartType[P], cases: dict[str, History[P]]) -> None:
    group = [history for name, history in cases.items() if not name.startswith(("huge", "tiny"))]
    group.append(replace(cases.get("past the limit", cases["the example"]), ended="failure"))
    (lesson,) = part_type.learn([group])
    if lesson is not None:
        _require(len(lesson.own) in (0, len(group)), "learning: `own` must be empty, or hold one term for each life")
        terms = lesson.own or [{}] * len(group)
        taught = [
            replace(history, siblings=Siblings(shared=lesson.shared, own=own))
            for history, own in zip(group[:-1], terms, strict=False)
        ]
        newcomer = replace(cases["the example"], siblings=Siblings(shared=lesson.shared))
        _assess(part_type, [*taught, newcomer], "with siblings")


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise AssertionError(complaint)
