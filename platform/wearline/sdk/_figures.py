"""Numbers as people read them."""

import math


def figure(value: float, unit: str = "", *, digits: int = 3) -> str:
    """`value` to so many significant digits, with its unit: `figure(1756.8, "h")` is "1,760 h"."""
    if math.isinf(value):
        return "no limit"
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0:
        text = "0"
    elif 1e-5 <= abs(rounded) < 1e12:
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
        text = f"{rounded:,.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if decimals else text
    else:
        text = f"{rounded:.{digits}g}"
    return f"{text} {'year' if (text, unit) == ('1', 'years') else unit}".strip()
