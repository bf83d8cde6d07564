"""Observations as the plain `Log` that an indicator is given."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.core import plant_time
from wearline.reliability.observations import HOUR, Job, Observation
from wearline.reliability.periods import Period, time_at

_MOST_LOOKUPS = 200_000


def log_of(observations: Sequence[Observation], period: Period) -> sdk.Log:
    """Several observations are added up, as the machines of a fleet are."""
    jobs = sorted((job for observation in observations for job in observation.begun), key=lambda job: job.start)
    hours = [observation.hours_until(observation.end) for observation in observations]
    running = _running_at([job.start for job in jobs], observations)
    return sdk.Log(
        start=time_at(period.start),
        end=time_at(period.end),
        operating_h=sum((one.operating for one in hours), 0.0),
        failure_downtime_h=sum((one.failure for one in hours), 0.0),
        planned_downtime_h=sum((one.planned for one in hours), 0.0),
        stops=[_stop(job, run) for job, run in zip(jobs, running, strict=True)],
    )


def doubts_about(observation: Observation) -> list[str]:
    """What the records themselves leave in doubt."""
    doubts = []
    for as_read, believed in observation.consulted if observation.end > observation.start else ():
        warnings = as_read.warnings(observation.start)
        doubts += warnings
        if believed is None:
            doubts.append(_("The h meter shows more hours than the calendar, and is not used until it is corrected."))
        elif warnings and believed is not as_read:
            doubts.append(_("Across an impossible jump of the h meter, hours are estimated from its other readings."))
    unfinished = [
        job
        for job in observation.jobs
        if job.end is None and not job.length_unknown and job.stands_until > observation.start
    ]
    for job in unfinished[:5]:
        message = _("The repair of %(tag)s that began on %(day)s has no end: its downtime runs on, outside the MTTR.")
        doubts.append(message % {"tag": job.tag, "day": plant_time.day_at(job.start)})
    if len(unfinished) > 5:
        doubts.append(_("Repairs with no end, in all: %(count)s.") % {"count": len(unfinished)})
    untimed = [job for job in observation.begun if job.length_unknown and job.is_failure]
    for job in untimed[:5]:
        message = _("The failure of %(tag)s on %(day)s is of unknown length: it counts for the MTBF, not the MTTR.")
        doubts.append(message % {"tag": job.tag, "day": plant_time.day_at(job.start)})
    if len(untimed) > 5:
        doubts.append(_("Failures of unknown length, in all: %(count)s.") % {"count": len(untimed)})
    if any(job.length_unknown for job in observation.begun):
        doubts.append(_("Stops of unknown length add no downtime, so the true availability is lower."))
    return doubts


def _running_at(times: Sequence[float], observations: Sequence[Observation]) -> list[float]:
    """The hours that all have run by each of the rising times. A large fleet's are interpolated between fewer."""

    def total(time: float) -> float:
        return sum((observation.operating_until(time) for observation in observations), 0.0)

    step = 1 + len(times) * len(observations) // _MOST_LOOKUPS
    if step == 1:
        return [total(time) for time in times]
    knots = sorted({*times[::step], times[-1]})
    return [float(hours) for hours in np.interp(times, knots, [total(knot) for knot in knots])]


def _stop(job: Job, running_h: float) -> sdk.Stop:
    return sdk.Stop(
        tag=job.tag,
        kind="failure" if job.is_failure else "planned",
        start=time_at(job.start),
        duration_h=None if job.end is None else (job.end - job.start) / HOUR,
        running_h=running_h,
        failure_mode=job.failure_mode,
        cost=job.cost,
    )
