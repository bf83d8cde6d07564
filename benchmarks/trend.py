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

import numpy as np

from wearline.maths import trend
from wearline.sdk import PROBABILITIES, History, Inputs, Series, Siblings
from wearline.sdk.trend import forecast_points, learn_points

GROUP, READINGS, ENDED = 50, 8, 5
NEW_MM, LIMIT_MM = 10.0, 6.0
PEER_GROUPS, WORKER_BATCH = 6, 2000


def make_plant(points):
    """Walls in groups of 50, read 8 times. In each group 5 have reached the limit, which is the slower case."""
    rng = np.random.default_rng(0)
    lives = rng.lognormal(3, 0.3, (points, 1))
    ended = np.arange(points) % GROUP < ENDED
    used = np.where(ended, 1.05, rng.uniform(0.2, 0.8, points))[:, None] * np.linspace(1 / READINGS, 1, READINGS)
    values = NEW_MM - (NEW_MM - LIMIT_MM) * used + rng.normal(0, 0.05, used.shape)
    return (used * lives).round(3).tolist(), values.round(2).tolist(), ended


def cpu_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def forecaster(ages, values, ended):
    """The CPU time of cleaning and learning, and that of forecasting."""
    start = time.process_time()
    paths = trend.prepare([trend.Readings(*one, LIMIT_MM, NEW_MM, "steady") for one in zip(ages, values, strict=True)])
    lessons = trend.learn(paths, np.arange(len(ages)) // GROUP, ended)
    return time.process_time() - start, cpu_seconds(trend.forecast, paths, np.array(PROBABILITIES), lessons)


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
    points = parser.parse_args().points
    ages, values, ended = make_plant(points)

    learning, forecasting = forecaster(ages, values, ended)
    seconds = learning + forecasting
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"Forecaster, {points:,} points: {seconds:.2f} s, {seconds / points * 1e6:.0f} µs a point, {peak_mb:.0f} MB")
    print(f"  of which cleaning and learning {learning:.2f} s, forecasting {forecasting:.2f} s")
    print(f"The same through the SDK: {cpu_seconds(through_the_sdk, ages, values, ended):.2f} s")
    print(f"Through wearline calc, without siblings: {through_calc(ages, values):.2f} s")
    dense = np.linspace(0, 10, 1_000_000)
    sensor = history(dense.tolist(), np.random.default_rng(0).normal(NEW_MM - 0.2 * dense, 0.1).tolist())
    print(f"One point with a million readings: {cpu_seconds(forecast_points, [sensor]):.2f} s")
    compare(ages, values, seconds / points, forecasting / points)


if __name__ == "__main__":
    main()
