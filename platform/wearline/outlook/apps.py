from django.apps import AppConfig


class OutlookConfig(AppConfig):
    name = "wearline.outlook"

    def ready(self) -> None:
        from wearline.assessments.storing import assessed
        from wearline.outlook.prospects import keep_prospects

        assessed.connect(keep_prospects)
