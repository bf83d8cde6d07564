"""Some parts as seen from one viewpoint: loaded once, whether to be learnt from, assessed or both."""

from collections.abc import Collection
from typing import Any, NamedTuple

from wearline import sdk
from wearline.assessments.history.histories import history_of
from wearline.assessments.history.lives import Life, lives_of
from wearline.assessments.history.part_records import Viewpoint, load_records
from wearline.registry.catalogue import Catalogue


class Told(NamedTuple):
    history: sdk.History[Any]
    warnings: list[str]


class Cohort:
    def __init__(self, asset_ids: Collection[int], viewpoint: Viewpoint, catalogue: Catalogue) -> None:
        found = lives_of(load_records(asset_ids, viewpoint, catalogue).values(), viewpoint, catalogue)
        self.lives = {pk: found.get(pk, []) for pk in asset_ids}
        """By asset, oldest first; none for an asset that is no part."""
        self.viewpoint, self._types = viewpoint, catalogue.types
        self._told: dict[tuple[Life, bool], Told] = {}

    @property
    def running(self) -> list[Life]:
        return [lives[-1] for lives in self.lives.values() if lives and not lives[-1].ended]

    def tell(self, life: Life, *, with_samples: bool = False) -> Told:
        """Waveforms and other uploaded samples are loaded only if asked for."""
        key = life, with_samples and any(stint.part.entries for stint in life.stints)
        if key not in self._told:
            part_type = self._types.get(life.part.asset.type)
            self._told[key] = Told(*history_of(life, part_type, with_samples=key[1]))
        return self._told[key]
