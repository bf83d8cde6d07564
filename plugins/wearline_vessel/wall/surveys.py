"""The panel that sets a wall's surveys side by side, as an inspector's thickness sheet does."""

from datetime import date

from wearline.sdk import Asset, Panel, Report, Series, Table, Text, figure

_SURVEYS_SHOWN = 8
_CMLS_SHOWN = 500


def _surveys(asset: Asset) -> Report:
    measured = [series for series in asset.history.series if series.values] if asset.history else []
    days = sorted({day for series in measured for day in series.dates}, reverse=True)
    if len(days) < 2:
        return Report()
    shown = days[:_SURVEYS_SHOWN]
    caption = Text("The thinnest reading at each CML on each day, the latest first, since its readings last restarted.")
    table = Table(
        title="",
        columns=[Text("CML"), *(Text("{day:short}", day=day) for day in shown)],
        rows=[[series.point, *_row(series, shown)] for series in measured[:_CMLS_SHOWN]],
        caption=caption,
    )
    is_cut = len(days) > len(shown) or len(measured) > _CMLS_SHOWN
    cut = Text("At most {surveys} surveys and {cmls} CMLs are shown.", surveys=_SURVEYS_SHOWN, cmls=_CMLS_SHOWN)
    return Report(tables=[table], warnings=[cut] * is_cut)


def _row(series: Series, days: list[date]) -> list[str]:
    thinnest = dict(sorted(zip(series.dates, series.values, strict=True), reverse=True))
    return [
        Text("{wall:unbroken}", wall=figure(thinnest[day], series.unit, digits=9)) if day in thinnest else "–"
        for day in days
    ]


SURVEYS = Panel(id="surveys", name=Text("Thickness by survey"), compute=_surveys, types=["pressure-wall"])
