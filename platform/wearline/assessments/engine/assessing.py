"""Assessing a batch of parts. Nothing here writes to the database."""

import hashlib
import time
from collections import defaultdict
from collections.abc import Collection, Sequence

from django.db.models import Q
from pydantic_core import to_json

from wearline import sdk
from wearline.assessments.engine.priors import Lessons, stored_lessons
from wearline.assessments.engine.status_rules import Case, apply_rules
from wearline.assessments.history.histories import with_earlier_samples
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Assessment, Ruling
from wearline.plant.models import Horizon
from wearline.registry.catalogue import TypeInfo
from wearline.registry.host import Host
from wearline.registry.process import PluginError
from wearline.sdk import Text

_Answer = tuple[sdk.Assessment, str] | PluginError


def assess_parts(
    host: Host, asset_ids: Collection[int], as_of: AsOf, lessons: Lessons | None = None
) -> list[Assessment]:
    """An unsaved assessment for each part in service among the assets, by the stored priors unless given others."""
    return assess_batch(host, PartBatch(asset_ids, as_of, host.catalogue), lessons)


def assess_batch(host: Host, part_batch: PartBatch, lessons: Lessons | None = None) -> list[Assessment]:
    lessons = stored_lessons(part_batch.running, host.catalogue) if lessons is None else lessons
    by_type = defaultdict(list)
    for case in _cases(part_batch):
        case.siblings, case.prior_version = lessons.for_life(case.life)
        by_type[case.life.part.asset.type].append(case)
    return [result for type_id, cases in by_type.items() for result in _assess_type(host, type_id, cases)]


def _cases(part_batch: PartBatch) -> list[Case]:
    lives, as_of = part_batch.running, part_batch.as_of
    sites = {life.part.site.id for life in lives}
    horizons, usual = {(one.site_id, one.model): one for one in Horizon.objects.filter(site__in=sites)}, Horizon()
    made = Q(change__at__lt=as_of.until) if as_of.until else Q()
    rulings = Ruling.objects.live().filter(made, asset__among=part_batch.lives)
    latest = {ruling.asset_id: ruling for ruling in rulings.select_related("change").order_by("pk")}
    cases = []
    for life in lives:
        asset, site = life.part.asset, life.part.site.id
        history, warnings = part_batch.build_history(life, with_samples=True)
        horizon = horizons.get((site, life.nameplate["model"])) or horizons.get((site, ""), usual)
        cases.append(Case(life, history, warnings, horizon, latest.get(asset.id)))
    return cases


def _assess_type(host: Host, type_id: str, cases: Sequence[Case]) -> list[Assessment]:
    part_type = host.catalogue.types.get(type_id)
    if part_type is None:
        missing = Text("No installed plugin offers the part type “{type}”. Its records are kept.", type=type_id)
        failure = Text(" ").join([missing, *host.catalogue.failures]) if host.catalogue.failures else ""
        return [_stamp(apply_rules(case, sdk.Assessment.unknown(missing), failure), case, "") for case in cases]
    aged = [case for case in cases if case.life.clock]
    results = [
        _stamp(apply_rules(case, _no_meter(case)), case, part_type.version) for case in cases if not case.life.clock
    ]
    started = time.perf_counter()
    answers = host.assess(type_id, [(case.history, case.siblings) for case in aged])
    answers = [_looking_back(host, part_type, case, answer) for case, answer in zip(aged, answers, strict=True)]
    seconds = time.perf_counter() - started
    for case, answer in zip(aged, answers, strict=True):
        if isinstance(answer, PluginError):
            failure = Text("The plugin {plugin} failed: {error}", plugin=part_type.plugin, error=answer)
            result = apply_rules(case, sdk.Assessment(), failure)
        else:
            result = apply_rules(case, answer[0])
            result.answer_json = answer[1]
        result.plugin_seconds = seconds / len(aged)
        results.append(_stamp(result, case, part_type.version))
    return results


def _looking_back(host: Host, part_type: TypeInfo, case: Case, answer: _Answer) -> _Answer:
    """One part at a time, so that a batch never holds all its parts' waveforms."""
    history = case.history
    while not isinstance(answer, PluginError) and answer[0].needs_earlier_samples:
        if (fuller := with_earlier_samples(case.life, part_type, history)) is None:
            break
        history, (answer,) = fuller, host.assess(part_type.id, [(fuller, case.siblings)])
    return answer


def _no_meter(case: Case) -> sdk.Assessment:
    return sdk.Assessment.unknown(
        Text(
            "It ages by the {meter} meter, which has no readings here or on anything above it.", meter=case.life.age_by
        )
    )


def _stamp(result: Assessment, case: Case, plugin_version: str) -> Assessment:
    """The fingerprint covers the records but not the passing of time, so a new row is kept only for news."""
    history = case.history
    inputs = (
        (plugin_version, result.status, result.ruling_id, case.life.start if case.life.start_known else None),
        (history.age_unit, history.parameters, len(history.earlier_duties)),
        [(one.point, _news_in(one), one.limit, one.initial, one.direction, one.shape) for one in history.series],
        [(one.date, one.kind, one.action) for one in history.repairs],
        [(one.date, one.kind, one.fields) for one in history.entries],
    )
    result.fingerprint = hashlib.blake2b(to_json(inputs), digest_size=16).hexdigest()
    result.plugin_version, result.made_at = plugin_version, result.checked_at
    return result


def _news_in(series: sdk.Series) -> object:
    """A sensor's stream counts as news once a day, or it would add a row at every sweep."""
    is_streamed = len(series.ages) > 2 and series.dates[-3] == series.dates[-1] and series.ages[-3] < series.ages[-1]
    return series.dates[-1] if is_streamed else (series.dates, series.values)
