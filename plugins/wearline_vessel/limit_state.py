"""The rejection rules for one element of chemical plant."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, get_args

from pydantic import Field

from wearline.sdk import Inputs, Outputs, Refusal, Text, exceeds, method, needed, reaches
from wearline_vessel._fields import when

Element = Literal["shell", "tube-sheet", "steel-structure", "autoclave", "pipeline"]
Verdict = Literal["satisfactory", "special-assessment", "rejected"]
Reason = Literal[
    "minimum-thickness",
    "metal-loss",
    "pitting",
    "permanent-strain",
    "inclusion",
    "cracks",
    "weld-defects",
    "failed-test",
    "shape",
    "deep-pit",
    "pit-below-minimum",
]

_SHARE_TO_KEEP = {"tube-sheet": 0.9, "steel-structure": 0.7, "pipeline": 0.8}
_OPEN_TO_STUDY = {"shape", "deep-pit", "pit-below-minimum"}


class LimitStateInputs(Inputs):
    element: Element = Field(description="Whose rules apply. A head, flange or nozzle counts as a shell.")
    nominal_thickness_mm: float = Field(gt=0, description="The wall when new.")
    thickness_mm: float = Field(gt=0, description="The wall now, away from pits.")
    minimum_thickness_mm: float | None = Field(
        None, gt=0, description="The least wall, from the strength calculation. A shell must have one."
    )
    corrosion_allowance_mm: float | None = Field(
        None, ge=0, description="The design's corrosion allowance.", json_schema_extra=when("element", "autoclave")
    )
    pit_depth_mm: float = Field(0, ge=0, description="The deepest pit or scratch, below the present surface.")
    pitted_area_fraction: float = Field(0, ge=0, le=1, description="The share of the surface that is pitted, 0 to 1.")
    permanent_strain: float = Field(
        0,
        ge=0,
        description="The lasting swelling of a carbon-steel pipe, as a fraction.",
        json_schema_extra=when("element", "pipeline"),
    )
    inclusion_depth_mm: float = Field(
        0,
        ge=0,
        description="The depth of the worst slag or gas inclusion in an autoclave.",
        json_schema_extra=when("element", "autoclave"),
    )
    inclusion_length_mm: float = Field(
        0, ge=0, description="The length of that inclusion.", json_schema_extra=when("element", "autoclave")
    )
    cracks: bool = Field(False, description="Any crack, corrosion cracking included.")
    weld_defects: bool = Field(False, description="A weld that must be rejected, or attack between its grains.")
    failed_test: bool = Field(False, description="A failed strength or leak test.")
    shape_defects: bool = Field(
        False, description="Dents, bulges, corrugation, ovality or wear of an autoclave's closure, beyond set limits."
    )


class LimitStateOutputs(Outputs):
    verdict: Verdict = Field(description="Special assessment means fit for use only if a special study shows it.")
    reasons: list[Reason] = Field(description="Every rule that is met.")
    loss_fraction: float = Field(description="The share of the nominal wall that has gone.")
    rejection_thickness_mm: float = Field(description="The wall at which these rules reject the element.")


@method("vessel.limit-state", answers="Must this element be rejected?")
def limit_state(given: LimitStateInputs) -> LimitStateOutputs:
    """Textbook rejection rules for chemical plant, with nominal wall t₀, present wall t and deepest pit p.

    Any of these rejects the element:

        every element     t ≤ minimum; p ≥ t; a crack, a weld defect or a failed test
        shell             p > 0.5·t₀ with over a tenth of the surface pitted
        tube sheet        loss + p > 0.1·t₀
        steel structure   loss ≥ 0.3·t₀
        autoclave         loss + p > corrosion allowance; a shape defect;
                          an inclusion deeper than 0.1·t₀ and longer than 0.2·t₀
        pipeline          loss > 0.2·t₀; permanent strain > 2.5 %

    Otherwise a shape defect, a pit deeper than 0.5·t₀, or a pit that reaches below the minimum wall calls for a
    special assessment. The rules on single pits, and applying the yes-or-no findings to every element, are cautious
    additions to the textbook.

    Valid for the findings of one inspection on one element. It supports an authorised inspector's decision and does
    not replace the code.

    Traps: the percentages are not API rules, and are often stricter. A pipeline at exactly 20 % loss passes, while a
    structure at exactly 30 % does not.
    """
    rejection_thickness = _rejection_thickness(given)
    loss = max(0.0, given.nominal_thickness_mm - given.thickness_mm)
    reasons = _reasons(given, loss)
    warnings = []
    if exceeds(given.thickness_mm, given.nominal_thickness_mm):
        warnings.append(Text("The wall is thicker than its nominal thickness: check both figures."))
    if given.element == "pipeline" and given.minimum_thickness_mm is None:
        warnings.append(
            Text("No minimum thickness was given: the pressure may need more than 80 % of the nominal wall.")
        )
    return LimitStateOutputs(
        verdict=verdict_on(given.element, reasons),
        reasons=reasons,
        loss_fraction=loss / given.nominal_thickness_mm,
        rejection_thickness_mm=rejection_thickness,
        warnings=warnings,
    )


def flaw_reasons(element: Element, found: Mapping[str, Any]) -> list[Reason]:
    """The rules that are met whatever the wall's thickness."""
    rules: dict[Reason, bool] = {
        "permanent-strain": element == "pipeline" and exceeds(found["permanent_strain"], 0.025),
        "cracks": found["cracks"],
        "weld-defects": found["weld_defects"],
        "failed-test": found["failed_test"],
        "shape": found["shape_defects"],
    }
    return [reason for reason, met in rules.items() if met]


