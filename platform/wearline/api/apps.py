from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "wearline.api"

    def ready(self) -> None:
        from wearline.api import tokens
        from wearline.people.removal import HOLDINGS, Holding

        HOLDINGS.append(Holding(tokens.warning_of_removal, tokens.revoke_all))
