"""What the lives of like parts teach, and its form as arrays."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import get_args

import numpy as np

from wearline.sdk import History, Lesson, Refusal, Siblings, Text
from wearline_life import choice
from wearline_life._fields import counted
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.ageing_part.rated_age import rated_age
from wearline_life.fitting import Fit, Kind
from wearline_life.lives import Floats, Lives, risk_sets, thinned

Request = tuple[choice.Request, float | None]
AUTO: Request = ("auto", None)

_KINDS: tuple[Kind, ...] = get_args(Kind)
_REQUESTS: tuple[choice.Request, ...] = ("auto", *_KINDS)
_MOST_REQUESTS = 20


def request_of(parameters: AgeingParameters) -> Request:
    """The fit that a part asks for. One with a law of its own is only compared with the `auto` fit."""
    if parameters.life_law == "gamma" or parameters.given_law:
        return AUTO
    return parameters.life_law, parameters.weibull_shape if parameters.life_law in ("auto", "weibull") else None


def teach(group: Sequence[History[AgeingParameters]]) -> Lesson:
    rows = []
    for history in group:
        with suppress(Refusal):
            age = rated_age(history)
            if age.now > age.at_entry:
                rows.append((age.now, history.ended == "failure", age.at_entry, not history.age_known))
    ages, failed, entries, undated = np.array(rows, dtype=float).reshape(-1, 4).T
    lives = Lives.of(ages, failed, entry=entries)
    asked = Counter(request_of(history.parameters) for history in group if not history.ended)
    requests = dict.fromkeys([AUTO, *(request for request, _ in asked.most_common(_MOST_REQUESTS))])
    fits = []
    for request in requests:
        with suppress(Refusal):
            fits += [
                (
                    *_key(request),
                    _KINDS.index(fit.kind),
                    fit.mu,
                    fit.sigma,
                    fit.log_likelihood,
                    *fit.covariance,
                    fit.unit,
                )
                for fit in choice.candidates(lives, *request)
            ]
    sets = risk_sets(lives)
    steps = sets.failures / sets.at_risk
    left_out = sum(history.ended == "failure" for history in group) - lives.failures
    totals = lives.units, lives.failures, np.count_nonzero(entries), undated.sum(), left_out, ages.max(initial=0)
    return Lesson(
        shared={
            "totals": np.array(totals, dtype=float),
            "requests": np.array([_key(request) for request in requests]),
            "fits": np.array(fits, dtype=float).reshape(-1, 10),
            # Nelson's hazard, half way up each step: unlike Kaplan-Meier, it outlasts a lone early entrant's failure.
            "plotted": thinned(np.array([sets.age, np.cumsum(steps) - steps / 2])),
            "costs": np.array([_logged_cost(group, kind) for kind in ("planned", "failure")]),
        }
    )


def _key(request: Request) -> tuple[float, float]:
    return float(_REQUESTS.index(request[0])), request[1] or 0.0


def _logged_cost(group: Sequence[History[AgeingParameters]], kind: str) -> tuple[float, float]:
    costs = [
        repair.cost
        for history in group
        for repair in history.repairs
        if (repair.kind, repair.action, repair.beneath) == (kind, "replace", False) and repair.cost and repair.cost > 0
    ]
    return sum(cost / len(costs) for cost in costs), float(len(costs))


@dataclass(frozen=True)
class Records:
    """A lesson, read back for one part."""

    units: int
    failures: int
    late_entries: int
    undated: int
    failures_left_out: int
    oldest: float
    request: Request
    """What was fitted: `AUTO` if the part's own request is newer than the lesson."""
    fits: Sequence[Fit]
    """Empty if the law that was asked for cannot be estimated."""
    plotted: Floats
    """Two rows: failure ages, and the cumulative hazard at each."""
    costs: Sequence[Sequence[float]]
    """For planned replacements and for failures: the mean cost, and how many it is the mean of."""

    @property
    def shape_assumed(self) -> bool:
        return choice.must_assume_shape(*self.request, self.units, self.failures)

    @property
    def tally(self) -> str:
        late = (
            Text(", {late_entries:,} of them watched only from part-way", late_entries=self.late_entries)
            if self.late_entries
            else ""
        )
        return Text(
            "{counted} among {counted2} of like parts{late}",
            counted=counted(self.failures, "failure"),
            counted2=counted(self.units, "life"),
            late=late,
        )


def read(siblings: Siblings | None, parameters: AgeingParameters) -> Records | None:
    if siblings is None or "totals" not in siblings.shared:
        return None
    shared, request = siblings.shared, request_of(parameters)
    if list(_key(request)) not in shared["requests"].tolist():
        request = AUTO
    *counts, oldest = shared["totals"].tolist()
    units, failures, late, undated, left_out = map(int, counts)
    fits = [
        Fit(_KINDS[int(kind)], mu, sigma, height, (by_mu, both, by_sigma), units, failures, unit)
        for *key, kind, mu, sigma, height, by_mu, both, by_sigma, unit in shared["fits"].tolist()
        if tuple(key) == _key(request)
    ]
    plotted, costs = np.asarray(shared["plotted"], dtype=float), shared["costs"].tolist()
    return Records(units, failures, late, undated, left_out, oldest, request, fits, plotted, costs)