def verdict_on(element: Element, reasons: Sequence[Reason]) -> Verdict:
    if not reasons:
        return "satisfactory"
    if _OPEN_TO_STUDY.issuperset(reasons) and not (element == "autoclave" and "shape" in reasons):
        return "special-assessment"
    return "rejected"


def _rejection_thickness(given: LimitStateInputs) -> float:
    nominal = given.nominal_thickness_mm
    if given.element == "shell":
        return needed(given, "minimum_thickness_mm", Text("for a shell"))
    if given.element == "autoclave":
        allowance = needed(given, "corrosion_allowance_mm", Text("for an autoclave"))
        if reaches(allowance, nominal):
            raise Refusal("corrosion_allowance_mm", Text("must be less than the nominal wall"))
        return max(nominal - allowance, given.minimum_thickness_mm or 0)
    return max(_SHARE_TO_KEEP[given.element] * nominal, given.minimum_thickness_mm or 0)


def _reasons(given: LimitStateInputs, loss: float) -> list[Reason]:
    element, nominal, wall = given.element, given.nominal_thickness_mm, given.thickness_mm
    minimum, pit = given.minimum_thickness_mm, given.pit_depth_mm
    deep = exceeds(pit, 0.5 * nominal)
    pitted = reaches(pit, wall) or (element == "shell" and deep and exceeds(given.pitted_area_fraction, 0.1))
    large_inclusion = exceeds(given.inclusion_depth_mm, 0.1 * nominal) and exceeds(
        given.inclusion_length_mm, 0.2 * nominal
    )
    rules: dict[Reason, bool] = {
        "minimum-thickness": minimum is not None and reaches(minimum, wall),
        "metal-loss": _has_lost_too_much(given, loss),
        "pitting": pitted,
        "inclusion": element == "autoclave" and large_inclusion,
        "deep-pit": deep and not pitted,
        "pit-below-minimum": minimum is not None and exceeds(pit, 0) and exceeds(minimum, wall - pit),
    }
    flaws = flaw_reasons(element, vars(given))
    return [reason for reason in get_args(Reason) if rules.get(reason) or reason in flaws]


def _has_lost_too_much(given: LimitStateInputs, loss: float) -> bool:
    nominal = given.nominal_thickness_mm
    match given.element:
        case "tube-sheet":
            return exceeds(loss + given.pit_depth_mm, 0.1 * nominal)
        case "steel-structure":
            return reaches(loss, 0.3 * nominal)
        case "autoclave":
            return exceeds(loss + given.pit_depth_mm, given.corrosion_allowance_mm or 0)
        case "pipeline":
            return exceeds(loss, 0.2 * nominal)
        case "shell":
            return False
