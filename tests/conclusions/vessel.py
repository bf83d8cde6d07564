"""A vessel whose life is easy to work out by hand, and an engineer who signs for it through the pages."""

from django.urls import reverse

from tests.support.plant import when
from wearline.conclusions.models import Conclusion
from wearline.inspections.entries.writing import EntryRow, record_entry
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change

STATEMENT = {"examination": "Outside and inside.", "cap_years": "10"}
SIGNATURE = {"name": "A. Signer", "qualification": "API 510", "agreed": "on", "sign": "yes"}


class Vessel:
    """A wall of 12 mm, a minimum of 10 mm and an assumed 0.5 mm a year: 1,461 days, from 100 days ago."""

    def __init__(self, plant):
        self.plant = plant
        plant.asset("SITE")
        self.asset = plant.asset("V", parent="SITE", in_service=3000)
        nameplate = {"minimum_thickness_mm": 10, "assumed_rate_mm_per_year": 0.5, "nominal_thickness_mm": 12.1}
        strength = {"stress_mpa": 100, "yield_strength_mpa": 245, "tensile_strength_mpa": 410}
        self.shell = plant.asset("V-SHELL", nameplate | strength, parent="V", type="pressure-wall", in_service=3000)
        plant.read("V-SHELL", {2000: 12.07, 1000: 12.03, 100: 12.0}, "thickness")
        self.record("finding", 100)
        self.client, self.url = plant.client("engineer", "SITE"), reverse("conclusion-draft", args=[self.asset.pk])

    def record(self, kind, days_ago, **fields):
        with changing(None, Change.Source.COMMAND) as change:
            record_entry(change, EntryRow("V-SHELL", kind, when(days_ago), fields))

    def review(self, **statement):
        self.plant.assess_stale()
        return self.client.post(self.url, STATEMENT | statement)

    def approve(self, review, **changes):
        sent = review.wsgi_request.POST.dict() | SIGNATURE | {"seen": review.context["draft"].digest}
        return self.client.post(self.url, sent | changes)

    def sign(self, **statement):
        assert self.approve(self.review(**statement)).status_code == 302
        return Conclusion.objects.latest("pk")

    def page(self, conclusion):
        self.plant.assess_stale()
        return self.client.get(conclusion.get_absolute_url()).text
