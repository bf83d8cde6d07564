from typing import Any

from django import template

from wearline.plant.models import Asset, Attachment
from wearline.rounds.models import Finding
from wearline.rounds.person import cookie_name
from wearline.work.models import WorkOrder

register = template.Library()
register.simple_tag(cookie_name, name="person_cookie")


@register.inclusion_tag("rounds/reports.html", takes_context=True)
def reports_of(context: template.Context, order: WorkOrder) -> dict[str, Any]:
    """Who reported the order's defect from an inspection form, and the photos that they took."""
    user = context["user"]
    visible = Finding.objects.filter(request=order, inspection__asset__in=Asset.objects.for_user(user))
    findings = list(visible.select_related("inspection__change__by"))
    albums = {finding.inspection.album for finding in findings}
    photos = Attachment.objects.live().for_user(user).filter(belongs_to__in=albums).defer("content").order_by("pk")
    # A tap and the form that followed it may both hold the same report, and the same photo.
    return {
        "findings": {(one.inspection.change.by_id, one.when, one.remark): one for one in findings}.values(),
        "photos": {(photo.name, photo.size): photo for photo in photos}.values(),
    }
