from django.urls import reverse

from wearline.inspections.models import Point, Reading
from wearline.plant.models import Change, Meter

JSON = {"Accept": "application/json"}


class Bench:
    """A pump whose casing has worn from 10 mm to 7.34 mm, and a technician."""

    def __init__(self, plant):
        plant.asset("SITE")
        self.pump = plant.asset("PUMP", parent="SITE", in_service=1000)
        self.part = plant.worn_part("CASING", 500, parent="PUMP")
        plant.meter("PUMP", {30: 4000, 1: 4210})
        self.wall, self.hours = f"point-{Point.objects.get().pk}", f"meter-{Meter.objects.get().pk}"
        self.client, self.url = plant.client("technician", "SITE"), reverse("inspect", args=[self.pump.pk])

    def send(self, fields, **more):
        return self.client.post(self.url, fields | more, headers=JSON).json()


def typed():
    return Reading.objects.live().filter(change__source=Change.Source.FORM).order_by("pk")
