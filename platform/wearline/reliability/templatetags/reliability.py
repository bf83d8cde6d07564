from django import template

from wearline import sdk
from wearline.reliability.wording import shown

register = template.Library()
register.filter("shown", shown)


@register.filter
def measured(measure: sdk.Measure) -> str:
    return shown(measure.value, measure.unit, min(max(measure.digits, 1), 12))
