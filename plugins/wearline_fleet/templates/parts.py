"""Parts that many machines have."""

from wearline.sdk import Direction, PointTemplate, Table, TemplatePart

PERIOD = "published field data and targets, mostly Soviet, of about 1970 to 1985"


def bearing(suffix: str, name: str) -> TemplatePart:
    return TemplatePart(suffix=suffix, name=name, type="rolling-bearing")


def vibration(suffix: str, name: str) -> TemplatePart:
    return TemplatePart(suffix=suffix, name=name, type="vibration-point", asks=["machine_group", "support"])


def pump_vibration(suffix: str, name: str) -> TemplatePart:
    """The built-in zones are not for pumps."""
    limits = [f"zone_limit_{boundary}_mm_s" for boundary in ("ab", "bc", "cd")]
    return TemplatePart(suffix=suffix, name=name, type="vibration-point", asks=limits, parameters={"is_pump": True})


def oil(suffix: str, name: str, age_by: str = "") -> TemplatePart:
    return TemplatePart(suffix=suffix, name=name, type="oil-system", age_by=age_by, asks=["limit_ppm"])


def wearing(suffix: str, name: str, point: str, direction: Direction, age_by: str = "h") -> TemplatePart:
    measured = PointTemplate(name=point, unit="mm", direction=direction, shape="steady")
    return TemplatePart(suffix=suffix, name=name, type="wearing-part", age_by=age_by, points=[measured])


def steady(suffix: str, name: str, point: str, unit: str) -> TemplatePart:
    measured = PointTemplate(name=point, unit=unit, direction="up")
    return TemplatePart(suffix=suffix, name=name, type="steady-parameter", points=[measured])


def ageing(suffix: str, name: str, age_by: str = "h") -> TemplatePart:
    return TemplatePart(
        suffix=suffix,
        name=name,
        type="ageing-part",
        age_by=age_by,
        asks=["mean_life", "life_cv"],
        parameters={"life_law": "weibull"},
    )


def figures(title: str, columns: tuple[str, ...], *rows: tuple[str, ...]) -> Table:
    return Table(title=title, columns=columns, rows=rows, caption=f"From {PERIOD}: not norms for modern machines.")
