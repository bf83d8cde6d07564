from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.core import plant_time
from wearline.plant.assets import FIELDS, AssetRow
from wearline.plant.meters import READY_MADE, MeterRow
from wearline.plant.models import Asset, Horizon, Position, StateChange
from wearline.registry.host import shared_host
from wearline.ui.forms import DayField, NumberField, ReasonField, WhenField
from wearline.ui.schema_forms import SchemaFields
from wearline.ui.stale_forms import EditForm, Replaced, edits_of


def _choice(label: Any, choices: Any, help_text: Any = "") -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[("", ""), *choices], help_text=help_text)


class AssetForm(EditForm):
    MORE = (
        *("criticality", "consequence", "duty", "equipment_class", "serial", "age_at_start"),
        *("records_from", "longest_interval_days", "retired"),
    )

    tag = forms.CharField(label=_("Tag"), max_length=100, help_text=_("As on its label. Former tags keep working."))
    name = forms.CharField(label=_("Name"), max_length=200, required=False)
    parent = forms.CharField(
        label=_("Belongs to"),
        required=False,
        help_text=_("The tag of its machine, area or site. Leave it blank for a site."),
        widget=forms.TextInput({"list": "parents", "autocomplete": "off"}),
    )
    placing = forms.ChoiceField(
        label=_("Was it moved?"),
        required=False,
        choices=[
            ("move", _("Yes, and it keeps its age")),
            ("correction", _("No, the record was wrong")),
        ],
        widget=forms.RadioSelect,
    )
    moved_on = WhenField(label=_("If it was moved, when"), required=False, initial=plant_time.today)
    in_service = DayField(label=_("In service since"), required=False, help_text=_("Leave it blank if nobody knows."))
    type = forms.ChoiceField(label=_("Part type"), required=False)
    model = forms.CharField(
        label=_("Model"), max_length=100, required=False, help_text=_("Parts of one model learn from each other.")
    )
    age_by = forms.CharField(
        label=_("Ages by"),
        max_length=40,
        required=False,
        help_text=_("The calendar, or a meter on this part or above it, such as h, km, cycles or t."),
        widget=forms.TextInput({"list": "clocks", "class": "short"}),
    )
    criticality = _choice(_("Criticality"), Asset.Criticality.choices, _("If blank, it follows the consequence group."))
    consequence = _choice(_("Consequence group"), Asset.Consequence.choices)
    duty = _choice(_("Duty"), Asset.Duty.choices)
    equipment_class = _choice(_("Equipment class"), Asset.EquipmentClass.choices)
    serial = forms.CharField(label=_("Serial number of the first part fitted"), max_length=100, required=False)
    age_at_start = NumberField(label=_("Age at the start"), required=False, help_text=_("If it came here used."))
    records_from = DayField(
        label=_("Failures recorded since"), required=False, help_text=_("If the log starts later than its service.")
    )
    longest_interval_days = forms.IntegerField(label=_("Longest time between inspections, days"), required=False)
    retired = DayField(label=_("Retired on"), required=False, help_text=_("Everything beneath it retires too."))
    since = DayField(
        label=_("The model and nameplate data hold from"),
        required=False,
        help_text=_("Give a date for a change of duty or make. Leave it blank to correct the part now fitted."),
    )
    reason = ReasonField(required=False)

    def __init__(self, data: Any, asset: Asset | None, typed: dict[str, str]) -> None:
        """`typed` is what the person had entered when they chose another type."""
        stored = {name: getattr(asset, name) for name in ("tag", "model", *FIELDS)} if asset else {}
        stored["parent"] = str(asset.parent or "") if asset else ""
        super().__init__(data, initial=stored | typed)
        self.history = edits_of(asset.pk) if asset else None
        self.asset, types = asset, shared_host().catalogue.types
        choices = {"": _("None: a site, area or machine")} | dict(
            sorted(((t.id, t.name) for t in types.values()), key=lambda t: t[1])
        )
        self.fields["type"] = forms.ChoiceField(
            label=_("Part type"), required=False, choices=({asset.type: asset.type} if asset else {}) | choices
        )
        self.part_type = types.get(self["type"].value() or "")
        self.parameters = SchemaFields(self.part_type.schema if self.part_type else {}, "param.")
        is_same_type = asset is not None and self["type"].value() == asset.type
        self.parameters.add_to(self, asset.parameters if asset and is_same_type else {}, require=False)
        if self.part_type:
            self.fields["type"].help_text = self.part_type.description
            self.fields["age_by"].widget.attrs["placeholder"] = self.part_type.age_by
        if asset is None:
            del self.fields["since"], self.fields["reason"], self.fields["placing"], self.fields["moved_on"]

    def clean(self) -> None:
        given = self.cleaned_data
        if self.has_other_parent and not given.get("placing"):
            self.add_error("placing", _("Say whether it was moved, or the record was wrong."))
        elif self.has_other_parent and given["placing"] == "move" and not given.get("moved_on"):
            self.add_error("moved_on", _("Give the day of the move."))

    @property
    def has_other_parent(self) -> bool:
        return self.asset is not None and (self["parent"].value() or "").strip() != str(self.asset.parent or "")

    def shows_stored(self, name: str) -> bool:
        is_of_another_type = name.startswith("param.") and self.asset and self["type"].value() != self.asset.type
        return bool(self.asset) and name != "placing" and not is_of_another_type and super().shows_stored(name)

    def parameter_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.parameters.names]

    def more_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.MORE]

    def move(self) -> AssetRow | None:
        """Its change of parent, which has a date of its own."""
        if self.asset is None or not self.has_other_parent:
            return None
        given = self.cleaned_data
        since = given["moved_on"] if given["placing"] == "move" else None
        return AssetRow(self.asset.tag, {"parent": given["parent"]}, since=since)

    def unused_move_date(self) -> plant_time.When | None:
        """The date of a move to where the asset already is, as when somebody else has just recorded it."""
        when: plant_time.When | None = self.cleaned_data.get("moved_on")
        if self.asset is None or not when or self.has_other_parent or self.cleaned_data["placing"] != "move":
            return None
        same = Position.objects.live().filter(asset=self.asset, since=plant_time.instant(when))
        return None if same.exists() else when

    def row(self) -> AssetRow:
        given, asset = self.cleaned_data, self.asset
        values = {name: given[name] for name in ("tag", "model", *FIELDS) if name in given}
        parameters = self.parameters.values(self)
        if asset is None:
            return AssetRow(given["tag"], values | {"parent": given["parent"]}, parameters, is_new=True)
        if given["since"] and values["type"] == asset.type:  # Only what was edited holds from that day.
            parameters = {name: value for name, value in parameters.items() if value != asset.parameters.get(name)}
            values = {name: value for name, value in values.items() if (name, value) != ("model", asset.model)}
        return AssetRow(asset.tag, values, parameters, since=given["since"])


