"""The answer in words, with no more precision than it deserves."""

from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.assessments.status import Status
from wearline.core import plant_time
from wearline.sdk import Text


def answer_sentence(assessment: Assessment, limit: str = "") -> str:
    """`limit` is the governing point's, with its unit."""
    if assessment.computed_status == Status.AT_LIMIT:
        return f"{_('At its limit.')} {assessment.reason}"
    if assessment.computed_status == Status.UNKNOWN:
        return f"{_('Its life is not known.')} {assessment.reason}"
    if assessment.computed_status == Status.ERROR:
        return assessment.reason
    return " ".join(filter(None, [str(assessment.reason), _life(assessment, limit), _inspection(assessment)]))


def brief(assessment: Assessment) -> str:
    """A few words for a list."""
    if assessment.reason:
        return assessment.reason
    if assessment.no_trend:
        return Text("No trend yet")
    if assessment.ageless:
        return Text("Does not wear with age")
    due = assessment.due_date
    if due is None:
        return Text("No limit in sight")
    if due < plant_time.today():
        return Text("Its planning life ended on {day:short}", day=due)
    if (style := _style(due, due)) == "j F Y":
        return Text("Planning life ends {day:short}", day=due)
    return Text(
        "Planning life ends {month}", month=Text("{day:%Y}", day=due) if style == "Y" else Text("{day:%b %Y}", day=due)
    )


def _life(assessment: Assessment, limit: str) -> str:
    if assessment.no_trend:
        return _("No trend yet: it has changed too little to call it wear.")
    if assessment.ageless:
        return _("Its risk of failure does not grow with age, so nothing falls due.")
    if assessment.basis == "none":
        return ""
    due = assessment.computed_due_date
    if due is None:
        left = assessment.left(assessment.planning_age, assessment.checked_at)
        if left is None or assessment.age_per_year:
            return _("No limit is in sight.")
        return _("It is not running. Its planning life is %(left)s.") % {"left": sdk.figure(left, assessment.age_unit)}
    if assessment.basis == "distribution":
        return _band(assessment, due, limit or _("the end of its life"))
    given = {"due": date_format(due, _style(due, due)), "what": assessment.governing}
    if due < plant_time.today():
        return _("Its planning life ended on %(due)s (%(what)s).") % given
    if assessment.basis == "median" and (middle := assessment.p50_date):
        given["middle"] = date_format(middle, _style(due, middle))
        return _("Most likely lasts until %(middle)s. With no band known, plan for %(due)s.") % given
    return _("By the cautious figure it lasts until %(due)s (%(what)s).") % given


def _band(assessment: Assessment, early: date, limit: str) -> str:
    middle, late, today = assessment.p50_date, assessment.p90_date, plant_time.today()
    style = _style(early, middle or date.max)
    days = {"early": early, "middle": middle, "late": late}
    given = {name: date_format(day, style) for name, day in days.items() if day} | {"limit": limit}
    if middle is None:
        return _("Has one chance in ten of reaching %(limit)s by %(early)s, and most likely never will.") % given
    if middle < today:
        return _("Has most likely reached %(limit)s already: it was expected by %(middle)s.") % given
    if early < today:
        return _("May have reached %(limit)s already; the most likely time is %(middle)s.") % given
    if middle.year > today.year + 100:
        return (
            _("Has one chance in ten of reaching %(limit)s by %(early)s, and most likely lasts over a century.") % given
        )
    if late is None or late.year > today.year + 100:
        return _("Reaches %(limit)s from %(early)s on; the most likely time is %(middle)s.") % given
    if given["early"] == given["late"]:
        return _("Reaches %(limit)s around %(middle)s.") % given
    if style != "Y" and early.year == late.year:
        given |= {name: date_format(day, style[:-2]) for name, day in (("early", early), ("middle", middle))}
    if style.startswith("j"):
        return _("Reaches %(limit)s between %(early)s and %(late)s, most likely around %(middle)s.") % given
    return _("Reaches %(limit)s between %(early)s and %(late)s, most likely in %(middle)s.") % given


def _style(early: date, middle: date) -> str:
    """Days for what is near, months for the next years, years beyond."""
    today = plant_time.today()
    if (middle - today).days < 120:
        return "j F Y"
    return "F Y" if (early - today).days < 6 * 365 and (middle - today).days < 12 * 365 else "Y"


def _inspection(assessment: Assessment) -> str:
    day = assessment.next_inspection
    if day is None:
        return ""
    if day < plant_time.today():
        return _("Measure it now: the inspection was due on %(day)s.") % {"day": date_format(day, "j F Y")}
    return _("Measure again by %(day)s.") % {"day": date_format(day, "j F Y")}
