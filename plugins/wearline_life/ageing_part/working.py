"""A life law and its fit, shown so that an engineer can check them."""

import math
from dataclasses import asdict
from typing import Any, cast

from wearline.sdk import Chart, Mark, Step, Table, Trace, figure
from wearline.sdk.distributions import Law
from wearline_life._fields import per
from wearline_life.ageing_part.lesson import Records
from wearline_life.fitting import Bounds, Fit

CONFIDENCE = 0.9
_FAILED_SHARES = (1e-5, 1e-4, 0.001, 0.003, 0.01, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 0.9, 0.99)
_RULED = (1e-4, 0.001, 0.01, 0.1, 0.5, 0.9, 0.99)


def describe(law: Law, unit: str) -> str:
    units = {"shape": "", "log_sd": "", "rate": per(unit)}
    values = (
        f"{name.replace('_', ' ')} {figure(value, units.get(name, unit), digits=4)}"
        for name, value in asdict(cast(Any, law)).items()
    )
    kind = type(law).__name__
    return f"{kind if kind == 'Weibull' else kind.lower()}, with {' and '.join(values)}"


def fit_steps(fit: Fit, records: Records, unit: str) -> list[Step]:
    text = f"From {records.tally}. Parts still running, or removed unfailed, count as survivors. "
    life = fit.life(0.9, CONFIDENCE)
    if not fit.failures:
        law = describe(fit.cautious_law(CONFIDENCE), unit)
        return [Step("Life law", f"{text}For the shape assumed, the law at 90 % confidence is {law}.")]
    bounds = f"90 % of new parts reach {figure(life.estimate, unit)} ({_between(life, unit)})."
    if (fit.kind, fit.parameters) == ("weibull", 2):
        bounds += f" The shape is {_between(fit.shape(CONFIDENCE))}."
    return [
        Step("Life law", f"{text}The likeliest law is {describe(fit.law, unit)}."),
        Step("How sure the law is", f"{bounds} Each bound is one-sided, at 90 % confidence."),
    ]


def _between(bounds: Bounds, unit: str = "") -> str:
    return f"between {figure(bounds.lower)} and {figure(bounds.upper, unit)}"


def fits_table(records: Records, unit: str) -> Table:
    def row(fit: Fit) -> list[str]:
        lives = (figure(life, unit) for life in fit.life(0.9, CONFIDENCE))
        return [describe(fit.law, unit), *lives, f"{fit.log_likelihood:.2f}", f"{fit.aicc:.2f}" if fit.aicc else "–"]

    return Table(
        title="Laws fitted to the records",
        columns=["Law", "10 % life, lower bound", "10 % life", "10 % life, upper bound", "Log-likelihood", "AICc"],
        rows=[row(fit) for fit in records.fits],
        caption=f"For a new part, from {records.tally}. A lower AICc is a better fit.",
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
    fitted = trace("Fitted law", [(life.estimate, alive) for life, alive in lines])
    marks = [Mark(label=f"{100 * share:g} % failed", at=fit.score(1 - share)) for share in _RULED if share in shares]
    if not linear and fitted.x:
        ruled = _round_ages(float(fitted.x[0]), float(fitted.x[-1]))
        marks += [Mark(label=figure(age, unit), at=across(age), axis="x") for age in ruled]
    paper = fit.kind.capitalize() if "normal" in fit.kind else "Weibull"
    return Chart(
        title=f"{paper} probability paper",
        x_label=f"Age ({unit})" if linear else f"log₁₀ of age ({unit})",
        y_label="Normal score of the share failed" if "normal" in fit.kind else "ln(−ln(share surviving))",
        traces=[
            trace("Failures", failures, kind="markers"),
            fitted,
            trace("Lower bound", [(life.lower, alive) for life, alive in lines], kind="dashed", tone="muted"),
            trace("Upper bound", [(life.upper, alive) for life, alive in lines], kind="dashed", tone="muted"),
        ],
        marks=marks,
        caption=f"From {records.tally}. The law suits them if the failures follow its line. Each bound is at 90 %.",
    )


def _round_ages(first: float, last: float) -> list[float]:
    """A few, between the ages that have these decimal logarithms."""
    powers = range(max(math.floor(first), -300), math.floor(last) + 1, 1 + int(last - first) // 8)
    ages = (size * 10.0**power for power in powers for size in ((1, 2, 5) if last - first < 2.5 else (1,)))
    return [age for age in ages if first <= math.log10(age) <= last]
