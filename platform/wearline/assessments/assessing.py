"""Assessing a batch of parts. Nothing here writes to the database."""

import hashlib
import time
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from django.db.models import Q
from django.utils.translation import gettext as _

from wearline import sdk
from wearline.assessments.histories import history_of, moment_of
from wearline.assessments.judging import Case, judge
from wearline.assessments.lives import Life, lives_of
from wearline.assessments.models import Assessment, Ruling
from wearline.assessments.priors import Lessons, stored_lessons
from wearline.assessments.records import Viewpoint, load_records
from wearline.plant.models import Horizon
from wearline.registry.host import Host
from wearline.registry.process import PluginError


def assess_parts(
    host: Host, asset_ids: Collection[int], viewpoint: Viewpoint, lessons: Lessons | None = None
) -> list[Assessment]:
    """An unsaved assessment for each part in service among the assets, by the stored priors unless given others."""
    lives = lives_of(load_records(asset_ids, viewpoint).values(), viewpoint, host.catalogue)
    running = [lives[pk][-1] for pk in asset_ids if lives.get(pk) and not lives[pk][-1].ended]
    lessons = stored_lessons(running, host.catalogue) if lessons is None else lessons
    by_type = defaultdict(list)
    for case in _cases(host, running, viewpoint):
        siblings, case.prior_version = lessons.for_life(case.life)
        case.history = replace(case.history, siblings=siblings) if siblings else case.history
        by_type[case.life.part.asset.type].append(case)
    return [result for type_id, cases in by_type.items() for result in _assess_type(host, type_id, cases)]


def _cases(host: Host, lives: Sequence[Life], viewpoint: Viewpoint) -> list[Case]:
    sites = {life.part.site.pk for life in lives}
    horizons, usual = {(one.site_id, one.model): one for one in Horizon.objects.filter(site__in=sites)}, Horizon()
    made = Q(change__at__lt=viewpoint.until) if viewpoint.until else Q()
    rulings = Ruling.objects.live().filter(made, asset__among=[life.part.asset.pk for life in lives])
    latest = {ruling.asset_id: ruling for ruling in rulings.select_related("change").order_by("pk")}
    cases = []
    for life in lives:
        asset, site = life.part.asset, life.part.site.pk
        history, warnings = history_of(life, viewpoint, host.catalogue.types.get(asset.type))
        horizon = horizons.get((site, life.nameplate["model"])) or horizons.get((site, ""), usual)
        cases.append(Case(life, history, warnings, moment_of(life, viewpoint), horizon, latest.get(asset.pk)))
    return cases


def _assess_type(host: Host, type_id: str, cases: Sequence[Case]) -> list[Assessment]:
    part_type = host.catalogue.types.get(type_id)
    if part_type is None:
        missing = _("No installed plugin offers the part type “%(type)s”. Its records are kept.") % {"type": type_id}
        failure = " ".join([missing, *host.catalogue.failures]) if host.catalogue.failures else ""
        return [_stamp(judge(case, sdk.Assessment.unknown(missing), failure), case, "") for case in cases]
    aged = [case for case in cases if case.life.clock]
    results = [_stamp(judge(case, _no_meter(case)), case, part_type.version) for case in cases if not case.life.clock]
    started = time.perf_counter()
    answers = host.assess(type_id, [case.history for case in aged])
    seconds = time.perf_counter() - started
    for case, answer in zip(aged, answers, strict=True):
        if isinstance(answer, PluginError):
            failure = _("The plugin %(plugin)s failed: %(error)s") % {"plugin": part_type.plugin, "error": answer}
            result = judge(case, sdk.Assessment(), failure)
        else:
            result = judge(case, answer[0])
            result.answer_json = answer[1]
        result.plugin_seconds = seconds / len(aged)
        results.append(_stamp(result, case, part_type.version))
    return results


def _no_meter(case: Case) -> sdk.Assessment:
    message = _("It ages by the %(meter)s meter, which has no readings here or on anything above it.")
    return sdk.Assessment.unknown(message % {"meter": case.life.age_by})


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
    result.fingerprint = hashlib.blake2b(repr(inputs).encode(), digest_size=16).hexdigest()
    result.plugin_version, result.made_at = plugin_version, result.checked_at
    return result


def _news_in(series: sdk.Series) -> object:
    """A sensor's stream counts as news once a day, or it would add a row at every sweep."""
    is_streamed = len(series.ages) > 2 and series.dates[-3] == series.dates[-1] and series.ages[-3] < series.ages[-1]
    return series.dates[-1] if is_streamed else (series.dates, series.values)
