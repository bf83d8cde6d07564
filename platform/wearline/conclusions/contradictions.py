"""Flagging a conclusion that later records contradict. The flag goes if those records are corrected."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from datetime import timedelta

from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.conclusions.evidence import mechanisms_of, verdicts_of
from wearline.conclusions.models import Conclusion
from wearline.core import plant_time
from wearline.outbox.consumers import Topic
from wearline.outbox.posting import post
from wearline.plant.changes.writing import changing, edits
from wearline.plant.models import Asset, Change, Edit
from wearline.plant.models.assets import ids_in
from wearline.sdk import Text

# What siblings teach moves a forecast by a few days, with no news of the part itself.
_SLACK_SHARE, _MOST_SLACK = 0.02, timedelta(days=14)


def flag_contradictions(asset_ids: Collection[int]) -> None:
    in_force = Conclusion.objects.standing().filter(valid_until__gte=plant_time.today()).defer("document_json")
    if not in_force.exists():
        return
    paths = Asset.objects.filter(pk__among=asset_ids).order_by().values_list("pk", "path")
    beneath = defaultdict(list)
    for pk, path in paths:
        for above in (*ids_in(path), pk):
            beneath[above].append(pk)
    named = set(map(str, asset_ids))
    flagged = in_force.exclude(contradicted_on=None).values_list("asset", "contradictions")
    # A part that has been moved away takes its flag with it.
    tops = beneath.keys() | {pk for pk, flags in flagged if not named.isdisjoint(flags)}
    touched = list(in_force.filter(asset__among=tops).select_for_update(of=["self"]).order_by("asset_id"))
    parts = Assessment.objects.current().filter(asset__among={pk for one in touched for pk in beneath[one.asset_id]})
    assessed = {one.asset_id: one for one in parts.select_related("asset")}
    for conclusion in touched:
        _review(conclusion, [assessed[pk] for pk in beneath[conclusion.asset_id] if pk in assessed], named)


def _review(conclusion: Conclusion, assessments: Sequence[Assessment], named: set[str]) -> None:
    """`assessments` are of those among the `named` assets that it still covers."""
    covered = {str(one.asset_id) for one in assessments}
    found = {pk: text for pk, text in conclusion.contradictions.items() if pk in covered or pk not in named}
    for assessment in assessments:
        if text := _contradiction(conclusion, assessment):
            found[str(assessment.asset_id)] = Text(": ").join([assessment.asset.tag, text])
        elif assessment.answer_json:  # A plugin that failed or is missing neither raises a flag nor clears one.
            found.pop(str(assessment.asset_id), None)
    if found == conclusion.contradictions:
        return
    if found.keys() != conclusion.contradictions.keys():
        before, after = ({"contradicted": Text(" ").join(one.values())} for one in (conclusion.contradictions, found))
        with changing(None, Change.Source.SYSTEM) as change:
            subject = Text("Report {number}", number=conclusion.number)
            Edit.objects.bulk_create(edits(change, conclusion.asset_id, before, after, subject))
    conclusion.contradictions = found
    conclusion.contradicted_on = (conclusion.contradicted_on or plant_time.today()) if found else None
    conclusion.save(update_fields=["contradictions", "contradicted_on"])
    post(Topic.CONCLUSIONS, [conclusion.asset_id], is_fresh=True)


def _contradiction(conclusion: Conclusion, assessment: Assessment) -> str:
    assert conclusion.valid_until is not None
    if adverse := [verdict.text for verdict in verdicts_of(assessment) if verdict.is_adverse]:
        return Text(" ").join(adverse)
    started = assessment.life_started and plant_time.day_at(assessment.life_started.timestamp())
    if started and started > conclusion.issued_on:
        return Text("This part was fitted on {day:short}, after the report was signed.", day=started)
    slack = min(_MOST_SLACK, (conclusion.valid_until - conclusion.issued_on) * _SLACK_SHARE)
    ends, name = min(
        ((one.ends, one.name) for one in mechanisms_of(assessment, plant_time.today()) if one.ends),
        default=(conclusion.valid_until, ""),
    )
    if ends < conclusion.valid_until - slack:
        return Text(
            "Its life now ends on {ends:short} ({name}), before the {until:short} that was granted.",
            ends=ends,
            name=name,
            until=conclusion.valid_until,
        )
    if assessment.computed_status == Status.UNKNOWN and assessment.answer_json:
        return Text(" ").join([Text("Its life is no longer known."), assessment.reason])
    return ""
