"""What the plant's own running has proved: service as a reliability test, with exposure and failures from the log."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from wearline.sdk import Chart, Indicator, Log, Measure, Refusal, Report, Trace, figure
from wearline_trial.mtbf_bounds import MtbfBoundsInputs, mtbf_bounds
from wearline_trial.pass_fail import PassFailInputs, pass_fail_bounds
from wearline_trial.sequential_mtbf import SequentialMtbfInputs, SequentialMtbfOutputs, sequential_mtbf


def proved_mtbf(log: Log) -> Report:
    if not log.in_full or log.operating_h <= 0:
        return Report()
    target = log.given.get("target_mtbf_h")
    result = mtbf_bounds(MtbfBoundsInputs(total_time=log.operating_h, failures=len(log.failures), target_mtbf=target))
    lower = figure(result.mtbf_lower, "h")
    between = f"between {lower} and {figure(result.mtbf_upper, 'h')}" if result.mtbf_upper else f"at least {lower}"
    bounds = f"If the failure rate is steady, the MTBF is {between}. Each bound is at 90 % confidence."
    if target is None:
        return Report(summary=f"{bounds} Give an MTBF to prove, such as the supplier's, to test it.")
    verdict = (
        "is proved."
        if result.demonstrated
        else f"is not proved yet: that takes {figure(result.remaining_time or 0.0, 'h')} more with no failure."
    )
    return Report(
        summary=f"An MTBF of {figure(target, 'h', digits=6)} {verdict}",
        measures=[
            Measure(key="proved_mtbf_h", name="MTBF at least (90 %)", value=result.mtbf_lower, unit="h"),
            Measure(key="mtbf_upper_h", name="MTBF at most (90 %)", value=result.mtbf_upper, unit="h"),
            Measure(key="proof_h", name="Running that proves it", value=result.required_time, unit="h"),
        ],
        warnings=["This holds only for a steady failure rate."],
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
    state = f"after {figure(time, 'h')} of running; failures by then: {failures}."
    verdicts = {
        "accept": f"Accepted {state}",
        "reject": f"Rejected {state}",
        "continue": f"No verdict yet: {figure(result.time_to_accept or 0.0, 'h')} more with no failure would accept.",
    }
    return Report(
        summary=verdicts[result.decision],
        measures=[Measure(key="sequential_test_h", name="Running tested", value=time, unit="h")],
        warnings=[
            f"Wald's test of {figure(target, 'h')} against twice that, from the start of the period. "
            "Each side runs a risk of about 20 %, and the first verdict stands."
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
        title="The test so far",
        x_label="Operating time (h)",
        y_label="Failures",
        traces=[
            Trace(name="The log", x=times, y=failures),
            Trace(name="Accept", x=result.accept_times, y=list(range(last)), kind="dashed", tone="muted"),
            Trace(name="Reject", x=[at for at, _ in rejects], y=[n for _, n in rejects], kind="dashed", tone="caution"),
        ],
        caption="The claim is accepted if the log reaches the right-hand line, and rejected if it reaches the upper.",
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
            summary=f"At least {figure(100 * result.reliability_lower, '%')} reach {age}, at 90 % confidence.",
            measures=[
                Measure(key="lives_tested", name="Reached it, or failed first", value=tested),
                Measure(key="lives_failed", name="Failed first", value=failed),
                Measure(key="proved_reliability", name="Share proved", value=result.reliability_lower, unit="%"),
            ],
        )
    return Report(summary=f"It cannot be estimated yet: no part watched from new has reached {age}, or failed first.")


INDICATORS = [
    Indicator(id="trial.proved-mtbf", name="The MTBF that is proved", compute=proved_mtbf),
    Indicator(id="trial.sequential-test", name="Sequential test of the MTBF", compute=sequential_test),
    Indicator(id="trial.proved-life", name="The life that is proved", compute=proved_life),
]
