"""Drafting a conclusion from the stored assessments. Nothing here writes."""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from typing import get_args

from django.utils.translation import gettext as _
from pydantic import TypeAdapter

from wearline import sdk
from wearline.assessments.models import Assessment
from wearline.conclusions import annexes
from wearline.conclusions.document import CODEC, VERDICTS, Document, Grant, Mechanism, Statement, Subject, Verdict
from wearline.conclusions.evidence import mechanisms_of, verdicts_of
from wearline.core import plant_time
from wearline.maths import years
from wearline.plant.changes.writing import Checks, Fault, Rejected
from wearline.plant.models import Asset, StaleMark
from wearline.plant.models.marks import STALE
from wearline.registry import calls
from wearline.registry.host import shared_host
from wearline.registry.process import PluginError
from wearline.sdk import Text

MOST_PARTS = 50

_GRANT = TypeAdapter(Grant)


@dataclass(frozen=True)
class Obstacle:
    asset: Asset
    text: str


@dataclass(frozen=True)
class Draft:
    document: Document
    digest: str
    """Changes with anything that the engineer was shown, and with any record behind it."""


class Case:
    """What the records hold today on an asset and the parts in service beneath it."""

    def __init__(self, asset: Asset) -> None:
        self.asset, self.today = asset, plant_time.today()
        current = Assessment.objects.current().filter(asset.and_beneath("asset__")).select_related("asset")
        self.assessments = list(current.order_by("asset__tag")[: MOST_PARTS + 1])
        self.verdicts = [verdict for one in self.assessments for verdict in verdicts_of(one)]
        mechanisms = (mechanism for one in self.assessments for mechanism in mechanisms_of(one, self.today))
        self.mechanisms = sorted(mechanisms, key=lambda one: (not one.missing, _or_endless(one.years)))

    @property
    def is_condemned(self) -> bool:
        """Whether the records alone refuse any life, so that what is unknown no longer matters."""
        return any(verdict.is_adverse for verdict in self.verdicts)

    def unchecked(self, subject: Subject) -> list[str]:
        """The parts on which the records give no verdict, so that the engineer must."""
        checked = {one.tag for one in self.verdicts if one.subject == subject and one.verdict != "not-checked"}
        return [] if self.is_condemned else [one.asset.tag for one in self.assessments if one.asset.tag not in checked]

    def obstacles(self) -> list[Obstacle]:
        """What must be mended before anything can be signed."""
        if text := self._unfit():
            return [Obstacle(self.asset, text)]
        if self.is_condemned:
            return []
        parts = {one.asset.tag: one.asset for one in self.assessments}
        unseen = [
            (one.tag, one.text) for one in self.verdicts if (one.subject, one.verdict) == ("condition", "not-checked")
        ]
        unknown = [(one.tag, one.missing) for one in self.mechanisms if one.missing]
        return [Obstacle(parts[tag], text) for tag, text in dict.fromkeys([*unknown, *unseen])]

    def _unfit(self) -> str:
        if obstacle := calls.grant_life.obstacle():
            return obstacle
        if len(self.assessments) > MOST_PARTS:
            return _("A report covers at most %(most)s parts. Draft one for each machine.") % {"most": MOST_PARTS}
        if StaleMark.objects.filter(STALE, self.asset.and_beneath("asset__")).exists():
            return _("Its records have changed, and it is waiting to be reassessed. Try again in a moment.")
        return "" if self.assessments else _("It has no parts in service, so there is no life to assess.")


