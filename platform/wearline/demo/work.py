from wearline.accounts.models import User


def build(person: User) -> None:
    pass
