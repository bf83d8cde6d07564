"""Does a plant's own track record mend its bands? `python -m tests.maths.trend.living_plant [--plants N]`

A made-up plant runs for years, replacing each part as it ends. Every half year it learns from the records so far, and
that serves each inspection until the next time. The kinds of ending are in no training family.
"""

import argparse
from dataclasses import dataclass, replace

import numpy as np

from wearline.maths import trend

POSITIONS, YEARS, INTERVAL, REVIEW = 30, 8, 0.1, 0.5


def cracks(rng):
    """A brittle lining wears steadily, but half of them break, anywhere from a third of the way to the limit."""
    return (rng.uniform(0.3, 1) if rng.random() < 0.5 else 1), True


def tears_off(rng):
    """A bonded layer wears steadily, but in a third of the parts it comes off whole, and the next reading shows it."""
    return (rng.uniform(0.2, 1) if rng.random() < 1 / 3 else 1), False


def wears_out(rng):
    """For comparison: nothing unforeseen happens."""
    return 1, False


KINDS = {"breaks short of the limit": cracks, "tears off": tears_off, "wears out": wears_out}


@dataclass
class Life:
    fitted: float
    length: float
    ages: np.ndarray
    values: np.ndarray
    breaks: bool

    @property
    def found_at(self):
        """A break is known at once, and a part at its limit at the next inspection."""
        return self.length if self.breaks else self.ages[-1]

    def taken_by(self, day):
        return np.searchsorted(self.ages, day - self.fitted, side="right")

    def readings(self, count):
        return trend.Readings(self.ages[:count], self.values[:count], 1, 0, "steady")


def lives_of(kind, seed):
    rng, lives = np.random.default_rng(seed), []
    for _ in range(POSITIONS):
        fitted = rng.uniform(0, 1)
        while fitted < YEARS:
            rate, (last_wear, breaks) = rng.lognormal(-0.3, 0.25), kind(rng)
            length, breaks = last_wear / rate, breaks and last_wear < 1
            ages = INTERVAL * np.arange(1, int(length / INTERVAL) + 1 + (not breaks))
            values = np.minimum(rate * ages + rng.normal(0, 0.015, len(ages)), 0.99)
            values[ages >= length] = max(1.0, rate * ages[-1])
            lives.append(Life(fitted, length, ages, values, breaks))
            fitted += lives[-1].found_at
    return lives


def review(lives, today):
    """For each inspection of the next half year, whether the 10 % life will prove too long: unaided, and widened."""
    taken = np.array([[one.taken_by(day) for day in (today, today + REVIEW)] for one in lives])
    known = [one for one, count in zip(lives, taken[:, 0], strict=True) if count]
    ages = np.array([min(today - one.fitted, one.found_at) for one in known])
    ended = np.array([one.fitted + one.found_at <= today for one in known])
    paths = trend.prepare([one.readings(one.taken_by(today)) for one in known])
    outcomes = trend.Outcomes(ended, ended & [one.breaks for one in known], ages)
    learnt = trend.learn(paths, np.zeros(len(known), int), outcomes)

    places = np.where(taken[:, 0] > 0, np.cumsum(taken[:, 0] > 0) - 1, -1)
    inspections = [
        (one.readings(count + 1), one.length - one.ages[count], place)
        for one, counts, place in zip(lives, taken, places, strict=True)
        for count in range(*counts)
        if one.ages[count] < one.length
    ]
    series, left, places = zip(*inspections, strict=True)
    paths, lessons, is_new = trend.prepare(series), learnt.for_paths(np.array(places)), np.array(places) < 0
    lessons.own[:, is_new], lessons.slot[is_new] = 0, -1
    unaided = replace(lessons, track=0 * lessons.track)
    return [left < trend.forecast(paths, np.array([0.1]), one).residual[:, 0] for one in (unaided, lessons)]


def early_shares(kind, plants):
    """From the third year on, when about thirty lives have ended."""
    fleets = [lives_of(kind, seed) for seed in range(plants)]
    return np.hstack([review(lives, today) for lives in fleets for today in np.arange(2.5, YEARS, REVIEW)]).mean(1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--plants", type=int, default=20)
    plants = parser.parse_args().plants
    print("| Kind | Early, without the track record | With it |")
    for name, kind in KINDS.items():
        print("| {} | {:.2f} | {:.2f} |".format(name, *early_shares(kind, plants)))
