"""Score `wear.trend` on lives that are known: `python -m tests.maths.trend.backtest [--fleets N] [FOLDER]`.

Each unit is cut at 20, 40, 60 and 80 % of its fleet's median life, not of its own, which would give the answer away.
FOLDER holds recorded sets; without it the fleets are made up, by other code than the training's.
"""

import argparse
import csv
import json
import random
from pathlib import Path

import numpy as np

from tests.maths.trend.fleets import KINDS, Fleet, make_fleet
from wearline_wear.trend import wear_trend

REGIMES = ("alone", "young", "history")
FIRST_SEED = 2000
_PROBABILITIES = np.array([0.1, 0.5, 0.9])


def recorded_fleets(folder):
    """By name, the sets that `sets.json` lists, each a CSV of unit, age and value. Simulated ones are named `sim-`."""
    sets = json.loads((folder / "sets.json").read_text(encoding="utf-8"))
    return {spec["name"]: [_recorded(folder, spec)] for spec in sets}


def _rows(path):
    return csv.DictReader(path.read_text(encoding="utf-8").splitlines())


def _recorded(folder, spec):
    units, sign = {}, 1 if spec["direction"] == "up" else -1
    for row in _rows(folder / f"{spec['name']}.csv"):
        units.setdefault(row["unit"], []).append((float(row["age"]), float(row["value"])))
    readings, lives = [], {}
    for unit, rows in sorted(units.items()):
        ages, values = np.transpose(sorted(rows))
        past = np.flatnonzero(sign * (values - spec["limit"]) >= 0)
        count = past[0] + 1 if len(past) else len(ages)
        readings.append((ages[:count], values[:count]))
        last_two = np.array([(0, spec["initial"]), *zip(*readings[-1], strict=True)][-2:], float)
        lives[unit] = np.interp(sign * spec["limit"], sign * last_two[:, 1], last_two[:, 0]) if len(past) else np.nan
    if "true_lives" in spec:
        lives |= {row["unit"]: float(row["life"]) for row in _rows(folder / spec["true_lives"])}
    details = {"names": [f"{spec['name']} {unit}" for unit in lives], "design_life": spec.get("design_life")}
    return Fleet(spec["shape"], spec["initial"], readings, np.array(list(lives.values())), spec["limit"], **details)


def made_up_fleets(count):
    return {kind: [make_fleet(kind, FIRST_SEED + seed) for seed in range(count)] for kind in KINDS}


def _sample(size, most, rng):
    return sorted(np.argsort([rng.random() for _ in range(size)])[:most])


def _series(ages, values, until, most, rng):
    """The last reading by that age, and a random choice of the earlier ones."""
    seen = np.searchsorted(ages, until, side="right")
    kept = [*_sample(seen - 1, most - 1, rng), seen - 1] if seen else []
    return {"ages": ages[kept].tolist(), "values": values[kept].tolist()}


def cases(fleet, regime):
    """Each input, with the true residual life and the fleet's usual life."""
    typical = fleet.design_life or np.nanmedian(fleet.lives)
    for unit, ((ages, values), life) in enumerate(zip(fleet.readings, fleet.lives, strict=True)):
        others, before = fleet.readings[:unit] + fleet.readings[unit + 1 :], None
        sound_side = np.sign(fleet.limit - (values[0] if fleet.initial is None else fleet.initial))
        for cut in (0.2, 0.4, 0.6, 0.8):
            rng = random.Random(f"{fleet.names[unit] if fleet.names else unit} {cut}")
            own = _series(ages, values, cut * typical, 8, rng)
            if np.count_nonzero(own["ages"]) < 2 or (now := own["ages"][-1]) == before:
                continue
            before = now
            if now < life and sound_side * (fleet.limit - own["values"][-1]) > 0:
                chosen = _sample(len(others), 12, rng) if regime != "alone" else []
                siblings = [_series(*others[one], now if regime == "young" else np.inf, 16, rng) for one in chosen]
                given = {**own, "limit": fleet.limit, "initial": fleet.initial, "shape": fleet.hint}
                yield {**given, "siblings": [one for one in siblings if one["ages"]]}, life - now, typical


def bands(fleets, regime):
    """As columns: the three lives of each forecast, the true life left, and the usual life."""
    given, truth, typical = zip(*(case for fleet in fleets for case in cases(fleet, regime)), strict=True)
    answers = wear_trend.many([wear_trend.inputs.parse(one) for one in given])
    lives = np.array([(a.residual_life_p10, a.residual_life_p50, a.residual_life_p90) for a in answers], float)
    return np.nan_to_num(lives, nan=np.inf), np.c_[list(truth)], np.c_[list(typical)]


def false_alarms(fleets):
    """Of the forecasts with over a usual life left, how many had a 10 % life under 0.4 of one; and of how many."""
    lives, truth, typical = map(np.vstack, zip(*(bands(fleets, regime) for regime in REGIMES), strict=True))
    return int(((truth > typical) & (lives[:, :1] < 0.4 * typical)).sum()), int((truth > typical).sum())


def score(fleets, regime):
    """Twice the mean pinball loss in log life; the share inside the 10-90 % band; the share that failed before it."""
    lives, truth, typical = bands(fleets, regime)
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
    real = [row for name, row in table.items() if options.folder and not name.startswith("sim-")]
    table |= {"all": np.mean(list(table.values()), axis=0)} | ({"real": np.mean(real, axis=0)} if real else {})
    print("| score / cover / early |", " | ".join(REGIMES), "|")
    for name, row in table.items():
        print(f"| {name} |", " | ".join("{:.3f} / {:.2f} / {:.2f}".format(*cell) for cell in row), "|")
    if walls := [fleet for name, fleets in sets.items() if "wall" in name for fleet in fleets]:
        print("False alarms on walls: {} of {}".format(*false_alarms(walls)))


if __name__ == "__main__":
    main()
