"""What siblings teach: learnt in a step of its own, so that one reading does not reassess a thousand parts."""

import hashlib
import logging
import uuid
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db.models import Q

from wearline import sdk
from wearline.assessments.history.lives import Life
from wearline.assessments.history.part_batches import PartBatch
from wearline.assessments.history.part_records import AsOf
from wearline.assessments.models import Prior, PriorTerm
from wearline.core.batches import batches
from wearline.core.inserting import insert
from wearline.plant.models import Asset, Revision
from wearline.registry.arrays import PackedSiblings
from wearline.registry.catalogue import Catalogue
from wearline.registry.host import Host
from wearline.registry.process import PluginError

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
    own: dict[uuid.UUID, bytes] = field(default_factory=dict)
    """By running life."""
    members: list[tuple[uuid.UUID, int, float]] = field(default_factory=list)
    """Each running life's id, asset and start, until it is stored."""


class Lessons(dict[Group, Lesson]):
    def __init__(self) -> None:
        self.failures: dict[Group | Make, str] = {}
        """Why a group, or a whole make, could not be learnt from. Its last good prior stays in force."""

    def has_failed(self, group: Group) -> bool:
        return group in self.failures or group[:2] in self.failures

    def for_life(self, life: Life) -> tuple[PackedSiblings | None, str]:
        """With the prior's version."""
        lesson = self.get(Group.of(life))
        if lesson is None:
            return None, ""
        return (lesson.shared, lesson.own.get(life.id, b"")), lesson.version


def all_makes(catalogue: Catalogue) -> list[Make]:
    makes = set(Asset.objects.parts().order_by().values_list("type", "model").distinct())
    makes.update(Prior.objects.values_list("type", "model"))
    return sorted(make for make in makes if _learns(catalogue, make))


def positions_of(makes: Collection[Make]) -> set[int]:
    """The parts that are of these makes, or may once have been."""
    ids: set[int] = set()
    for batch in batches(makes, 200):
        models, parts = [model for _type, model in batch], Asset.objects.filter(type__in={t for t, _model in batch})
        formerly = Revision.objects.live().filter(point="", values__model__in=models).values("asset")
        for which in (Q(model__in=models), Q(pk__in=formerly)):  # Joined by OR, they would use no index.
            ids.update(parts.filter(which).order_by().values_list("pk", flat=True))
    return ids


def learn(host: Host, makes: Collection[Make], as_of: AsOf, loaded: PartBatch | None = None) -> Lessons:
    """From the running and ended lives of those makes. What `loaded` holds is not loaded again."""
    wanted = {make for make in makes if _learns(host.catalogue, make)}
    members: dict[Group, list[tuple[tuple[uuid.UUID, int, float] | None, sdk.History[Any]]]] = defaultdict(list)
    for part_batch, life in _lives(host.catalogue, positions_of(wanted), as_of, loaded):
        group = Group.of(life)
        if group[:2] in wanted and life.clock and not life.goes_on:
            key = None if life.ended else (life.id, life.part.asset.id, life.start)
            members[group].append((key, part_batch.build_history(life).history))
    lessons = Lessons()
    for type_id in {group.type for group in members}:
        groups = [group for group in members if group.type == type_id]
        taught = host.learn(type_id, [[history for _key, history in members[group]] for group in groups])
        for group, answer in zip(groups, taught, strict=True):
            if isinstance(answer, PluginError):
                logger.warning("Nothing was learnt from the %s parts of model %r: %s", type_id, group.model, answer)
                lessons.failures[group] = str(answer)
            elif answer is not None:
                shared, terms = answer
                running = {key: term for (key, _history), term in zip(members[group], terms, strict=True) if key}
                own = {key[0]: term for key, term in running.items()}
                version = hashlib.sha256(b"".join([shared, *(one.bytes for one in own), *own.values()])).hexdigest()[
                    :32
                ]
                lessons[group] = Lesson(version, shared, own, list(running))
    return lessons


def stored_lessons(lives: Sequence[Life], catalogue: Catalogue) -> Lessons:
    """The priors of these lives. One learnt by another version of its plugin is not used."""
    groups = {Group.of(life) for life in lives}
    lessons, by_id = Lessons(), {}
    for prior in Prior.objects.filter(model__in={group.model for group in groups}, pool__in={g.pool for g in groups}):
        group, part_type = Group(prior.type, prior.model, prior.pool, prior.age_unit), catalogue.types.get(prior.type)
        if group in groups and part_type and part_type.version == prior.plugin_version:
            lessons[group] = by_id[prior.pk] = Lesson(prior.version, bytes(prior.shared))
    terms = PriorTerm.objects.filter(prior__among=by_id, asset__among=[life.part.asset.id for life in lives])
    for prior_id, life_id, own in terms.values_list("prior", "life_id", "own"):
        if life_id:
            by_id[prior_id].own[life_id] = bytes(own)
    return lessons


def store_lessons(catalogue: Catalogue, makes: Collection[Make], lessons: Lessons) -> set[int]:
    """Make the stored priors of these makes those in `lessons`. Gives the parts whose prior changed."""
    new, outdated = {group: lesson for group, lesson in lessons.items() if group[:2] in makes}, []
    stored = Prior.objects.filter(type__in={one for one, _model in makes}, model__in={one for _type, one in makes})
    for pk, version, plugin_version, *names in stored.values_list("pk", "version", "plugin_version", *Group._fields):
        group = Group(*names)
        if group in new and (new[group].version, catalogue.types[group.type].version) == (version, plugin_version):
            del new[group]
        elif group[:2] in makes and not lessons.has_failed(group):
            outdated.append(pk)
    affected = set(PriorTerm.objects.filter(prior__among=outdated).values_list("asset", flat=True))
    Prior.objects.filter(pk__among=outdated).only("pk").delete()
    priors = Prior.objects.bulk_create(
        Prior(**key._asdict(), version=one.version, plugin_version=catalogue.types[key.type].version, shared=one.shared)
        for key, one in new.items()
    )
    pairs = zip(priors, new.values(), strict=True)
    terms = [(*key, prior.pk, lesson.own[key[0]]) for prior, lesson in pairs for key in lesson.members]
    insert(PriorTerm, ("life_id", "asset_id", "life_started", "prior_id", "own"), terms)
    return affected | {term[1] for term in terms}


def _learns(catalogue: Catalogue, make: Make) -> bool:
    return bool(make[1]) and make[0] in catalogue.types and catalogue.types[make[0]].learns


def _lives(
    catalogue: Catalogue, asset_ids: Iterable[int], as_of: AsOf, loaded: PartBatch | None
) -> Iterator[tuple[PartBatch, Life]]:
    """In the order of their assets, wherever they come from, so that the same records teach the same lesson."""
    for ids in batches(sorted(asset_ids), 2000):
        rest = PartBatch([pk for pk in ids if not loaded or pk not in loaded.lives], as_of, catalogue)
        for pk in ids:
            part_batch = loaded if loaded and pk in loaded.lives else rest
            yield from ((part_batch, life) for life in part_batch.lives[pk])
