"""The life distribution by which one part is judged: its own, or the one that its siblings teach."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from wearline.sdk import Chart, Step, Table, Text, figure
from wearline.sdk.distributions import Law, Survivor
from wearline_life import choice
from wearline_life._fields import counted, law_name
from wearline_life.ageing_part import working
from wearline_life.ageing_part.lesson import Records, request_of
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.fitting import Fit


@dataclass(frozen=True, kw_only=True)
class LawInUse:
    law: Law
    source: Literal["given", "fitted", "assumed-shape", "lower-bound"]
    failure_free: float = 0.0
    rival: Law | None = None
    """Where the shape was assumed: the law of the other shape, which leaves this part the longer life."""
    steps: Sequence[Step]
    warnings: Sequence[str] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()


def given_law(law: Law, parameters: AgeingParameters, records: Records | None, unit: str) -> LawInUse:
    shift = parameters.failure_free
    after = Text(", after a failure-free {shift}", shift=figure(shift, unit)) if shift else ""
    steps = [
        Step(
            Text("Life distribution"),
            Text("As given: {describe}{after}.", describe=working.describe(law, unit), after=after),
        )
    ]
    if records is None or not records.fits or records.shape_assumed:
        return LawInUse(law=law, source="given", failure_free=shift, steps=steps)
    fit, claimed = choice.best_supported(records.fits), shift + law.isf(0.9)
    shown = fit.life(0.9, 0.95)
    doubt = Text(
        "The records contradict the given law. It has 90 % of new parts reach {claimed}, but {tally} put "
        "that at {estimate}. Clear the given life to use the records.",
        claimed=figure(claimed, unit),
        tally=records.tally,
        estimate=figure(shown.estimate, unit),
    )
    return LawInUse(
        law=law,
        source="given",
        failure_free=shift,
        steps=steps,
        warnings=[doubt] if shown.upper < claimed else [],
        tables=[working.fits_table(records, unit)],
        charts=[working.probability_paper(fit, records, unit)],
    )


def learnt_law(records: Records, parameters: AgeingParameters, age: float, unit: str) -> LawInUse:
    def law_of(fit: Fit) -> Law:
        return fit.law if fit.failures else fit.cautious_law(working.CONFIDENCE)

    rival = None
    if records.shape_assumed:
        fit, other = sorted(records.fits, key=lambda one: Survivor(law_of(one), age).lives([0.9])[0])
        rival = law_of(other)
    else:
        fit = choice.best_supported(records.fits)
    warnings = choice.cautions(fit, records.fits, assumed=records.shape_assumed, oldest=records.oldest)
    if records.request != request_of(parameters):
        warnings.append(
            Text("The law asked for has not been fitted yet; until it is, the records choose the kind of law.")
        )
    if records.undated:
        warnings.append(
            Text(
                "{counted} with no fitting date count only from the first record, which makes the law shorter "
                "than the truth.",
                counted=counted(records.undated, "life"),
            )
        )
    if records.failures_left_out:
        warnings.append(
            Text(
                "The fit leaves out {counted} with no usable running on record, so the life may be too long.",
                counted=counted(records.failures_left_out, "failure"),
            )
        )
    return LawInUse(
        law=law_of(fit),
        source="lower-bound" if not fit.failures else "assumed-shape" if rival else "fitted",
        rival=rival,
        steps=working.fit_steps(fit, records, unit),
        warnings=warnings,
        tables=[working.fits_table(records, unit)] if fit.failures else [],
        charts=[working.probability_paper(fit, records, unit)] if fit.failures else [],
    )


def what_is_needed(records: Records | None) -> str:
    """For a part with no given law, whose siblings teach none."""
    if records is None or not records.units:
        return Text(
            "The life cannot be estimated yet. Give a life distribution with its mean life or scale, or give this "
            "part and others like it the same model, and log their replacements."
        )
    return Text(
        "The {kind} law cannot be estimated yet from {tally}. It needs at least 2 failures, at varied "
        "ages, and a part that outlived the first. Give a Weibull shape, or set the life distribution to auto.",
        kind=law_name(records.request[0]),
        tally=records.tally,
    )
