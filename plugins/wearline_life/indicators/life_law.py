"""The life distribution of a model, and the age at which it is cheapest to replace."""

from dataclasses import replace
from typing import NamedTuple

from wearline.maths import distributions
from wearline.sdk import Log, Measure, Report, Siblings, Text, figure
from wearline_life import choice
from wearline_life._fields import counted, new_part
from wearline_life.ageing_part import lesson, replacement, working
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.fitting import Fit
from wearline_life.indicators import life_table
from wearline_life.indicators.recurrence import are_repaired
from wearline_life.lives import Lives

_COSTS = ("planned_cost", "failure_cost")


class Study(NamedTuple):
    records: lesson.Records
    fit: Fit | None
    """None while the records cannot tell the law's shape."""
    unit: str


def report(log: Log) -> Report:
    study = _study(log)
    if study is None:
        return Report()
    records, fit, unit = study
    watched = [life for life in log.lives if life.age > life.watched_from_age]
    failed, entry = [life.ended == "failure" for life in watched], [life.watched_from_age for life in watched]
    rows = life_table.intervals(Lives.of([life.age for life in watched], failed, entry=entry)) if any(failed) else []
    tables = [life_table.table(rows, unit)] if rows else []
    if fit is None:
        needed = Text("It cannot be estimated yet: that needs 3 replacements after a failure, among 4 lives.")
        return Report(
            summary=Text("{needed} The log has {tally}.", needed=needed, tally=records.tally),
            warnings=_left_out(records),
            tables=tables,
        )
    life = fit.life(0.9, working.CONFIDENCE)
    return Report(
        summary=Text(
            "Nine in ten reach {estimate}, and half reach {estimate2}. That is from {tally}.",
            estimate=figure(life.estimate, unit),
            estimate2=figure(fit.life(0.5, 0.5).estimate, unit),
            tally=records.tally,
        ),
        measures=_measures(fit, records, unit),
        warnings=[*choice.cautions(fit, records.fits, assumed=False, oldest=records.oldest), *_left_out(records)],
        charts=[working.probability_paper(fit, records, unit), life_table.rate_curve(rows, fit.law, unit)],
        tables=[working.fits_table(records, unit), *tables],
    )


def replacement_report(log: Log) -> Report:
    study = _study(log)
    if study is None or study.fit is None:
        return Report()
    costs = AgeingParameters.parse({name: cost for name in _COSTS if (cost := _cost(log, name))})
    advice = replacement.advise(new_part(study.fit.law), costs, study.records, 1.0, study.unit)
    if advice.age is None:
        return Report(summary=advice.step.text)
    return Report(
        summary=Text("It is cheapest to replace at {age}.", age=figure(advice.age, study.unit, digits=4)),
        measures=[Measure(key="replacement_age", name=Text("Replace at"), value=advice.age, unit=study.unit)],
        warnings=[advice.step.text],
        charts=[advice.chart] if advice.chart else [],
    )


def _study(log: Log) -> Study | None:
    """None where a law has no meaning: with no lives, or with failures that are all mended."""
    if not log.lives or (are_repaired(log) and not any(life.ended == "failure" for life in log.lives)):
        return None
    plain = AgeingParameters()
    taught = lesson.teach([replace(life, parameters=plain, earlier_duties=()) for life in log.lives])  # type: ignore[arg-type, misc]
    records = lesson.read(Siblings(shared=taught.shared), plain)
    assert records is not None
    fit = choice.best_supported(records.fits) if records.fits and not records.shape_assumed else None
    return Study(records, fit, log.lives[0].age_unit)


def _cost(log: Log, name: str) -> float | None:
    """As typed, or else as the nameplates have it, if they agree."""
    stated = (life.parameters.get(name) for life in log.lives if not life.ended)
    costs = {cost for cost in stated if isinstance(cost, int | float) and cost > 0}
    return log.given.get(name) or (costs.pop() if len(costs) == 1 else None)


def _measures(fit: Fit, records: lesson.Records, unit: str) -> list[Measure]:
    life = fit.life(0.9, working.CONFIDENCE)
    measures = [
        Measure(key="b10_life", name=Text("10 % life"), value=life.estimate, unit=unit),
        Measure(key="b10_life_lower", name=Text("10 % life at least (90 %)"), value=life.lower, unit=unit),
    ]
    for one in records.fits:
        if isinstance(law := one.law, distributions.Weibull):
            measures += [
                Measure(key="weibull_shape", name=Text("Weibull shape"), value=law.shape),
                Measure(key="weibull_scale", name=Text("Weibull scale"), value=law.scale, unit=unit),
            ]
    return measures


def _left_out(records: lesson.Records) -> list[str]:
    said: list[str] = []
    if records.failures_left_out:
        said.append(
            Text(
                "Left out: {counted} with no recorded running before it.",
                counted=counted(records.failures_left_out, "failure"),
            )
        )
    if records.undated:
        said.append(
            Text(
                "With no date in service, the age of {counted} is too low.",
                counted=counted(records.undated, "life"),
            )
        )
    return said
