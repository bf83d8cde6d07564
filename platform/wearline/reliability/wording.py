"""Figures as the reliability pages and the command show them."""

from django.conf import settings

from wearline import sdk


def shown(value: float | None, unit: str = "", digits: int = 4, blank: str = "–") -> str:
    """A count in full, and a share as a percentage that is never rounded up to 100."""
    if value is None:
        return blank
    if unit == "%":
        ceiling = 100 - 10 ** (2 - digits) if value < 1 else 100 * value
        return sdk.figure(min(100 * value, ceiling), unit, digits=digits)
    whole_digits = len(f"{abs(value):.0f}")
    return sdk.figure(value, unit, digits=max(digits, whole_digits))


def money(amount: float | None) -> str:
    return "–" if amount is None else f"{amount:,.0f}\N{NO-BREAK SPACE}{settings.CURRENCY}"
