from django import template
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.reliability.wording import money, shown

register = template.Library()
register.filter(money)


@register.filter
def measured(measure: sdk.Measure) -> str:
    return shown(measure.value, measure.unit, min(max(measure.digits, 1), 12))


@register.filter
def percent(share: float | None, digits: int = 2) -> str:
    return shown(share, "%", digits)


@register.filter
def hours(value: float | None) -> str:
    return shown(value, "h", 3)


@register.filter
def chance(value: float) -> str:
    """A forecast's far tail is not known to many digits, so nothing is called certain."""
    if value > 0.999:
        return _("over 99.9 %")
    return _("under 0.1 %") if value < 0.001 else shown(value, "%", 3 if value > 0.9 else 2)


@register.simple_tag
def chance_between(low: float, high: float, of_failing: bool = False) -> str:
    """Of lasting, or its complement."""
    first, last = (1 - high, 1 - low) if of_failing else (low, high)
    if last < 0.001:
        return _("under 0.1 %")
    if chance(first) == chance(last):
        return chance(first)
    if first < 0.001 and last > 0.999:
        return _("not known")
    # Only the cautious end of a range is ever given alone.
    if last > 0.999 and not of_failing:
        return _("at least %s") % chance(first)
    if first < 0.001 and of_failing:
        return _("at most %s") % chance(last)
    ends = {"first": "0" if first < 0.001 else chance(first), "last": "100 %" if last > 0.999 else chance(last)}
    return _("%(first)s to %(last)s") % ends
