from django.apps import AppConfig


class ConclusionsConfig(AppConfig):
    name = "wearline.conclusions"

    def ready(self) -> None:
        from wearline.assessments.storing import assessed
        from wearline.conclusions.contradictions import flag_contradictions

        assessed.connect(flag_contradictions)
