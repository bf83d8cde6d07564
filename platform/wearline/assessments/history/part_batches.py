"""Some parts as seen from one as-of time: loaded once, whether to be learnt from, assessed or both."""

from collections.abc import Collection
from typing import Any, NamedTuple

from wearline import sdk
from wearline.assessments.history.histories import history_of
from wearline.assessments.history.lives import Life, lives_of
from wearline.assessments.history.part_records import AsOf, load_records
from wearline.registry.catalogue import Catalogue


class BuiltHistory(NamedTuple):
    history: sdk.History[Any]
    warnings: list[str]


class PartBatch:
    def __init__(self, asset_ids: Collection[int], as_of: AsOf, catalogue: Catalogue) -> None:
        found = lives_of(load_records(asset_ids, as_of, catalogue).values(), as_of, catalogue)
        self.lives = {pk: found.get(pk, []) for pk in asset_ids}
        """By asset, oldest first; none for an asset that is no part."""
        self.as_of, self._types = as_of, catalogue.types
        self._built: dict[tuple[Life, bool], BuiltHistory] = {}

    @property
    def running(self) -> list[Life]:
        return [lives[-1] for lives in self.lives.values() if lives and not lives[-1].ended]

    def build_history(self, life: Life, *, with_samples: bool = False) -> BuiltHistory:
        """Waveforms and other uploaded samples are loaded only if asked for."""
        key = life, with_samples and any(stint.part.entries for stint in life.stints)
        if key not in self._built:
            part_type = self._types.get(life.part.asset.type)
            self._built[key] = BuiltHistory(*history_of(life, part_type, with_samples=key[1]))
        return self._built[key]
