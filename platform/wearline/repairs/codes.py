"""The lists of failure modes, causes and remedies. They start from the categories of ISO 14224."""

from wearline.accounts.rights import Right
from wearline.core.languages import english, text_of_label
from wearline.plant.changes.writing import Checks, edits
from wearline.plant.models import Change, Edit
from wearline.repairs.models import Code
from wearline.repairs.stock import require
from wearline.sdk import Text

# A repair stores the English, so that one name stays one category in every language.
STANDARD: dict[str, tuple[str, ...]] = {
    Code.Kind.MODE: (
        *(Text("Abnormal instrument reading"), Text("Breakdown"), Text("Erratic output"), Text("External leakage")),
        *(Text("Failure to close"), Text("Failure to open"), Text("Failure to start"), Text("Failure to stop")),
        *(Text("High output"), Text("Internal leakage"), Text("Low output"), Text("Minor in-service problem")),
        *(Text("Noise"), Text("Overheating"), Text("Parameter deviation"), Text("Plugged"), Text("Spurious stop")),
        *(Text("Structural deficiency"), Text("Vibration"), Text("Other"), Text("Unknown")),
    ),
    Code.Kind.CAUSE: (
        *(Text("Cascading failure"), Text("Common cause"), Text("Documentation error"), Text("Fabrication error")),
        *(Text("Improper capacity"), Text("Improper material"), Text("Installation error")),
        *(Text("Maintenance error"), Text("Management error"), Text("Off-design service"), Text("Operating error")),
        *(Text("Wear and tear"), Text("No cause found"), Text("Other"), Text("Unknown")),
    ),
    Code.Kind.REMEDY: (
        *(Text("Adjust"), Text("Check"), Text("Inspect"), Text("Modify"), Text("Overhaul"), Text("Refit")),
        *(Text("Repair"), Text("Replace"), Text("Service"), Text("Test"), Text("Combination"), Text("Other")),
    ),
}
_LABELS = {name: name for names in STANDARD.values() for name in names}
KEEPERS = (Right.ENGINEER, Right.ADMINISTER)
_LAST = ("Other", "Unknown")


def code_label(name: str) -> str:
    """A standard name in the reader's language, and any other as it was typed."""
    return _LABELS.get(name, name)


def code_lists() -> dict[str, dict[str, bool]]:
    """For each kind, every name in order, and whether forms offer it."""
    lists = {kind: dict.fromkeys(map(english, names), True) for kind, names in STANDARD.items()}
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
    words = {None: "", True: Text("offered"), False: Text("taken off")}
    before, after = {name: words[names.get(name)]}, {name: words[is_offered]}
    Edit.objects.bulk_create(edits(change, None, before, after, text_of_label(Code.Kind(kind).label)))
