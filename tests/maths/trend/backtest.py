"""Score `wear.trend` on lives that are known: `python -m tests.maths.trend.backtest [--fleets N] [FOLDER]`.

Each unit is cut at 20, 40, 60 and 80 % of its fleet's median life, not of its own, which would give the answer away.
FOLDER holds recorded sets; without it the fleets are made up, from seeds that no constant was tuned on.
"""

import argparse
import csv
import json
from pathlib import Path

import numpy as np

from tests.maths.trend.fleets import KINDS, Fleet, make_fleet
from wearline_wear.trend import wear_trend

REGIMES = ("alone", "young", "history")
FIRST_UNTUNED_SEED = 2000
_PROBABILITIES = np.array([0.1, 0.5, 0.9])


def recorded_fleets(folder):
    """By name, the sets that `sets.json` lists, each a CSV of unit, age and value. Only real ones are read."""
    sets = json.loads((folder / "sets.json").read_text(encoding="utf-8"))
    return {spec["name"]: [_recorded(folder, spec)] for spec in sets if "true_lives" not in spec}


def _recorded(folder, spec):
    units, sign = {}, 1 if spec["direction"] == "up" else -1
    with (folder / f"{spec['name']}.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            units.setdefault(row["unit"], []).append((float(row["age"]), float(row["value"])))
    readings, lives = [], []
    for rows in units.values():
        ages, values = np.transpose(sorted(rows))
        past = np.flatnonzero(sign * (values - spec["limit"]) >= 0)
        count = past[0] + 1 if len(past) else len(ages)
        readings.append((ages[:count], values[:count]))
        crossing = np.interp(sign * spec["limit"], sign * values[:count][-2:], ages[:count][-2:])
        lives.append(crossing if len(past) else np.nan)
    return Fleet(spec["shape"], spec["initial"], readings, np.array(lives), spec["limit"])


def made_up_fleets(count):
    return {kind: [make_fleet(kind, FIRST_UNTUNED_SEED + seed) for seed in range(count)] for kind in KINDS}


def _series(ages, values, until, most):
    seen = np.searchsorted(ages, until, side="right")
    kept = np.unique(np.linspace(seen - 1, 0, min(most, seen)).round().astype(int))
    return {"ages": ages[kept].tolist(), "values": values[kept].tolist()}


def _cases(fleet, regime):
    typical = np.nanmedian(fleet.lives)
    for unit, life in enumerate(fleet.lives):
        others = (fleet.readings[unit + 1 :] + fleet.readings[:unit])[:12] if regime != "alone" else []
        for cut in (0.2, 0.4, 0.6, 0.8):
            own = _series(*fleet.readings[unit], cut * typical, 8)
            if np.count_nonzero(own["ages"]) < 2 or not own["ages"][-1] < min(life, fleet.readings[unit][0][-1]):
                continue
            now = own["ages"][-1]
            siblings = [_series(*other, now if regime == "young" else np.inf, 16) for other in others]
            given = {**own, "limit": fleet.limit, "initial": fleet.initial, "shape": fleet.hint}
            yield {**given, "siblings": [one for one in siblings if one["ages"]]}, life - now, typical


def score(fleets, regime):
    """Twice the mean pinball loss in log life; the share inside the 10-90 % band; the share that failed before it."""
    given, truth, typical = zip(*(case for fleet in fleets for case in _cases(fleet, regime)), strict=True)
    answers = wear_trend.many([wear_trend.inputs.parse(one) for one in given])
    lives = np.array([(a.residual_life_p10, a.residual_life_p50, a.residual_life_p90) for a in answers], float)
    lives, truth, typical = np.nan_to_num(lives, nan=np.inf), np.c_[list(truth)], np.c_[list(typical)]
    gap = np.log((np.minimum(truth / typical, 10) + 0.05) / (np.minimum(lives / typical, 10) + 0.05))
    early, late = np.mean(truth < lives[:, :1]), np.mean(truth > lives[:, 2:])
    return 2 * np.maximum(_PROBABILITIES * gap, (_PROBABILITIES - 1) * gap).mean(), 1 - early - late, early


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--fleets", type=int, default=20, help="made-up fleets of each kind")
    options = parser.parse_args()
    sets = recorded_fleets(options.folder) if options.folder else made_up_fleets(options.fleets)
    table = {name: [score(fleets, regime) for regime in REGIMES] for name, fleets in sets.items()}
    table["all"] = np.mean(list(table.values()), axis=0)
    print("| score / cover / early |", " | ".join(REGIMES), "|")
    for name, row in table.items():
        print(f"| {name} |", " | ".join("{:.3f} / {:.2f} / {:.2f}".format(*cell) for cell in row), "|")


if __name__ == "__main__":
    main()
