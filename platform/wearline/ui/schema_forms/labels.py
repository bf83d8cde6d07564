from django.utils.translation import gettext as _

from wearline.registry.catalogue import JsonSchema
from wearline.registry.labels import option_words


def option_label(option: object, schema: JsonSchema) -> str:
    if isinstance(option, bool):
        return _("Yes") if option else _("No")
    return option_words(option, schema)
