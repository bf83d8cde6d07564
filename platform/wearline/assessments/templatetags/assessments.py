from django import template
from django.utils.html import format_html

from wearline.assessments.display import sentences
from wearline.assessments.status import Status

register = template.Library()
register.filter(sentences.brief)


@register.simple_tag
def badge(status: str) -> str:
    return format_html('<span class="badge {}">{}</span>', status, Status(status).label) if status else ""
