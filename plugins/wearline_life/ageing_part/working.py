"""A life distribution and its fit, shown so that an engineer can check them."""

import math
from dataclasses import asdict
from typing import Any, cast

from wearline.sdk import Chart, Mark, Step, Table, Text, Trace, figure, per
from wearline.sdk.distributions import Law
from wearline_life._fields import law_name
from wearline_life.ageing_part.lesson import Records
from wearline_life.fitting import Bounds, Fit

CONFIDENCE = 0.9
_FAILED_SHARES = (1e-5, 1e-4, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 0.99)
_PARAMETERS = {
    "shape": Text("shape"),
    "scale": Text("scale"),
    "rate": Text("rate"),
    "shift": Text("shift"),
    "mean": Text("mean"),
    "sd": Text("sd"),
    "median": Text("median"),
    "log_sd": Text("log sd"),
}
_RULED = (1e-4, 0.001, 0.01, 0.1, 0.5, 0.9, 0.99)


def describe(law: Law, unit: str) -> str:
    units = {"shape": "", "log_sd": "", "rate": per(unit)}
    values = (
        Text("{name} {value}", name=_PARAMETERS.get(name, name), value=figure(value, units.get(name, unit), digits=4))
        for name, value in asdict(cast(Any, law)).items()
    )
    return Text("{kind}, with {values}", kind=law_name(type(law).__name__.lower()), values=list(values))


def fit_steps(fit: Fit, records: Records, unit: str) -> list[Step]:
    text = Text("From {tally}. Parts still running, or removed unfailed, count as survivors. ", tally=records.tally)
    life = fit.life(0.9, CONFIDENCE)
    if not fit.failures:
        law = describe(fit.cautious_law(CONFIDENCE), unit)
        return [
            Step(
                Text("Life distribution"),
                Text("{text}For the shape assumed, the law at 90 % confidence is {law}.", text=text, law=law),
            )
        ]
    bounds = Text(
        "90 % of new parts reach {estimate} ({between}).",
        estimate=figure(life.estimate, unit),
        between=_between(life, unit),
    )
    if (fit.kind, fit.parameters) == ("weibull", 2):
        bounds += Text(" The shape is {between}.", between=_between(fit.shape(CONFIDENCE)))
    return [
        Step(
            Text("Life distribution"),
            Text("{text}The likeliest law is {describe}.", text=text, describe=describe(fit.law, unit)),
        ),
        Step(Text("How sure the law is"), Text("{bounds} Each bound is one-sided, at 90 % confidence.", bounds=bounds)),
    ]


def _between(bounds: Bounds, unit: str = "") -> str:
    return Text("between {lower} and {upper}", lower=figure(bounds.lower), upper=figure(bounds.upper, unit))


def fits_table(records: Records, unit: str) -> Table:
    def row(fit: Fit) -> list[str]:
        lives = (figure(life, unit) for life in fit.life(0.9, CONFIDENCE))
        return [
            describe(fit.law, unit),
            *lives,
            *(Text("{number:.2f}", number=one) if one else "–" for one in (fit.log_likelihood, fit.aicc)),
        ]

    return Table(
        title=Text("Laws fitted to the records"),
        columns=[
            Text("Law"),
            Text("10 % life, lower bound"),
            Text("10 % life"),
            Text("10 % life, upper bound"),
            Text("Log-likelihood"),
            Text("AICc"),
        ],
        rows=[row(fit) for fit in records.fits],
        caption=Text("For a new part, from {tally}. A lower AICc is a better fit.", tally=records.tally),
    )


def probability_paper(fit: Fit, records: Records, unit: str) -> Chart:
    """Axes on which the fitted law is a straight line. Both carry labelled rules, as neither is a plain scale."""
    linear = fit.kind == "normal"

    def across(age: float) -> float:
        return age if linear else math.log10(age)

    def trace(name: str, points: list[tuple[float, float]], **style: Any) -> Trace:
        shown = [(across(age), fit.score(alive)) for age, alive in points if 0 < age < math.inf and 0 < alive < 1]
        return Trace(name=name, x=[x for x, _ in shown], y=[y for _, y in shown], **style)

    ages, hazards = records.plotted.tolist()
    shares = [share for share in _FAILED_SHARES if share >= min(0.01, hazards[0] / 10)]
    lines = [(fit.life(1 - share, CONFIDENCE), 1 - share) for share in shares]
    failures = [(age, math.exp(-hazard)) for age, hazard in zip(ages, hazards, strict=True)]
    fitted = trace(Text("Fitted law"), [(life.estimate, alive) for life, alive in lines])
    marks = [
        Mark(label=Text("{share:g} % failed", share=100 * share), at=fit.score(1 - share))
        for share in _RULED
        if share in shares
    ]
    if not linear and fitted.x:
        ruled = _round_ages(float(fitted.x[0]), float(fitted.x[-1]))
        marks += [Mark(label=figure(age, unit), at=across(age), axis="x") for age in ruled]
    paper = law_name(fit.kind if "normal" in fit.kind else "weibull")
    return Chart(
        title=Text("{paper:capital} probability paper", paper=paper),
        x_label=Text("Age ({unit})", unit=unit) if linear else Text("log₁₀ of age ({unit})", unit=unit),
        y_label=Text("Normal score of the share failed") if "normal" in fit.kind else Text("ln(−ln(share surviving))"),
        traces=[
            trace(Text("Failures"), failures, kind="markers"),
            fitted,
            trace(Text("Lower bound"), [(life.lower, alive) for life, alive in lines], kind="dashed", tone="muted"),
            trace(Text("Upper bound"), [(life.upper, alive) for life, alive in lines], kind="dashed", tone="muted"),
        ],
        marks=marks,
        caption=Text(
            "From {tally}. The law suits them if the failures follow its line. Each bound is at 90 %.",
            tally=records.tally,
        ),
    )


def _round_ages(first: float, last: float) -> list[float]:
    """A few, between the ages that have these decimal logarithms."""
    powers = range(max(math.floor(first), -300), math.floor(last) + 1, 1 + int(last - first) // 8)
    ages = (size * 10.0**power for power in powers for size in ((1, 2, 5) if last - first < 2.5 else (1,)))
    return [age for age in ages if first <= math.log10(age) <= last]
