"""The lists of failure modes, causes and remedies. They start from the categories of ISO 14224."""

from django.utils.translation import gettext as _

from wearline.accounts.rights import Right
from wearline.plant.models import Change, Edit
from wearline.plant.writing import Checks, edits
from wearline.repairs.models import Code
from wearline.repairs.stock import require

# Not translated: a repair stores the name, and one name must stay one category in every language.
STANDARD: dict[str, tuple[str, ...]] = {
    Code.Kind.MODE: (
        *("Abnormal instrument reading", "Breakdown", "Erratic output", "External leakage", "Failure to close"),
        *("Failure to open", "Failure to start", "Failure to stop", "High output", "Internal leakage", "Low output"),
        *("Minor in-service problem", "Noise", "Overheating", "Parameter deviation", "Plugged", "Spurious stop"),
        *("Structural deficiency", "Vibration", "Other", "Unknown"),
    ),
    Code.Kind.CAUSE: (
        *("Cascading failure", "Common cause", "Documentation error", "Fabrication error", "Improper capacity"),
        *("Improper material", "Installation error", "Maintenance error", "Management error", "Off-design service"),
        *("Operating error", "Wear and tear", "No cause found", "Other", "Unknown"),
    ),
    Code.Kind.REMEDY: (
        *("Adjust", "Check", "Inspect", "Modify", "Overhaul", "Refit", "Repair", "Replace", "Service", "Test"),
        *("Combination", "Other"),
    ),
}
KEEPERS = (Right.ENGINEER, Right.ADMINISTER)
_LAST = ("Other", "Unknown")


def code_lists() -> dict[str, dict[str, bool]]:
    """For each kind, every name in order, and whether forms offer it."""
    lists = {kind: dict.fromkeys(names, True) for kind, names in STANDARD.items()}
    for code in Code.objects.all():
        lists[code.kind][code.name] = code.is_offered
    return {
        kind: {name: names[name] for name in sorted(names, key=lambda name: (name in _LAST, name.casefold()))}
        for kind, names in lists.items()
    }


def set_code(change: Change, kind: str, name: str, *, is_offered: bool) -> None:
    """Add a name, take it off its list or put it back. Repairs keep the names that they were given."""
    require(change, None, KEEPERS)
    checks, name = Checks(), " ".join(name.split())
    checks.choice(0, "kind", kind, Code.Kind.values)
    checks.text(0, "name", name, 100, required=True)
    checks.finish()
    names = code_lists()[kind]
    name = next((known for known in names if known.casefold() == name.casefold()), name)
    Code.objects.update_or_create(kind=kind, name=name, defaults={"is_offered": is_offered})
    words = {None: "", True: _("offered"), False: _("taken off")}
    before, after = {name: words[names.get(name)]}, {name: words[is_offered]}
    Edit.objects.bulk_create(edits(change, None, before, after, str(Code.Kind(kind).label)))
