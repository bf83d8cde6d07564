"""What siblings teach: learnt in a step of its own, so that one reading does not reassess a thousand parts."""

import hashlib
import logging
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Q

from wearline import sdk
from wearline.assessments.histories import history_of
from wearline.assessments.lives import Life, lives_of
from wearline.assessments.models import Prior, PriorTerm
from wearline.assessments.records import Viewpoint, load_records
from wearline.plant.batches import batches
from wearline.plant.models import Asset, Revision
from wearline.registry.arrays import unpack
from wearline.registry.catalogue import Catalogue
from wearline.registry.host import Host
from wearline.registry.process import PluginError
from wearline.sdk._history import Arrays

logger = logging.getLogger(__name__)

Make = tuple[str, str]
"""A part type and a model."""


class Group(NamedTuple):
    type: str
    model: str
    pool: str
    age_unit: str

    @classmethod
    def of(cls, life: Life) -> "Group":
        return cls(life.part.asset.type, life.nameplate["model"], life.part.pool, life.age_unit)


@dataclass
class Lesson:
    version: str
    shared: bytes
    own: dict[tuple[int, float], bytes] = field(default_factory=dict)
    """By asset and the start of its running life."""

    @cached_property
    def arrays(self) -> Arrays:
        """One object for the whole group, so that it crosses to the plugin once."""
        return unpack(self.shared)


class Lessons(dict[Group, Lesson]):
    def for_life(self, life: Life) -> tuple[sdk.Siblings | None, str]:
        """With the prior's version."""
        lesson = self.get(Group.of(life))
        if lesson is None:
            return None, ""
        own = lesson.own.get((life.part.asset.pk, life.start), b"")
        return sdk.Siblings(shared=lesson.arrays, own=unpack(own)), lesson.version


def all_makes(catalogue: Catalogue) -> list[Make]:
    makes = set(Asset.objects.parts().order_by().values_list("type", "model").distinct())
    makes.update(Prior.objects.values_list("type", "model"))
    return sorted(make for make in makes if _learns(catalogue, make))


def learn(host: Host, makes: Collection[Make], viewpoint: Viewpoint) -> Lessons:
    """From the running and ended lives of those makes."""
    lessons = Lessons()
    wanted = {make for make in makes if _learns(host.catalogue, make)}
    members: dict[Group, list[tuple[tuple[int, float] | None, sdk.History[Any]]]] = defaultdict(list)
    for life in _lives(host.catalogue, wanted, viewpoint):
        group = Group.of(life)
        if group[:2] in wanted and life.clock and not life.goes_on:
            history, _warnings = history_of(life, viewpoint, host.catalogue.types[group.type], with_samples=False)
            members[group].append((None if life.ended else (life.part.asset.pk, life.start), history))
    for type_id in {group.type for group in members}:
        groups = [group for group in members if group.type == type_id]
        taught = host.learn(type_id, [[history for _key, history in members[group]] for group in groups])
        for group, answer in zip(groups, taught, strict=True):
            if isinstance(answer, PluginError):
                logger.warning("Nothing was learnt from the %s parts of model %r: %s", type_id, group.model, answer)
            elif answer is not None:
                shared, terms = answer
                own = {key: term for (key, _history), term in zip(members[group], terms, strict=True) if key}
                lessons[group] = Lesson(hashlib.blake2b(shared, digest_size=16).hexdigest(), shared, own)
    return lessons


def stored_lessons(lives: Sequence[Life], catalogue: Catalogue) -> Lessons:
    """The priors of these lives. One learnt by another version of its plugin is not used."""
    groups = {Group.of(life) for life in lives}
    lessons, by_id = Lessons(), {}
    for prior in Prior.objects.filter(model__in={group.model for group in groups}, pool__in={g.pool for g in groups}):
        group, part_type = Group(prior.type, prior.model, prior.pool, prior.age_unit), catalogue.types.get(prior.type)
        if group in groups and part_type and part_type.version == prior.plugin_version:
            lessons[group] = by_id[prior.pk] = Lesson(prior.version, bytes(prior.shared))
    terms = PriorTerm.objects.filter(prior__in=by_id, asset__among=[life.part.asset.pk for life in lives])
    for prior_id, asset_id, started, own in terms.values_list("prior", "asset", "life_started", "own"):
        by_id[prior_id].own[asset_id, started] = bytes(own)
    return lessons


def store_lessons(catalogue: Catalogue, make: Make, lessons: Lessons) -> set[int]:
    """Make the stored priors of one make those in `lessons`. Gives the parts whose prior changed."""
    new = {group: lesson for group, lesson in lessons.items() if group[:2] == make}
    version = catalogue.types[make[0]].version if make[0] in catalogue.types else ""
    affected: set[int] = set()
    for prior in Prior.objects.filter(type=make[0], model=make[1]).defer("shared"):
        group, terms = Group(*make, prior.pool, prior.age_unit), set(prior.terms.values_list("asset", "life_started"))
        lesson = new.get(group)
        if lesson and (lesson.version, version, set(lesson.own)) == (prior.version, prior.plugin_version, terms):
            del new[group]
        else:
            affected.update(asset_id for asset_id, _started in terms)
            prior.delete()
    for group, lesson in new.items():
        stamp = {"version": lesson.version, "plugin_version": version, "shared": lesson.shared}
        prior = Prior.objects.create(**group._asdict(), **stamp)
        rows = [PriorTerm(prior=prior, asset_id=pk, life_started=at, own=own) for (pk, at), own in lesson.own.items()]
        PriorTerm.objects.bulk_create(rows, 1000)
        affected.update(asset_id for asset_id, _started in lesson.own)
    return affected


def _learns(catalogue: Catalogue, make: Make) -> bool:
    return bool(make[1]) and make[0] in catalogue.types and catalogue.types[make[0]].learns


def _lives(catalogue: Catalogue, makes: Collection[Make], viewpoint: Viewpoint) -> Iterator[Life]:
    ids: set[int] = set()
    for batch in batches(makes, 200):
        models = [model for _type, model in batch]
        formerly = Revision.objects.live().filter(point="", values__model__in=models).values("asset")
        fitted = Asset.objects.filter(Q(model__in=models) | Q(pk__in=formerly), type__in={t for t, _model in batch})
        ids.update(fitted.values_list("pk", flat=True))
    for chunk in batches(sorted(ids), 2000):
        lives = lives_of(load_records(chunk, viewpoint).values(), viewpoint, catalogue)
        yield from (life for pk in chunk for life in lives.get(pk, ()))
