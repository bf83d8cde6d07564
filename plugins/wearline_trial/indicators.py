"""What the plant's own running has proved: service as a reliability test, with exposure and failures from the log."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from wearline.sdk import Chart, Indicator, Log, Measure, Refusal, Report, Text, Trace, figure
from wearline_trial.mtbf_bounds import MtbfBoundsInputs, mtbf_bounds
from wearline_trial.pass_fail import PassFailInputs, pass_fail_bounds
from wearline_trial.sequential_mtbf import SequentialMtbfInputs, SequentialMtbfOutputs, sequential_mtbf


def proved_mtbf(log: Log) -> Report:
    if not log.in_full or log.operating_h <= 0:
        return Report()
    target = log.given.get("target_mtbf_h")
    result = mtbf_bounds(MtbfBoundsInputs(total_time=log.operating_h, failures=len(log.failures), target_mtbf=target))
    lower = figure(result.mtbf_lower, "h")
    between = (
        Text("between {lower} and {mtbf_upper}", lower=lower, mtbf_upper=figure(result.mtbf_upper, "h"))
        if result.mtbf_upper
        else Text("at least {lower}", lower=lower)
    )
    bounds = Text(
        "If the failure rate is steady, the MTBF is {between}. Each bound is at 90 % confidence.", between=between
    )
    if target is None:
        return Report(
            summary=Text("{bounds} Give an MTBF to prove, such as the supplier's, to test it.", bounds=bounds)
        )
    verdict = (
        Text("is proved.")
        if result.demonstrated
        else Text(
            "is not proved yet: that takes {time} more with no failure.", time=figure(result.remaining_time or 0.0, "h")
        )
    )
    return Report(
        summary=Text("An MTBF of {target} {verdict}", target=figure(target, "h", digits=6), verdict=verdict),
        measures=[
            Measure(key="proved_mtbf_h", name=Text("MTBF at least (90 %)"), value=result.mtbf_lower, unit="h"),
            Measure(key="mtbf_upper_h", name=Text("MTBF at most (90 %)"), value=result.mtbf_upper, unit="h"),
            Measure(key="proof_h", name=Text("Running that proves it"), value=result.required_time, unit="h"),
        ],
        warnings=[Text("This holds only for a steady failure rate.")],
    )


def sequential_test(log: Log) -> Report:
    """Replays the log in order and keeps the first verdict, which nothing later may reopen."""
    target = log.given.get("target_mtbf_h")
    if target is None or log.operating_h <= 0:
        return Report()
    ages = [stop.running_h for stop in log.failures]
    for time, failures in _checks(ages, log.operating_h):
        result = sequential_mtbf(SequentialMtbfInputs(rejectable_mtbf=target, total_time=time, failures=failures))
        if result.decision != "continue":
            break
    if result.decision == "accept":
        time = result.accept_times[failures]
    state = Text("after {time} of running; failures by then: {failures}.", time=figure(time, "h"), failures=failures)
    verdicts = {
        "accept": Text("Accepted {state}", state=state),
        "reject": Text("Rejected {state}", state=state),
        "continue": Text(
            "No verdict yet: {accept} more with no failure would accept.",
            accept=figure(result.time_to_accept or 0.0, "h"),
        ),
    }
    return Report(
        summary=verdicts[result.decision],
        measures=[Measure(key="sequential_test_h", name=Text("Running tested"), value=time, unit="h")],
        warnings=[
            Text(
                "Wald's test of {target} against twice that, from the start of the period. Each side runs a risk "
                "of about 20 %, and the first verdict stands.",
                target=figure(target, "h"),
            )
        ],
        charts=[_boundaries(result, ages[:failures], time)],
    )


def _checks(ages: Sequence[float], total: float) -> Iterator[tuple[float, int]]:
    """The time and the failures just before and just after each failure, and at the end."""
    for count, age in enumerate(ages):
        yield age, count
        yield age, count + 1
    yield total, len(ages)


def _boundaries(result: SequentialMtbfOutputs, ages: Sequence[float], time: float) -> Chart:
    times, failures = zip((0.0, 0), *_checks(ages, time), strict=True)
    last = result.max_failures
    rejects = [(at, count) for count, at in enumerate(result.reject_times) if at > 0]
    rejects += [(rejects[-1][0] if rejects else 0.0, last), (result.max_time, last)]
    return Chart(
        title=Text("The test so far"),
        x_label=Text("Operating time (h)"),
        y_label=Text("Failures"),
        traces=[
            Trace(name=Text("The log"), x=times, y=failures),
            Trace(name=Text("Accept"), x=result.accept_times, y=list(range(last)), kind="dashed", tone="muted"),
            Trace(
                name=Text("Reject"),
                x=[at for at, _ in rejects],
                y=[n for _, n in rejects],
                kind="dashed",
                tone="caution",
            ),
        ],
        caption=Text(
            "The claim is accepted if the log reaches the right-hand line, and rejected if it reaches the upper."
        ),
    )


def proved_life(log: Log) -> Report:
    """Younger parts that still run are left out, which errs on the safe side. So are those that joined the log late."""
    required = log.given.get("required_life")
    if required is None or not log.lives:
        return Report()
    lives = [life for life in log.lives if not life.watched_from_age]
    failed = sum(life.ended == "failure" and life.age < required for life in lives)
    tested = failed + sum(life.age >= required for life in lives)
    age = figure(required, log.lives[0].age_unit, digits=6)
    with suppress(Refusal):
        result = pass_fail_bounds(PassFailInputs.parse({"tested": tested, "failures": failed}))
        return Report(
            summary=Text(
                "At least {lower} reach {age}, at 90 % confidence.",
                lower=figure(100 * result.reliability_lower, "%"),
                age=age,
            ),
            measures=[
                Measure(key="lives_tested", name=Text("Reached it, or failed first"), value=tested),
                Measure(key="lives_failed", name=Text("Failed first"), value=failed),
                Measure(key="proved_reliability", name=Text("Share proved"), value=result.reliability_lower, unit="%"),
            ],
        )
    return Report(
        summary=Text(
            "It cannot be estimated yet: no part watched from new has reached {age}, or failed first.", age=age
        )
    )


INDICATORS = [
    Indicator(id="trial.proved-mtbf", name="The MTBF that is proved", compute=proved_mtbf),
    Indicator(id="trial.sequential-test", name="Sequential test of the MTBF", compute=sequential_test),
    Indicator(id="trial.proved-life", name="The life that is proved", compute=proved_life),
]
