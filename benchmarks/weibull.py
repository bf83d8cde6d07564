"""Time the censored Weibull fit, with bounds, beside three other libraries, and compare the estimates.

Needs `pip install reliability surpyval lifelines`. Exits 1 if an estimate differs or a target is missed.
"""

import os

# Before numpy loads: every library gets one thread, so that CPU time is also the time waited.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MPLBACKEND="Agg")

import platform
import statistics
import sys
import time
from importlib.metadata import version

import numpy as np
import surpyval
from lifelines import WeibullFitter
from reliability.Fitters import Fit_Weibull_2P

from wearline_life.fitting import fit_two_parameters
from wearline_life.lives import Lives

CONFIDENCE = 0.9
OUTSIDE = 2 * (1 - CONFIDENCE)
TARGETS = {50: 20, 100_000: 5}
"""Lives, and how many times faster than the fastest other library the fit must be."""
TOLERANCE = 1e-3
ROUNDS = 5


def with_wearline(ages, failed):
    fit = fit_two_parameters(Lives.of(ages, failed))
    lower, shape, upper = fit.shape(CONFIDENCE)
    fit.life(0.9, CONFIDENCE)
    return fit.law.scale, shape, lower, upper


def with_reliability(ages, failed):
    fit = Fit_Weibull_2P(
        ages[failed], ages[~failed], show_probability_plot=False, print_results=False, CI=1 - OUTSIDE, optimizer="TNC"
    )
    return fit.alpha, fit.beta, fit.beta_lower, fit.beta_upper


def with_surpyval(ages, failed):
    fit = surpyval.Weibull.fit(x=ages, c=(~failed).astype(int))
    return *fit.params, *fit.param_cb("beta", alpha_ci=OUTSIDE)


def with_lifelines(ages, failed):
    fit = WeibullFitter(alpha=OUTSIDE).fit(ages, failed, timeline=[ages.max()])
    # It bounds the shape itself and the others its logarithm, so its standard error is put on their footing.
    reach = statistics.NormalDist().inv_cdf(CONFIDENCE) * np.sqrt(fit.variance_matrix_.iloc[1, 1]) / fit.rho_
    return fit.lambda_, fit.rho_, fit.rho_ * np.exp(-reach), fit.rho_ * np.exp(reach)


FITTERS = {
    "wearline": with_wearline,
    "reliability": with_reliability,
    "surpyval": with_surpyval,
    "lifelines": with_lifelines,
}


def made_up_lives(count):
    """Shape 2.5 and scale 10,000, each watched for a random time: about half are still running."""
    random = np.random.default_rng(1)
    lives, watched = 10_000 * random.weibull(2.5, count), random.uniform(1_000, 17_000, count)
    return np.minimum(lives, watched), lives <= watched


def cpu_seconds(fitter, data):
    calls, start = 0, time.process_time()
    while (spent := time.process_time() - start) < 0.2:
        fitter(*data)
        calls += 1
    return spent / calls


def compare(count, target):
    data = made_up_lives(count)
    estimates = {name: np.array(fitter(*data)) for name, fitter in FITTERS.items()}
    rounds = [{name: cpu_seconds(fitter, data) for name, fitter in FITTERS.items()} for _ in range(ROUNDS)]
    seconds = {name: statistics.median(one[name] for one in rounds) for name in FITTERS}
    print(f"\n{count:,} lives, {data[1].sum():,} failed")
    print(f"{'':20}{'CPU ms':>10}{'scale':>11}{'shape':>9}{'lower':>9}{'upper':>9}")
    for name, (scale, *shapes) in estimates.items():
        label = name if name == "wearline" else f"{name} {version(name)}"
        print(f"{label:20}{1000 * seconds[name]:10.3f}{scale:11.2f}" + "".join(f"{shape:9.5f}" for shape in shapes))
    ours = seconds.pop("wearline")
    speed_up = min(seconds.values()) / ours
    difference = max(np.abs(theirs / estimates["wearline"] - 1).max() for theirs in estimates.values())
    print(f"{speed_up:.0f} times the fastest other (target {target}); the estimates differ by {difference:.1e} at most")
    return speed_up >= target and difference <= TOLERANCE


if __name__ == "__main__":
    print(f"Python {platform.python_version()}, numpy {np.__version__}, {platform.machine()}")
    results = [compare(count, target) for count, target in TARGETS.items()]
    sys.exit(0 if all(results) else 1)
