"""Simulate fleets, train the trend forecaster on them, and write its weights."""

import argparse
import time
from pathlib import Path

import numpy as np

from training.cases import Cases, make_cases
from training.families import HELD_OUT, TRAINED
from training.fitting import fit, predict
from wearline.maths.trend.arrays import Floats
from wearline.maths.trend.network import LEVELS, WEIGHTS_FILE


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m training", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--fleets", type=int, default=330_000, help="two thirds of them give cases with siblings")
    parser.add_argument("--steps", type=int, default=16_000)
    parser.add_argument("--out", type=Path, default=WEIGHTS_FILE)
    options = parser.parse_args()

    rng = np.random.default_rng(options.seed)
    sets = [make_cases(rng, TRAINED, options.fleets * thirds // 3, thirds == 2) for thirds in (1, 2)]
    _say(f"{len(sets[0].cases.own):,} cases alone and {len(sets[1].cases.own):,} with siblings")
    weights = fit(sets, options.steps, options.seed, lambda step, loss: _say(f"step {step:,}: loss {loss:.4f}"))
    with options.out.open("wb") as file:
        np.savez(file, allow_pickle=False, **weights)
    _say(f"wrote {sum(array.size for array in weights.values()):,} weights to {options.out}")

    print("\nOn new fleets, as cover / early:\n\n| Family | Alone | With siblings |\n|---|---|---|")
    for family in (*TRAINED, *HELD_OUT):
        marks = [_marks(weights, make_cases(rng, [family], 800, siblings).cases) for siblings in (False, True)]
        print(f"| {family.name}{' (held out)' * (family in HELD_OUT)} | {' | '.join(marks)} |")


def _marks(weights: dict[str, Floats], cases: Cases) -> str:
    quantiles = predict(weights, cases)
    early, outlived = cases.log_life < quantiles[LEVELS.index(0.1)], cases.log_life > quantiles[LEVELS.index(0.9)]
    return f"{1 - early.mean() - outlived.mean():.2f} / {early.mean():.2f}"


def _say(news: str) -> None:
    print(f"{time.process_time():5.0f} s of CPU: {news}", flush=True)


if __name__ == "__main__":
    main()
