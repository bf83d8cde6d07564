"""The rejection rules, applied to the findings that stand, at every point."""

from typing import get_args

from wearline.sdk import Alarm, Assessment, Check, Refusal, Text, years_after
from wearline_vessel.inspection_codes import CODES
from wearline_vessel.limit_state import LimitStateInputs, Reason, flaw_reasons, limit_state, verdict_on
from wearline_vessel.wall.entries import FINDING, Finding, WallHistory, latest, standing_findings, standing_surveys
from wearline_vessel.wall.points import Point

_REASONS: dict[Reason, str] = {
    "minimum-thickness": Text("a wall at or under its minimum"),
    "metal-loss": Text("more metal lost than the rules allow"),
    "pitting": Text("pits that are deep and widespread, or through the wall"),
    "permanent-strain": Text("lasting swelling of over 2.5 %"),
    "inclusion": Text("a large inclusion"),
    "cracks": Text("cracks"),
    "weld-defects": Text("weld defects"),
    "failed-test": Text("a failed strength or leak test"),
    "shape": Text("shape defects"),
    "deep-pit": Text("a pit deeper than half the nominal wall"),
    "pit-below-minimum": Text("a pit that reaches below the minimum wall"),
}


def assess_condition(history: WallHistory, points: list[Point]) -> Assessment:
    element, standing = history.parameters.element, standing_findings(history)
    findings: list[Finding] = [entry.fields for entry in standing] or [Finding()]
    surveyed = max((max(entry.fields.pit_depths_mm) for entry in standing_surveys(history)), default=0.0)
    met = {reason for finding in findings for reason in flaw_reasons(element, finding.flaws)}
    unchecked, warnings = [], []
    for point in points:
        try:
            results = [limit_state(_inputs(history, point, finding, surveyed)) for finding in findings]
        except Refusal:
            unchecked.append(point.name)
            continue
        met.update(reason for result in results for reason in result.reasons)
        if element == "pipeline" and point.minimum_mm is None:
            warnings += [Text("{name}: {warning}", name=point.name, warning=warning) for warning in results[0].warnings]
    if any(point.is_at_limit for point in points) and "metal-loss" not in met:
        met.add("minimum-thickness")

    reasons = [reason for reason in get_args(Reason) if reason in met]
    if not reasons:
        return Assessment(checks=[_clean_check(history, points, unchecked)], warnings=warnings)
    verdict = verdict_on(element, reasons)
    opening = Text("Rejected for") if verdict == "rejected" else Text("Fit for use only if a special study allows")
    text = Text(
        "{opening} {reasons}.", opening=opening, reasons=Text("; ").join(_REASONS[reason] for reason in reasons)
    )
    last = latest(history, FINDING)
    if earlier := [one for one in standing if one not in last and any(one.fields.flaws.values())]:
        warnings.append(
            Text(
                "The findings of {date:short} still count. To clear them, log the repair and record new "
                "findings, or record findings that rule them out.",
                date=earlier[-1].date,
            )
        )
    alarm = Alarm("at-limit" if verdict == "rejected" else "urgent", text)
    # A thin wall raises its own alarm, which names the point.
    alarms = [] if reasons == ["minimum-thickness"] else [alarm]
    return Assessment(checks=[Check("condition", verdict, text)], alarms=alarms, warnings=warnings)


def _inputs(history: WallHistory, point: Point, finding: Finding, surveyed_pit: float) -> LimitStateInputs:
    """A finding has no place, so its pit is tried against every point."""
    nominal = point.nominal_mm
    if nominal is None and history.parameters.element == "shell":
        # A shell's rules only grow stricter as the nominal wall shrinks, so what was measured is a safe stand-in.
        nominal = max(point.readings_mm, default=point.thinnest_mm)
    return history.parameters.inputs_for(
        LimitStateInputs,
        **(finding.flaws | {"pit_depth_mm": max(finding.pit_depth_mm, surveyed_pit)}),
        nominal_thickness_mm=nominal,
        thickness_mm=point.thinnest_mm or nominal,
        minimum_thickness_mm=point.minimum_mm,
    )


def _clean_check(history: WallHistory, points: list[Point], unchecked: list[str]) -> Check:
    """No rule is met, which is satisfactory only if someone has looked, lately and everywhere."""
    findings = latest(history, FINDING)
    gaps = [point.name for point in points if point.name in unchecked or point.thinnest_mm is None]
    if not findings:
        return Check(
            "condition", "not-checked", Text("No inspection findings are recorded. Record them, even if all is well.")
        )
    day = findings[0].date
    longest = CODES[history.parameters.code].longest_external
    if years_after(day, longest) < history.today:
        return Check(
            "condition",
            "not-checked",
            Text("The last findings, of {day:short}, are over {longest:g} years old.", day=day, longest=longest),
        )
    if gaps or not points:
        where = Text(", ").join(gaps) or Text("every point")
        return Check(
            "condition",
            "not-checked",
            Text("A reading, a limit or an as-new value is missing for {where}.", where=where),
        )
    return Check(
        "condition",
        "satisfactory",
        Text("Neither the findings of {day:short} nor the readings meet any rejection rule.", day=day),
    )