def draft(case: Case, statement: Statement) -> Draft:
    """Raises `Rejected` if the records or the statement leave something open."""
    _check(case, statement)
    asset, verdicts = case.asset, [*case.verdicts, *_own_verdicts(statement)]
    inputs: calls.Evidence = {
        "as_of": case.today.isoformat(),
        "condition": _worst(verdicts, "condition"),
        "margins_adequate": _worst(verdicts, "margins") == "satisfactory",
        "mechanisms": [_method_input(case, mechanism) for mechanism in case.mechanisms],
        "cap_years": statement.cap_years,
    }
    method = shared_host().catalogue.methods[calls.grant_life.id]
    plugin = next(one for one in shared_host().catalogue.plugins if one.name == method.plugin)
    document = Document(
        number=f"{asset.tag}/{asset.conclusions.count() + 1}",
        tag=asset.tag,
        name=asset.name,
        place=" / ".join(above.name for above in asset.ancestors()),
        as_of=case.today,
        facts=annexes.asset_facts(asset),
        statement=statement,
        verdicts=verdicts,
        mechanisms=case.mechanisms,
        parts=[annexes.part_annex(one) for one in case.assessments],
        repairs=annexes.repair_table(asset),
        method=f"{method.id} ({plugin.package} {plugin.version})",
        method_inputs=dict(inputs),
        grant=_to_anniversary(_grant(inputs), case.today),
    )
    # Charts and histories hold the part's age to the second. The fingerprints stand for their records.
    shown = CODEC.dump_json(document, exclude={"parts": {"__all__": {"figures", "inputs"}}})
    records = "".join(one.fingerprint for one in case.assessments).encode()
    return Draft(document, hashlib.sha256(shown + records).hexdigest())


def _check(case: Case, statement: Statement) -> None:
    checks = Checks()
    for obstacle in case.obstacles():
        checks.refuse(0, "asset", f"{obstacle.asset.tag}: {obstacle.text}")
    checks.finish()
    for subject in get_args(Subject):
        if given := getattr(statement, subject):
            checks.choice(0, subject, given, ["satisfactory", "special-assessment", "rejected"])
        elif case.unchecked(subject):
            checks.refuse(0, subject, _("The records give no verdict on this, so give yours."))
    if (statement.condition or statement.margins) and not statement.grounds:
        checks.refuse(0, "grounds", _("Name the report or calculation on which your verdict rests."))
    checks.finish()


def _own_verdicts(statement: Statement) -> Iterator[Verdict]:
    for subject in get_args(Subject):
        if verdict := getattr(statement, subject):
            yield Verdict(tag="", subject=subject, verdict=verdict, text=statement.grounds)


def _worst(verdicts: list[Verdict], subject: Subject) -> str:
    given = (one.verdict for one in verdicts if one.subject == subject and one.verdict != "not-checked")
    return max(given, key=list(VERDICTS).index, default="special-assessment")


def _method_input(case: Case, mechanism: Mechanism) -> calls.Mechanism:
    """To the method null is "no end in sight", so a life that is not known goes in as none at all."""
    name = Text(", ").join([mechanism.tag, mechanism.name]) if len(case.assessments) > 1 else mechanism.name
    return {"name": name[:500], "residual_life_years": 0.0 if mechanism.missing else mechanism.years}


def _grant(inputs: calls.Evidence) -> Grant:
    try:
        granted = calls.grant_life(inputs)
        names = (one["name"] for one in inputs["mechanisms"])  # The method gives back only the English.
        granted["governing"] = next((name for name in names if name == granted["governing"]), granted["governing"])
        return _GRANT.validate_python(granted)
    except sdk.Refusal as refusal:
        raise Rejected([Fault(0, refusal.name, str(refusal))]) from refusal
    except PluginError as error:
        raise Rejected([Fault(0, "asset", _("The method failed: %(error)s") % {"error": error})]) from error


def _to_anniversary(grant: Grant, as_of: date) -> Grant:
    """The method counts years of 365.25 days. A cap of whole years is a term of the calendar, if the life allows."""
    if grant.valid_until is None or not grant.capped:
        return grant
    until = years.after(as_of, grant.residual_life_years)
    if grant.calculated_life_years is not None:
        until = min(until, years.add(as_of, grant.calculated_life_years))
    return replace(grant, valid_until=until)


def _or_endless(life: float | None) -> float:
    return math.inf if life is None else life
