"""What a person settled in a preview, kept for the next sheet with the same headings."""

from django.utils.translation import gettext as _

from wearline.accounts.models import User
from wearline.exchange.models import RememberedMapping
from wearline.exchange.notes import Place
from wearline.exchange.parsing.layouts import Layout
from wearline.exchange.reports import Mapping, Report, question_key

_HABITS = ("dates", "decimal")
_OF_THE_LAYOUT = ("as", "column", "set")


def recall(place: Place, layout: Layout, user: User | None, report: Report) -> Mapping | None:
    choices = report.choices
    if choices.headings or choices.kind:
        return None
    kept = RememberedMapping.objects.filter(signature=layout.signature).order_by("-pk")
    if own := user and kept.filter(by=user).first():
        report.warnings.add(place, _("This was read with the answers that you gave before for these headings."))
        report.habits |= {question_key(topic, place): answer for topic, answer in own.answers.items()}
        return Mapping(own.kind, own.roles, own.given, own.codes)
    # Somebody else's mapping only ever stands in for none. What they gave all rows, such as a tag, was their file's.
    other = None if layout.is_complete and not layout.rivals else kept.first()
    if other is None:
        return None
    report.warnings.add(place, _("The columns were read as they were mapped before."))
    return Mapping(other.kind, other.roles)


def remember(user: User | None, report: Report) -> None:
    for sheet in report.sheets:
        asked = [one for one in report.questions if one.key.split("\n")[1:3] == [sheet.file, sheet.title]]
        asked = [one for one in asked if one.topic in (*_HABITS, *_OF_THE_LAYOUT)]
        if sheet.signature in report.choices.mappings or any(one.key in report.choices.answers for one in asked):
            answers = {one.topic: one.answer for one in asked if one.topic in _HABITS}
            given = sheet.given | {one.key.rpartition("\n")[2]: one.answer for one in asked if one.topic == "set"}
            # A day is true of one file only.
            given = {name: value for name, value in given.items() if name not in ("date", "start", "end")}
            RememberedMapping.objects.filter(by=user, signature=sheet.signature).delete()
            RememberedMapping.objects.create(
                by=user,
                signature=sheet.signature,
                kind=sheet.kind,
                roles=sheet.roles,
                given=given,
                codes=sheet.codes,
                answers=answers,
            )
