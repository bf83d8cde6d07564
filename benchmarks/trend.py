"""The speed of the trend forecaster on a made-up plant: `python benchmarks/trend.py [--points N]`.

All figures are CPU time. SurPyval is timed in the same run if it is installed.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from datetime import date
from functools import cache

import numpy as np

from wearline.maths import trend
from wearline.registry.arrays import pack, unpack
from wearline.sdk import PROBABILITIES, History, Inputs, Series, Siblings
from wearline.sdk._trend_lessons import import_lessons
from wearline.sdk.trend import forecast_points, learn_points

GROUP, READINGS, ENDED = 50, 8, 5
NEW_MM, LIMIT_MM = 10.0, 6.0
PEER_GROUPS, WORKER_BATCH = 6, 2000


def make_plant(points, ended_in_group=ENDED):
    """Walls in groups of 50, read 8 times. In each group 5 have reached the limit."""
    rng = np.random.default_rng(0)
    lives = rng.lognormal(3, 0.3, (points, 1))
    ended = np.arange(points) % GROUP < ended_in_group
    used = np.where(ended, 1.05, rng.uniform(0.2, 0.8, points))[:, None] * np.linspace(1 / READINGS, 1, READINGS)
    values = NEW_MM - (NEW_MM - LIMIT_MM) * used + rng.normal(0, 0.05, used.shape)
    return (used * lives).round(3).tolist(), values.round(2).tolist(), ended


def cpu_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def readings(ages, values):
    return [trend.Readings(*one, LIMIT_MM, NEW_MM, "steady") for one in zip(ages, values, strict=True)]


def in_batches(work, *columns, size=WORKER_BATCH):
    """The CPU time for each item."""
    starts = range(0, len(columns[0]), size)
    seconds = sum(cpu_seconds(work, *(column[start : start + size] for column in columns)) for start in starts)
    return seconds / len(columns[0])


def straight_lines(ages, values):
    """The baseline: numpy's least-squares line through each part's readings, which gives no band."""
    return [np.polyfit(*one, 1) for one in zip(ages, values, strict=True)]


def alone(ages, values):
    trend.forecast(trend.prepare(readings(ages, values)), np.array(PROBABILITIES))


def in_groups(ages, values, ended):
    paths = trend.prepare(readings(ages, values))
    lessons = trend.learn(paths, np.arange(len(ages)) // GROUP, trend.Outcomes(ended, np.zeros_like(ended), paths.age))
    trend.forecast(paths, np.array(PROBABILITIES), lessons)


def stored_lessons(ages, values, ended):
    """For each part, its group's lesson and its own term, packed as the database holds them."""
    starts = range(0, len(ages), GROUP)
    groups = [[history(ages[i], values[i], ended=ended[i]) for i in range(start, start + GROUP)] for start in starts]
    lessons = [(pack(lesson.shared), lesson.own) for lesson in learn_points(groups)]
    return [(shared, pack(own)) for shared, terms in lessons for own in terms]


def from_storage(ages, values, stored):
    shared, point = cache(unpack), history(ages[0], values[0]).series[0]
    lessons, _ = import_lessons([(point, Siblings(shared=shared(group), own=unpack(own))) for group, own in stored])
    trend.forecast(trend.prepare(readings(ages, values)), np.array(PROBABILITIES), lessons)


def with_own_siblings(ages, values, siblings):
    series = readings(ages, values)
    trend.forecast(trend.prepare(series), np.array(PROBABILITIES), trend.learn_from_lists(series, siblings))


def twelve_siblings_each(ages, values):
    others = readings(ages, values)
    return [(others[start + 1 : start + 13] + others[:12])[:12] for start in range(len(others))]


def history(ages, values, siblings=None, ended=False):
    levels = {"limit": LIMIT_MM, "initial": NEW_MM, "shape": "steady"}
    series = Series(point="wall", unit="mm", ages=tuple(ages), values=tuple(values), **levels)
    life = {"age": ages[-1], "age_unit": "years", "ended": "suspension" if ended else None, "siblings": siblings}
    return History(tag="W", parameters=Inputs(), today=date(2030, 1, 1), series=(series,), **life)


