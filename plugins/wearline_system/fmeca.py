"""Failure modes ranked by severity and criticality."""

import math
from collections import defaultdict

from pydantic import BaseModel, Field

from wearline.sdk import Count, Inputs, Outputs, Refusal, Text, figure, method
from wearline_system._items import MAX_ITEMS


class Mode(Inputs):
    item: str = Field(min_length=1, max_length=200, description="What fails.")
    mode: str = Field(min_length=1, max_length=500, description="How it fails.")
    item_rate: float = Field(ge=0, description="The item's failure rate, over all its modes.")
    share: float = Field(1, ge=0, le=1, description="The share of its failures that are of this mode.")
    effect_probability: float = Field(1, ge=0, le=1, description="The chance that the mode has the rated effect.")
    severity: Count = Field(ge=1, le=10, description="How bad the effect is: 10 is the worst.")
    occurrence: Count | None = Field(None, ge=1, le=10, description="How often it happens: 10 is the most often.")
    detection: Count | None = Field(None, ge=1, le=10, description="How hard it is to catch: 10 is the hardest.")


class FmecaInputs(Inputs):
    horizon: float = Field(gt=0, description="The running to assess.")
    modes: list[Mode] = Field(min_length=1, max_length=MAX_ITEMS, description="One row for each mode of each item.")


class RankedMode(BaseModel, defer_build=True):
    item: str = Field(description="What fails.")
    mode: str = Field(description="How it fails.")
    severity: int = Field(description="How bad the effect is.")
    criticality: float = Field(description="How many times the effect is expected within the horizon.")
    risk_priority: int | None = Field(description="Severity × occurrence × detection.")


class FmecaOutputs(Outputs):
    modes: list[RankedMode] = Field(description="The modes, the most severe first, and then the most critical.")
    item_criticality: dict[str, float] = Field(description="The criticalities added up for each item.")
    reliability: float = Field(description="The chance that none of the effects occurs.")


@method("system.fmeca", answers="Failure modes ranked by severity and criticality")
def fmeca(given: FmecaInputs) -> FmecaOutputs:
    """A mode's criticality is effect probability·share·item rate·horizon, following MIL-STD-1629A. Its risk priority
    is severity·occurrence·detection. No listed effect occurs with the chance exp(−Σ criticality).

    Valid for constant failure rates, and only as complete as the list of modes.

    Traps: criticality is a mean count, and may be above 1. Ratings are only ranks, so a severe mode needs attention
    whatever its risk priority. The standard's severity classes run the other way, and it adds criticalities within
    a class; here an item's are added over all severities.
    """
    by_item: dict[str, list[Mode]] = defaultdict(list)
    for mode in given.modes:
        by_item[mode.item].append(mode)
    warnings = []
    for item, modes in by_item.items():
        covered = math.fsum(mode.share for mode in modes)
        if covered > 1 + 1e-6:
            raise Refusal(
                "modes",
                Text(
                    "the shares of {item} add up to {covered}, which is over 1",
                    item=repr(item),
                    covered=figure(covered, digits=7),
                ),
            )
        if len({mode.item_rate for mode in modes}) > 1:
            raise Refusal("modes", Text("the rows of {item} give different values of item_rate", item=repr(item)))
        if round(covered, 12) < 0.99:
            warnings.append(
                Text(
                    "The shares of {item} add up to only {covered}, so some of its modes are missing.",
                    item=item,
                    covered=figure(covered),
                )
            )
    rows = [_rate(mode, given.horizon) for mode in given.modes]
    totals = dict.fromkeys(by_item, 0.0)
    for row in rows:
        totals[row.item] += row.criticality
    return FmecaOutputs(
        modes=sorted(rows, key=lambda row: (-row.severity, -float(f"{row.criticality:.9g}"))),
        item_criticality=totals,
        reliability=math.exp(-sum(totals.values())),
        warnings=warnings,
    )


def _rate(mode: Mode, horizon: float) -> RankedMode:
    return RankedMode(
        item=mode.item,
        mode=mode.mode,
        severity=mode.severity,
        criticality=mode.effect_probability * mode.share * mode.item_rate * horizon,
        risk_priority=mode.severity * mode.occurrence * mode.detection if mode.occurrence and mode.detection else None,
    )
