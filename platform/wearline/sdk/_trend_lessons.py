"""The trend forecaster's lessons as the named arrays that the platform stores, and back."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from wearline.maths import trend
from wearline.sdk._history import Arrays, History, Series, Siblings
from wearline.sdk._text import Text


class Name(NamedTuple):
    """Whose series a kept path is."""

    tag: str
    site: str
    is_past: bool

    def seen_from(self, history: History[Any]) -> str:
        """Sites may learn from each other, but a reader of one need have no right to the other's tags."""
        if self.site != history.site:
            return Text("a part on another site")
        return Text("an earlier life of {tag}", tag=self.tag) if self.is_past else self.tag


def key_of(series: Series) -> str:
    """With the revision in front, a lesson that an earlier forecaster stored is passed over."""
    return f"trend{trend.REVISION} {series.point} {series.limit:.9g} {series.unit}"


def export_group(lessons: trend.Lessons, group: int, key: str, names: Sequence[Name]) -> Arrays:
    sums, records = lessons.export_group(group)
    # A lesson holds only numbers, so the names go as the codes of their characters.
    codes = np.frombuffer(json.dumps(names, separators=(",", ":")).encode(), np.uint8).astype(np.float32)
    return {key: sums, f"{key} paths": records, f"{key} names": codes}


def import_lessons(taught: Sequence[tuple[Series, Siblings | None]]) -> tuple[trend.Lessons, list[list[Name]]]:
    """For a batch of series, with the names of each group's kept paths."""
    groups: dict[tuple[int, str], tuple[int, Arrays]] = {}
    group, members, terms = [-1] * len(taught), [], []
    for path, (series, siblings) in enumerate(taught):
        if siblings and (key := key_of(series)) in siblings.shared:
            group[path] = groups.setdefault((id(siblings.shared), key), (len(groups), siblings.shared))[0]
            if key in siblings.own:
                members.append(path)
                terms.append(siblings.own[key])
    lessons, names = trend.Lessons.blank(np.array(group)), []
    for (_, key), (number, shared) in groups.items():
        lessons.import_group(number, shared[key], shared[f"{key} paths"])
        names.append([Name(*name) for name in json.loads(shared[f"{key} names"].astype(np.uint8).tobytes())])
    if members:
        lessons.import_own(members, np.array(terms))
    return lessons, names
