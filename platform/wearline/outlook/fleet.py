"""Many parts' outlook rows as arrays, fetched in one query."""

from base64 import b64decode
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
from django.db.models import Aggregate, QuerySet, TextField
from numpy.typing import NDArray

from wearline.outlook.curves import RECORD, Floats, chance_by, day_number
from wearline.outlook.models import OutlookRow

Stock = tuple[int, str]
"""A site and a model: what spares and costs are kept by."""


class _Joined(Aggregate):
    function = "STRING_AGG"
    template = "%(function)s(%(expressions)s, '')"
    output_field = TextField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        return self.as_sql(compiler, connection, function="GROUP_CONCAT", **context)


@dataclass(frozen=True)
class Fleet:
    records: np.ndarray
    stocks: list[Stock]
    stock_of: NDArray[np.intp]
    """Each part's place in `stocks`."""

    @classmethod
    def of(cls, outlook_rows: QuerySet[OutlookRow]) -> "Fleet":
        groups = list(outlook_rows.values_list("site", "model").annotate(joined=_Joined("packed")))
        packed = [b64decode(joined) for _site, _model, joined in groups]
        sizes = np.array([len(group) // RECORD.itemsize for group in packed], np.intp)
        stocks = [(site, model) for site, model, _joined in groups]
        return cls(np.frombuffer(b"".join(packed), RECORD), stocks, np.repeat(np.arange(len(groups)), sizes))

    @cached_property
    def _days(self) -> NDArray[np.float32]:
        return np.ascontiguousarray(self.records["days"].T)

    def narrowed(self, chosen: NDArray[np.bool_]) -> "Fleet":
        return Fleet(self.records[chosen], self.stocks, self.stock_of[chosen])

    def chances(self, day: date) -> Floats:
        """Of reaching the limit before that day begins."""
        return chance_by(self._days, day_number(day))

    def ranked(self, chosen: NDArray[np.bool_], chances: Floats) -> NDArray[np.intp]:
        """The places of the chosen parts, by chance times criticality, then by the day on which they fall due."""
        places = np.flatnonzero(chosen)
        risk = chances[places] * self.records["weight"][places]
        return places[np.lexsort((self.records["asset"][places], self.records["act_by"][places], -risk))]

    def per_stock(self, amounts: np.ndarray) -> Floats:
        return np.bincount(self.stock_of, amounts, len(self.stocks)).astype(np.float64)
