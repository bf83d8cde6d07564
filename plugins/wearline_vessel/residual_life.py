"""The life that an assessment grants: the least of all kinds of damage, up to a cap."""

from datetime import date
from typing import Literal

from pydantic import Field

from wearline.maths import years
from wearline.maths.arithmetic import greatest
from wearline.sdk import Inputs, IsoDate, Outputs, Refusal, Text, exceeds, method
from wearline_vessel.limit_state import Verdict


class Mechanism(Inputs):
    name: str = Field(max_length=500, pattern=r"\S", description="The kind of damage, and where it is.")
    residual_life_years: float | None = Field(
        ge=0, description="The life that it leaves. Empty means no end in sight, and never that it is unknown."
    )
    counted_from: IsoDate | None = Field(
        None, description="The day from which that life runs; if blank, the assessment's."
    )


class ResidualLifeInputs(Inputs):
    as_of: IsoDate = Field(description="The day of the assessment.")
    condition: Verdict = Field(description="The worst verdict of the rejection rules on any element.")
    margins_adequate: bool = Field(description="Whether every element still has its strength margins.")
    mechanisms: list[Mechanism] = Field(
        min_length=1, max_length=100_000, description="The life under each kind of damage."
    )
    cap_years: float = Field(10, gt=0, le=10, description="The most that one assessment may grant.")


class ResidualLifeOutputs(Outputs):
    status: Literal["granted", "exhausted", "not-granted"] = Field(description="Whether any life is granted.")
    calculated_life_years: float | None = Field(None, description="The least life, from the day of the assessment.")
    governing: str | None = Field(None, description="The mechanism with that life.")
    residual_life_years: float = Field(description="The life granted.")
    capped: bool = Field(description="Whether the cap cut it.")
    valid_until: date | None = Field(None, description="The day on which the grant ends.")


@method("vessel.residual-life", answers="The life to grant, and until when")
def residual_life(given: ResidualLifeInputs) -> ResidualLifeOutputs:
    """One figure for a whole vessel, from the lives that its kinds of damage leave.

    Nothing is granted unless the condition is satisfactory and the strength margins are met. Each life is then brought
    to the day of the assessment:

        life left    = life − years since the day from which it runs, at least 0
        life granted = the least life left, or the cap if that is less

    Valid until the grant ends, under the operating limits that the lives assumed; further use then needs a new
    assessment. It supports an authorised inspector's decision and does not replace the code.

    Traps: a point whose rate is unknown must not be entered with an empty life, which means unlimited; assume a rate
    for it first. Lives are never added or averaged. The cap predicts no failure, and a grant postpones no inspection.
    """
    lives = _lives_left(given)
    warnings = [] if lives else [Text("No mechanism limits the life: check that none was overlooked.")]
    if given.condition != "satisfactory" or not given.margins_adequate:
        return ResidualLifeOutputs(status="not-granted", residual_life_years=0, capped=False, warnings=warnings)
    governing = greatest({index: -life for index, life in lives.items()}) if lives else None
    least = None if governing is None else lives[governing]
    granted = given.cap_years if least is None else min(least, given.cap_years)
    exhausted = least is not None and not exceeds(least, 0)
    return ResidualLifeOutputs(
        status="exhausted" if exhausted else "granted",
        calculated_life_years=least,
        governing=None if governing is None else given.mechanisms[governing].name,
        residual_life_years=granted,
        capped=least is None or exceeds(least, given.cap_years),
        valid_until=None if exhausted else years.add(given.as_of, granted),
        warnings=warnings,
    )


def _lives_left(given: ResidualLifeInputs) -> dict[int, float]:
    """The finite lives on the day of the assessment, by their place in the list."""
    lives = {}
    for index, mechanism in enumerate(given.mechanisms):
        elapsed = years.between(mechanism.counted_from or given.as_of, given.as_of)
        if elapsed < 0:
            raise Refusal(
                "mechanisms", Text("item {index}, counted_from: must not be after the assessment", index=index + 1)
            )
        if mechanism.residual_life_years is not None:
            lives[index] = max(0.0, mechanism.residual_life_years - elapsed)
    return lives
