from typing import Any

from django import template
from django.utils.translation import gettext as _

from wearline.outlook.figures import movement
from wearline.outlook.track.history import forecasts_so_far
from wearline.plant.models import Asset
from wearline.reliability.wording import money

register = template.Library()


@register.filter
def chance(value: float | None) -> str:
    """The grid ends at 1 and 99 %, so nothing finer is shown."""
    if value is None:
        return "–"
    if value < 0.01:
        return _("under 1\N{NO-BREAK SPACE}%")
    return _("over 99\N{NO-BREAK SPACE}%") if value > 0.99 else share(value)


@register.filter
def share(value: float | None) -> str:
    return "–" if value is None else f"{100 * value:.0f}\N{NO-BREAK SPACE}%"


@register.filter
def about(amount: float | None) -> str:
    """A forecast sum of money, to three digits."""
    return money(None if amount is None else float(f"{amount:.3g}"))


@register.filter
def about_bare(amount: float) -> str:
    return f"{float(f'{amount:.2g}'):,.0f}"


@register.inclusion_tag("outlook/forecast_history.html")
def forecast_history(asset: Asset) -> dict[str, Any]:
    """A card for the part page. It is left out until there are two forecasts to compare."""
    backtests = forecasts_so_far(asset)
    dated = [backtest for backtest in backtests if backtest.due]
    if len(dated) < 2:
        return {}
    return {"figure": movement(backtests), "first": dated[0], "last": dated[-1], "backtests": backtests[::-1]}
