"""An ageing part, assessed from its life distribution and its age."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from wearline.sdk import Alarm, Assessment, Forecast, History, Lesson, PartType, Step, Text, figure, per
from wearline.sdk.distributions import SURVIVALS, Law, Survivor, credited_lives, distribution_of
from wearline_life._fields import counted, is_plausible, percent
from wearline_life.ageing_part import lesson
from wearline_life.ageing_part.law_in_use import LawInUse, given_law, learnt_law, what_is_needed
from wearline_life.ageing_part.parameters import AgeingParameters
from wearline_life.ageing_part.rated_age import RatedAge, rated_age
from wearline_life.ageing_part.replacement import advise
from wearline_life.residual import FAR_TAIL, ResidualInputs, has_constant_rate, has_falling_rate, residual

_FAILURE = Text("Failure in service")
_IN_THE_FAR_TAIL = Text(
    "Fewer than one new part in twenty would reach this age. Inspect or renew it, and check the law."
)


class AgeingPart(PartType[AgeingParameters]):
    """The forecast is life.residual: a part that works at age x lasts a further u with the chance R(x + u)/R(x),
    times exp(−sudden rate·u). A rate that does not rise with age gives a chance of failure, and no due date.
    Otherwise a part past the life that nine new ones in ten reach gets no more than a new one, and past the life that
    one in twenty reaches it is raised to plan.

    The law R is the one given. Otherwise life.fit learns it from the ended and running lives of the same model, with
    survivors and late entries. With under 3 failures or 4 lives, Weibull shapes of 1 and 3 are tried, and the one
    that leaves this part less life is used. With no failure there is only a lower bound. It is shown if it leaves
    more than a year; a shorter one tells of too few records and not of a short life, so the part stays unknown.

    Running hotter or harder than rated uses up life K times as fast, by trial.acceleration. K comes from the steady
    figures given, or from readings at points named `temperature` (°C) and `load`, and the latest K holds from now on.
    Milder running earns no credit. Running under an earlier given law counts as the same share of the mean life.

    With both costs, given or logged, life.replacement-age finds the cheapest age, which falls due if it comes first.

    Valid for parts that are renewed when they fail, with like parts under like duty.

    Traps: the band shows how lives scatter under the law, and not how unsure a fitted law is; the probability paper
    shows that. Only a replacement ends a life, so for something that is patched up use repairable-machine.
    """

    id = "ageing-part"
    name = "Ageing part"
    description = (
        "A part with nothing to measure. Its life distribution is given, or learnt from the lives of like parts."
    )
    parameters = AgeingParameters

    def learn(self, groups: Sequence[Sequence[History[AgeingParameters]]]) -> Sequence[Lesson | None]:
        return [lesson.teach(group) for group in groups]

    def assess_one(self, history: History[AgeingParameters]) -> Assessment:
        parameters, unit = history.parameters, history.age_unit
        records, law = lesson.read(history.siblings, parameters), parameters.given_law
        age = rated_age(history, across_laws=law is not None)
        if law is not None:
            used = given_law(law, parameters, records, unit)
        elif records is not None and records.fits:
            used = learnt_law(records, parameters, age.now, unit)
        else:
            return Assessment(forecasts=[Forecast.unknown(_FAILURE, what_is_needed(records))])
        case = _Case(history, age, used, records)
        answer = case.assess()
        return replace(
            answer,
            warnings=[*used.warnings, *answer.warnings, *age.warnings, *case.record_warnings()],
            steps=[*used.steps, *case.duty_steps(), *answer.steps],
            tables=used.tables,
            charts=[*used.charts, *answer.charts],
        )


@dataclass(frozen=True)
class _Case:
    history: History[AgeingParameters]
    age: RatedAge
    used: LawInUse
    records: lesson.Records | None

    def assess(self) -> Assessment:
        if self.used.source == "lower-bound":
            return self._bound_only()
        if not is_plausible(self.used.law, self.age.now - self.used.failure_free):
            return self._outlived()
        answer = self._conditional_life()
        no_gain = self._is_ageless() and not self.used.failure_free
        if no_gain or self.used.source == "assumed-shape":
            return answer
        new = self._survivor(self.used.law, 0.0)
        advice = advise(new, self.history.parameters, self.records, self.age.pace, self.history.age_unit)
        answer = replace(answer, steps=[*answer.steps, advice.step], charts=[advice.chart] if advice.chart else [])
        if advice.age is None:
            return answer
        due = max(self.history.age + (advice.age - self.age.now) / self.age.pace, 0)
        return replace(
            answer,
            forecasts=[*answer.forecasts, Forecast.safe(Text("Planned replacement at least cost"), due, advice=True)],
            summary=Text(
                "{summary} It is cheapest to replace it at {due}.",
                summary=answer.summary,
                due=figure(due, self.history.age_unit),
            ),
        )

    def duty_steps(self) -> list[Step]:
        if (self.age.now, self.age.pace) == (self.history.age, 1):
            return []
        unit = self.history.age_unit
        text = Text(
            "Its {age} of running count as {now} at the duty that the law assumes. It now uses up that life "
            "at {pace} times the rated rate of use.",
            age=figure(self.history.age, unit),
            now=figure(self.age.now, unit),
            pace=figure(self.age.pace),
        )
        return [Step(Text("Age at the rated duty"), text)]

    def record_warnings(self) -> list[str]:
        said: list[str] = []
        if not self.history.age_known:
            said.append(Text("The fitting date is unknown, so the part may be older, with less life left."))
        patched = sum(
            repair.kind == "failure" and repair.action != "replace" and not repair.beneath
            for repair in self.history.repairs
        )
        if patched:
            said.append(
                Text(
                    "The forecast does not count {counted} after which this part was not replaced. If it is "
                    "usually repaired, the type repairable-machine suits it better.",
                    counted=counted(patched, "failure"),
                )
            )
        return said

    def _survivor(self, law: Law, age: float) -> Survivor:
        """In rated running. A harsher duty brings no more sudden failures, so each rated unit holds fewer."""
        sudden_rate = self.history.parameters.sudden_rate / self.age.pace
        return Survivor(law, age - self.used.failure_free, sudden_rate)

    def _left(self, law: Law) -> float:
        return float(self._survivor(law, self.age.now).lives([0.9])[0]) / self.age.pace

    def _outlasts_a_year(self, law: Law) -> bool:
        return self.history.age_per_year is not None and self._left(law) > self.history.age_per_year

    def _is_ageless(self) -> bool:
        law, rival = self.used.law, self.used.rival
        steady = (has_constant_rate(law) or has_falling_rate(law)) and self.age.now >= self.used.failure_free
        # A constant rate that is only assumed must not hide wear-out that may be near.
        return steady and (rival is None or self._outlasts_a_year(rival))

    def _conditional_life(self) -> Assessment:
        history, pace, unit = self.history, self.age.pace, self.history.age_unit
        part, horizon = self._survivor(self.used.law, self.age.now), history.parameters.horizon or history.age_per_year
        result = residual(
            ResidualInputs(
                distribution=distribution_of(self.used.law, "life_law"),
                age=self.age.now,
                horizon=horizon * pace if horizon and math.isfinite(horizon * pace) else None,
                sudden_rate=part.sudden_rate,
                failure_free=self.used.failure_free,
            )
        )
        reached, lives, alarms = part.law.sf(part.age), part.lives(SURVIVALS).tolist(), []
        if not self._is_ageless():
            lives = credited_lives(reached, lives, self._survivor(self.used.law, 0.0).lives(SURVIVALS))
            alarms = [Alarm("plan", _IN_THE_FAR_TAIL)] * (reached < FAR_TAIL)
        ages = sorted(history.age + life / pace for life in lives)
        said = []
        if result.hazard is not None and math.isfinite(result.hazard * pace):
            said.append(Text("Its failure rate is now {hazard}.", hazard=figure(result.hazard * pace, per(unit))))
        if horizon and result.failure_probability is not None:
            said.append(
                Text(
                    "The chance of failure within {horizon} is {probability}.",
                    horizon=figure(horizon, unit),
                    probability=percent(result.failure_probability),
                )
            )
        if self._is_ageless():
            said.append(
                Text("The risk does not grow with age, so nothing falls due and early replacement gains nothing.")
            )
        life, median = (lives[SURVIVALS.index(survival)] / pace for survival in (0.9, 0.5))
        text = Text(
            "A new part reaches this age with a chance of {reached}. Of those that do, 90 % last another "
            "{life}, and half another {median}.",
            reached=percent(reached),
            life=figure(life, unit),
            median=figure(median, unit),
        )
        return Assessment(
            forecasts=[Forecast.distribution(_FAILURE, ages, ageless=self._is_ageless())],
            alarms=alarms,
            summary=Text(" ").join(said),
            warnings=result.warnings,
            steps=[Step(Text("Life left"), text)],
        )

    def _bound_only(self) -> Assessment:
        left = self._left(self.used.law)
        shown = Text(
            "at 90 % confidence, 9 in 10 parts of this age last another {left}",
            left=figure(left, self.history.age_unit),
        )
        steps = [Step(Text("Life left"), Text("The records show only that, {shown} or more.", shown=shown))]
        if self._outlasts_a_year(self.used.law):
            return Assessment(forecasts=[Forecast.safe(_FAILURE, self.history.age + left)], steps=steps)
        missing = Text(
            "The life cannot be estimated yet, as no like part has failed. The records show only that, "
            "{shown}. Give a life distribution with its mean life or scale, or wait for more running or a first "
            "failure.",
            shown=shown,
        )
        return Assessment(forecasts=[Forecast.unknown(_FAILURE, missing)], steps=steps)

    def _outlived(self) -> Assessment:
        doubt = Text(
            "The life distribution all but rules out this part's age. Check the law and its unit, and inspect the part."
        )
        if self._is_ageless():
            return Assessment(forecasts=[Forecast.unknown(_FAILURE, doubt)])
        return Assessment(forecasts=[Forecast.safe(_FAILURE, self.history.age)], warnings=[doubt])
