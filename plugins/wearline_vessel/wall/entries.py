"""The records that only a pressure wall has."""

from datetime import date
from typing import Any

from pydantic import Field

from wearline.sdk import Count, Entry, EntryKind, History, Inputs, Text
from wearline_vessel._fields import borrowed
from wearline_vessel.limit_state import LimitStateInputs
from wearline_vessel.pitting import PitDepths, PittingInputs
from wearline_vessel.wall.parameters import WallParameters

WallHistory = History[WallParameters]


class Finding(Inputs):
    cracks: bool = borrowed(LimitStateInputs, "cracks")
    weld_defects: bool = borrowed(LimitStateInputs, "weld_defects")
    shape_defects: bool = borrowed(LimitStateInputs, "shape_defects")
    failed_test: bool = borrowed(LimitStateInputs, "failed_test")
    pit_depth_mm: float = borrowed(LimitStateInputs, "pit_depth_mm")
    pitted_area_fraction: float = borrowed(LimitStateInputs, "pitted_area_fraction")
    permanent_strain: float = borrowed(LimitStateInputs, "permanent_strain", json_schema_extra=None)
    inclusion_depth_mm: float = borrowed(LimitStateInputs, "inclusion_depth_mm", json_schema_extra=None)
    inclusion_length_mm: float = borrowed(LimitStateInputs, "inclusion_length_mm", json_schema_extra=None)
    clears_earlier: bool = Field(
        False,
        title="Earlier flaws are repaired or ruled out",
        description="Without this, or a job in the repair log since they were found, they still count.",
    )

    @property
    def flaws(self) -> dict[str, Any]:
        return self.model_dump(exclude={"clears_earlier"})


class PitSurvey(Inputs):
    pit_depths_mm: PitDepths
    patch_area_m2: float = Field(gt=0, description="The area of one patch.")
    patches_without_pits: Count = Field(0, ge=0, le=1_000_000, description="Further patches examined, with no pit.")
    thickness_mm: float | None = borrowed(
        PittingInputs, "thickness_mm", description="The wall around the pits; if blank, the thinnest reading."
    )
    age_years: float | None = borrowed(
        PittingInputs,
        "age_years",
        title=Text("Time the pits have grown"),
        description="Give it if the pits began late, as when a coating failed. Too long a time overstates the life.",
    )


class ServiceChange(Inputs):
    service: str = Field("", max_length=200, title="New service", description="What the wall holds from now on.")


FINDING = EntryKind(
    id="finding",
    name="Inspection findings",
    help=(
        "All that is wrong with this part as it stands; leave it all blank if nothing is. "
        "Flaws found earlier still count until a repair is logged before this, or you rule them out below."
    ),
    fields=Finding,
)
PIT_SURVEY = EntryKind(
    id="pit-survey",
    name="Pit survey",
    help="The deepest pit in each of several equal patches, chosen fairly from the whole surface.",
    fields=PitSurvey,
)
SERVICE_CHANGE = EntryKind(
    id="service-change",
    name="Change of service",
    help="The wall now holds something else, or runs hotter, so that earlier corrosion rates no longer apply.",
    fields=ServiceChange,
    restarts_series=True,
)


def latest(history: WallHistory, kind: EntryKind) -> list[Entry]:
    """The entries of one kind from the last day that has any."""
    entries = [entry for entry in history.entries if entry.kind == kind.id]
    last_day = max((entry.date for entry in entries), default=None)
    return [entry for entry in entries if entry.date == last_day]


def standing_findings(history: WallHistory) -> list[Entry]:
    """Flaws do not heal. One is cleared by a later day's findings that rule it out, or that follow a job."""
    findings = [entry for entry in history.entries if entry.kind == FINDING.id]
    last_day = max((entry.date for entry in findings), default=date.min)
    ruled_out = max((entry.date for entry in findings if entry.fields.clears_earlier), default=date.min)
    repaired = max((job.date for job in history.repairs if job.date <= last_day), default=date.min)
    return [one for one in findings if one.date == last_day or (one.date >= ruled_out and one.date > repaired)]


def standing_surveys(history: WallHistory) -> list[Entry]:
    """The pit surveys since the wall was last restored."""
    restored = [repair.date for repair in history.repairs if repair.action == "restore" and not repair.beneath]
    surveys = (entry for entry in history.entries if entry.kind == PIT_SURVEY.id)
    return [entry for entry in surveys if not any(day > entry.date for day in restored)]
