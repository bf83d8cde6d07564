from django.apps import AppConfig


class WorkConfig(AppConfig):
    name = "wearline.work"

    def ready(self) -> None:
        from wearline.assessments.storing import assessed
        from wearline.work.alarms import answer_alarms
        from wearline.work.rulings import end_outlived_rulings

        assessed.connect(answer_alarms)
        assessed.connect(end_outlived_rulings)
