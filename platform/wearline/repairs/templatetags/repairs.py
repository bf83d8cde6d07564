from decimal import Decimal

from django import template
from django.conf import settings
from django.utils.formats import number_format

from wearline.repairs.codes import code_label

register = template.Library()
register.filter(code_label)


@register.filter
def money(amount: Decimal | None) -> str:
    if amount is None:
        return "–"
    digits = number_format(amount, 2 if amount % 1 else 0, force_grouping=True)
    return f"{digits}\N{NO-BREAK SPACE}{settings.CURRENCY}"
