from typing import Any

from django import template

from wearline.accounts.models import User
from wearline.outbox.health import holdups

register = template.Library()


@register.inclusion_tag("outbox/banner.html")
def holdup_banner(user: object) -> dict[str, Any]:
    return {"holdups": holdups(user) if isinstance(user, User) else []}
