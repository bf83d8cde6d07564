"""Flagging a conclusion that later records contradict. The flag goes if those records are corrected."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext as _

from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.assessments.storing import News
from wearline.conclusions.evidence import mechanisms_of, verdicts_of
from wearline.conclusions.models import Conclusion
from wearline.plant import moments
from wearline.plant.models import Change, Edit
from wearline.plant.writing import changing, edits
from wearline.ui.tags import day

# What siblings teach moves a forecast by a few days, with no news of the part itself.
_SLACK_SHARE, _MOST_SLACK = 0.02, timedelta(days=14)


def flag_contradictions(news: Sequence[News], **_signal: Any) -> None:
    lines = [(one.assessment, {one.assessment.asset_id, *one.assessment.asset.ancestor_ids}) for one in news]
    in_force = Conclusion.objects.standing().filter(valid_until__gte=moments.today()).defer("document_json")
    touched = in_force.filter(asset__among={pk for _assessment, line in lines for pk in line})
    for conclusion in touched.select_for_update(of=["self"]).order_by("asset_id"):
        _review(conclusion, [assessment for assessment, line in lines if conclusion.asset_id in line])


def _review(conclusion: Conclusion, assessments: Sequence[Assessment]) -> None:
    found = dict(conclusion.contradictions)
    for assessment in assessments:
        if text := _contradiction(conclusion, assessment):
            found[str(assessment.asset_id)] = f"{assessment.asset.tag}: {text}"
        elif assessment.answer_json:  # A plugin that failed or is missing neither raises a flag nor clears one.
            found.pop(str(assessment.asset_id), None)
    if found == conclusion.contradictions:
        return
    if found.keys() != conclusion.contradictions.keys():
        before, after = ({"contradicted": " ".join(one.values())} for one in (conclusion.contradictions, found))
        with changing(None, Change.Source.SYSTEM) as change:
            subject = _("Conclusion %(number)s") % {"number": conclusion.number}
            Edit.objects.bulk_create(edits(change, conclusion.asset_id, before, after, subject))
    conclusion.contradictions = found
    conclusion.contradicted_on = (conclusion.contradicted_on or moments.today()) if found else None
    conclusion.save(update_fields=["contradictions", "contradicted_on"])


def _contradiction(conclusion: Conclusion, assessment: Assessment) -> str:
    assert conclusion.valid_until is not None
    if adverse := [verdict.text for verdict in verdicts_of(assessment) if verdict.is_adverse]:
        return " ".join(adverse)
    started = assessment.life_started and moments.day_at(assessment.life_started.timestamp())
    if started and started > conclusion.issued_on:
        return _("This part was fitted on %(day)s, after the conclusion was signed.") % {"day": day(started)}
    slack = min(_MOST_SLACK, (conclusion.valid_until - conclusion.issued_on) * _SLACK_SHARE)
    ends, name = min(
        ((one.ends, one.name) for one in mechanisms_of(assessment, moments.today()) if one.ends),
        default=(conclusion.valid_until, ""),
    )
    if ends < conclusion.valid_until - slack:
        message = _("Its life now ends on %(ends)s (%(name)s), before the %(until)s that was granted.")
        return message % {"ends": day(ends), "name": name, "until": day(conclusion.valid_until)}
    if assessment.computed_status == Status.UNKNOWN and assessment.answer_json:
        return f"{_('Its life is no longer known.')} {assessment.reason}"
    return ""