class MoveForm(EditForm):
    date = WhenField(label=_("When it was moved"))
    reason = ReasonField()


class StateForm(EditForm):
    state = forms.ChoiceField(
        label=_("State"),
        choices=StateChange.State.choices,
        help_text=_("While it is mothballed, its meters are not run on. Parts that age by the calendar still age."),
    )
    on = DayField(label=_("From"), initial=plant_time.today)
    reason = ReasonField(required=False)

    def __init__(self, data: Any, asset: Asset) -> None:
        super().__init__(data)
        self.asset = asset

    def replaced(self) -> Replaced | None:
        that_day = StateChange.objects.live().filter(asset=self.asset, on=self.cleaned_data["on"])
        other = that_day.exclude(state=self.cleaned_data["state"]).first()
        return Replaced(other.change, other.get_state_display()) if other else None


class MeterForm(forms.Form):
    meter = forms.CharField(
        label=_("Meter"),
        max_length=40,
        initial=READY_MADE[0],
        help_text=_("h, km, cycles, t, or a name of your own."),
        widget=forms.TextInput({"class": "short"}),
    )
    value = NumberField(label=_("It reads"))
    date = WhenField(label=_("When"), initial=plant_time.today)
    reset = forms.BooleanField(
        label=_("A new or reset counter starts at this value"),
        required=False,
        help_text=_("Record the old counter's last reading first, so that no use is lost."),
    )
    rollover = forms.BooleanField(label=_("The counter has rolled over past its highest number"), required=False)
    confirmed = forms.BooleanField(
        label=_("I have checked it: store it as it is"), required=False, widget=forms.HiddenInput
    )

    def row(self, asset: Asset, rollover: float | None = None) -> MeterRow:
        given = self.cleaned_data
        wraps_at = (rollover or 0.0) if given["rollover"] else None
        return MeterRow(asset.tag, given["meter"], given["date"], given["value"], "", given["reset"], wraps_at)


class MeterCorrectionForm(MeterForm, EditForm):
    reason = ReasonField()


class HorizonForm(EditForm):
    site = forms.ModelChoiceField(Asset.objects.none(), label=_("Site"), empty_label=None)
    model = forms.CharField(label=_("Model"), max_length=100, required=False, help_text=_("Blank for the whole site."))
    urgent_days = forms.IntegerField(label=_("Urgent within, days"), min_value=0, max_value=3650, initial=30)
    plan_days = forms.IntegerField(label=_("Plan within, days"), min_value=0, max_value=10_000, initial=365)

    def clean(self) -> None:
        if self.cleaned_data.get("plan_days", 10_000) < self.cleaned_data.get("urgent_days", 0):
            self.add_error("plan_days", _("This cannot be shorter than the urgent horizon."))

    def replaced(self) -> Replaced | None:
        site, model = self.cleaned_data["site"], self.cleaned_data["model"]
        stored = Horizon.objects.filter(site=site, model=model).values("urgent_days", "plan_days").first()
        if stored is None or stored.items() <= self.cleaned_data.items():
            return None
        words = _("urgent within %(urgent_days)s days, plan within %(plan_days)s") % stored
        return Replaced.by_last(edits_of(site.pk, subject=model, field__in=stored), words)
