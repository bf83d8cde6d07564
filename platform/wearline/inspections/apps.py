from django.apps import AppConfig


class InspectionsConfig(AppConfig):
    name = "wearline.inspections"

    def ready(self) -> None:
        from wearline.inspections.points import suggest_points
        from wearline.plant.assets import typed

        typed.connect(suggest_points)
