"""Watches as the plain `Log` that an indicator is given."""

from collections.abc import Sequence

import numpy as np
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.core import plant_time
from wearline.reliability.observations import HOUR, Job, Watch
from wearline.reliability.periods import Period, time_at

_MOST_LOOKUPS = 200_000


def log_of(watches: Sequence[Watch], period: Period) -> sdk.Log:
    """Several watches are added up, as the machines of a fleet are."""
    jobs = sorted((job for watch in watches for job in watch.begun), key=lambda job: job.start)
    hours = [watch.hours_until(watch.end) for watch in watches]
    running = _running_at([job.start for job in jobs], watches)
    return sdk.Log(
        start=time_at(period.start),
        end=time_at(period.end),
        operating_h=sum((one.operating for one in hours), 0.0),
        failure_downtime_h=sum((one.failure for one in hours), 0.0),
        planned_downtime_h=sum((one.planned for one in hours), 0.0),
        stops=[_stop(job, run) for job, run in zip(jobs, running, strict=True)],
    )


def doubts_about(watch: Watch) -> list[str]:
    """What the records themselves leave in doubt."""
    doubts = []
    for as_read, believed in watch.consulted if watch.end > watch.start else ():
        warnings = as_read.warnings(watch.start)
        doubts += warnings
        if believed is None:
            doubts.append(_("The h meter shows more hours than the calendar, and is not used until it is corrected."))
        elif warnings and believed is not as_read:
            doubts.append(_("Across an impossible jump of the h meter, hours are estimated from its other readings."))
    unfinished = [
        job for job in watch.jobs if job.end is None and not job.length_unknown and job.stands_until > watch.start
    ]
    for job in unfinished[:5]:
        message = _("The repair of %(tag)s that began on %(day)s has no end: its downtime runs on, outside the MTTR.")
        doubts.append(message % {"tag": job.tag, "day": plant_time.day_at(job.start)})
    if len(unfinished) > 5:
        doubts.append(_("Repairs with no end, in all: %(count)s.") % {"count": len(unfinished)})
    untimed = [job for job in watch.begun if job.length_unknown and job.is_failure]
    for job in untimed[:5]:
        message = _("The failure of %(tag)s on %(day)s is of unknown length: it counts for the MTBF, not the MTTR.")
        doubts.append(message % {"tag": job.tag, "day": plant_time.day_at(job.start)})
    if len(untimed) > 5:
        doubts.append(_("Failures of unknown length, in all: %(count)s.") % {"count": len(untimed)})
    if any(job.length_unknown for job in watch.begun):
        doubts.append(_("Stops of unknown length add no downtime, so the true availability is lower."))
    return doubts


def _running_at(times: Sequence[float], watches: Sequence[Watch]) -> list[float]:
    """The hours that all have run by each of the rising times. A large fleet's are interpolated between fewer."""

    def total(time: float) -> float:
        return sum((watch.operating_until(time) for watch in watches), 0.0)

    step = 1 + len(times) * len(watches) // _MOST_LOOKUPS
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
