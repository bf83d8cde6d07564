from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "wearline.api"

    def ready(self) -> None:
        from wearline.accounts.removal import HOLDINGS, Holding
        from wearline.api import tokens

        HOLDINGS.append(Holding(tokens.warning_of_removal, tokens.revoke_all))
