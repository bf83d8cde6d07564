"""The one guard against stale forms: a save never undoes, unseen, what was saved since its page was opened."""

from wearline.ui.stale_forms.corrections import has_typing_to_keep, is_gone, signed, standing
from wearline.ui.stale_forms.locking import is_guarded, takes_own_lock
from wearline.ui.stale_forms.merging import EditForm, Replaced, edits_of

__all__ = [
    "EditForm",
    "Replaced",
    "edits_of",
    "has_typing_to_keep",
    "is_gone",
    "is_guarded",
    "signed",
    "standing",
    "takes_own_lock",
]
