"""The mean cumulative failures of like repairable machines."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from wearline.sdk import History, Lesson, Siblings, Table, Text, Trace, figure
from wearline_life._fields import counted
from wearline_life.lives import mean_cumulative_failures, thinned, watched_at


def failure_ages(history: History[Any], after: float) -> list[float]:
    """Of the machine itself and of everything beneath it."""
    return sorted(repair.age for repair in history.repairs if repair.kind == "failure" and repair.age > after)


def teach(group: Sequence[History[Any]]) -> Lesson | None:
    logs = [failure_ages(history, history.watched_from_age) for history in group]
    if len(group) < 2 or not any(logs):
        return None
    entry = np.array([history.watched_from_age for history in group], dtype=float)
    leaving = np.array([max(one.age, one.watched_from_age, *log) for one, log in zip(group, logs, strict=True)])
    ages, means = mean_cumulative_failures(np.concatenate(logs), entry, leaving)
    marks = np.array(round_ages(float(ages[-1])))
    at_marks = np.append(0.0, means)[np.searchsorted(ages, marks, "right")]
    return Lesson(
        shared={
            "totals": np.array([len(group), sum(map(len, logs))], dtype=float),
            "curve": thinned(np.array([ages, means])),
            "table": np.array([marks, watched_at(marks, entry, leaving, np.ones(len(group))), at_marks]),
        }
    )


def round_ages(last: float) -> list[float]:
    """Up to ten, and then `last` itself."""
    power = 10.0 ** max(math.floor(math.log10(last)) - 1, -300)
    step = next((size * power for size in (1, 2, 5) if last <= 10 * size * power), 10 * power)
    return [*(step * count for count in range(1, 11) if step * count < last), last]


def shown(siblings: Siblings | None, unit: str) -> tuple[list[Trace], list[Table]]:
    if siblings is None or "curve" not in siblings.shared:
        return [], []
    machines, failures = siblings.shared["totals"].tolist()
    ages, means = siblings.shared["curve"].tolist()
    table = Table(
        title=Text("Mean failures of like machines"),
        columns=[Text("By the age of"), Text("Machines watched"), Text("Failures per machine")],
        rows=[
            [figure(age, unit, digits=4), Text("{number:,.0f}", number=watched), Text("{number:.4f}", number=mean)]
            for age, watched, mean in siblings.shared["table"].T.tolist()
        ],
        caption=Text(
            "From {counted} on {counted2}. Each failure adds one over the number of machines watched at that "
            "age, so the last rows are the least sure.",
            counted=counted(failures, "failure"),
            counted2=counted(machines, "machine"),
        ),
    )
    return [Trace(name=Text("Mean of like machines"), x=ages, y=means, tone="muted")], [table]