def through_the_sdk(ages, values, ended):
    """As a worker does it, in batches, with every forecast's working put into words."""
    for first in range(0, len(ages), WORKER_BATCH):
        starts = range(first, min(first + WORKER_BATCH, len(ages)), GROUP)
        groups = [range(start, min(start + GROUP, len(ages))) for start in starts]
        lessons = learn_points([[history(ages[i], values[i], ended=ended[i]) for i in group] for group in groups])
        forecast_points(
            [
                history(ages[i], values[i], Siblings(shared=lesson.shared, own=own))
                for group, lesson in zip(groups, lessons, strict=True)
                for i, own in zip(group, lesson.own, strict=True)
            ]
        )


def through_calc(ages, values):
    common = {"limit": LIMIT_MM, "initial": NEW_MM, "shape": "steady"}
    with tempfile.TemporaryFile("w+") as file:
        json.dump([{"ages": age, "values": value, **common} for age, value in zip(ages, values, strict=True)], file)
        file.seek(0)
        command = [sys.executable, "-c", "from wearline.cli.main import main; main()", "calc", "wear.trend"]
        answers = subprocess.run(command, stdin=file, capture_output=True, check=True).stdout
    assert len(json.loads(answers)) == len(ages)
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def peer(analysis, path, ages, values):
    """One fit for each group, then each running part's remaining life. Returns the CPU time of the latter."""
    predicting = 0.0
    for first in range(0, len(ages), GROUP):
        x, y = np.array(ages[first : first + GROUP]), np.array(values[first : first + GROUP])
        units = np.repeat(np.arange(len(x)), READINGS)
        model = analysis.fit(x.ravel(), y.ravel(), units, threshold=LIMIT_MM, path=path)
        start = time.process_time()
        for unit in range(ENDED, len(x)):
            model.predict_rul(x[unit], y[unit], alpha_ci=0.2, random_state=0)
        predicting += time.process_time() - start
    return predicting


def compare(ages, values, our_total, our_forecast):
    try:
        import surpyval
        from surpyval.degradation import DegradationAnalysis
    except ImportError:
        print("SurPyval is not installed, so there is no comparison.")
        return
    count = min(PEER_GROUPS * GROUP, len(ages))
    # A straight line is its default; with "best" it chooses among its curves, which is nearer to what Wearline does.
    for path in ("linear", "best"):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            peer(DegradationAnalysis, path, ages[:GROUP], values[:GROUP])  # Its first call pays for imports.
            start = time.process_time()
            predicting = peer(DegradationAnalysis, path, ages[:count], values[:count]) / count
            per_point = (time.process_time() - start) / count
        print(
            f"SurPyval {surpyval.__version__}, path {path}, {count} points: {per_point * 1e6:,.0f} µs a point, "
            f"{per_point / our_total:.0f} times ours; the forecast step alone, {predicting / our_forecast:.0f} times"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=100_000)
    points = parser.parse_args().points // GROUP * GROUP
    ages, values, ended = make_plant(points)

    alone(ages[:1], values[:1])  # The first call reads the weights.
    grouped = in_batches(in_groups, ages, values, ended)
    stored = in_batches(from_storage, ages, values, stored_lessons(ages, values, ended))
    siblings = twelve_siblings_each(ages, values)
    for what, seconds in {
        "Baseline: numpy.polyfit, a line with no band": in_batches(straight_lines, ages, values),
        "Alone": in_batches(alone, ages, values),
        "With its group's stored lesson, unpacked from bytes": stored,
        "With its group, learning included": grouped,
        "The same, where half have ended and the track record is checked": in_batches(
            in_groups, *make_plant(points, 25)
        ),
        "With twelve siblings of its own, unpacked from lists": in_batches(
            with_own_siblings, ages, values, siblings, size=512
        ),
        "Through the SDK, with learning and the working in words": cpu_seconds(through_the_sdk, ages, values, ended)
        / points,
        "Through wearline calc, alone": through_calc(ages, values) / points,
    }.items():
        print(f"{seconds * 1e6:6.1f} µs a part  {what}")
    dense = np.linspace(0, 10, 1_000_000)
    sensor = history(dense.tolist(), np.random.default_rng(0).normal(NEW_MM - 0.2 * dense, 0.1).tolist())
    print(f"One point with a million readings: {cpu_seconds(forecast_points, [sensor]):.2f} s")
    compare(ages, values, grouped, stored)


if __name__ == "__main__":
    main()
