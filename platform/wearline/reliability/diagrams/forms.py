"""The controls of the diagram editor."""

import uuid
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.core import plant_time
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.reliability.diagrams.editing import MOST_NODES
from wearline.reliability.diagrams.structure import Branch
from wearline.reliability.models import Diagram, Node
from wearline.ui.forms import NumberField
from wearline.ui.stale_forms import EditForm, edits_of

USUAL_DAYS = 90
_MOST_OFFERED = 300


class Horizon(forms.Form):
    days = forms.IntegerField(label=_("Horizon, days"), min_value=1, max_value=36_525)


class NewDiagram(forms.Form):
    kind = forms.ChoiceField(
        label=_("Kind"),
        widget=forms.RadioSelect,
        initial=Diagram.Kind.BLOCKS,
        choices=[
            (Diagram.Kind.BLOCKS, _("Block diagram: what must work for it to run")),
            (Diagram.Kind.TREE, _("Fault tree: what leads to one unwanted event")),
        ],
    )
    name = forms.CharField(
        label=_("Name"), max_length=100, help_text=_("Its duty, such as “Delivers slurry”, or the unwanted event.")
    )
    token = forms.UUIDField(initial=uuid.uuid4, widget=forms.HiddenInput)


class Control(forms.Form):
    """Acts on the chosen box of a diagram. Its prefix names its action."""

    def __init__(self, data: Any, diagram: Diagram, top: Branch, chosen: Branch) -> None:
        super().__init__(data)
        self.diagram, self.top, self.chosen = diagram, top, chosen
        self.prepare()

    def prepare(self) -> None:
        """Fit the fields to the diagram and the box."""


class AddAssets(Control):
    prefix = "assets"
    picked = forms.MultipleChoiceField(
        label=_("Parts and machines"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("A machine stands for all its parts. Whatever is drawn twice is still one thing."),
    )
    tag = forms.CharField(label=_("Or another, by its tag"), required=False, max_length=100)

    def prepare(self) -> None:
        top = self.diagram.asset
        inside = Asset.objects.within(top).exclude(retired__lte=plant_time.today())
        self._offered = {
            str(one.pk): one for one in (inside if top.type else inside.exclude(pk=top.pk))[:_MOST_OFFERED]
        }
        picked: Any = self.fields["picked"]
        picked.choices = [(pk, f"{one.tag} · {one.name}") for pk, one in self._offered.items()]
        if len(self._offered) < _MOST_OFFERED:
            del self.fields["tag"]

    def clean(self) -> dict[str, Any]:
        assets = [self._offered[pk] for pk in self.cleaned_data.get("picked", ())]
        if tag := self.cleaned_data.get("tag"):
            named = assets_by_tag(None, [tag]).get(tag)
            if named is None or self.diagram.asset_id not in named.ancestor_ids:
                raise forms.ValidationError(_("There is no “%(tag)s” in this asset.") % {"tag": tag})
            assets.append(named)
        if not assets and not self.errors:
            raise forms.ValidationError(_("Tick at least one."))
        return {"assets": assets}


class AddGroup(Control):
    prefix = "group"
    name = forms.CharField(label=_("Name"), required=False, max_length=100)
    rule = forms.ChoiceField(label=_("Rule"))

    def prepare(self) -> None:
        rule: Any = self.fields["rule"]
        rule.choices, rule.initial = [(one.value, one.label) for one in self.diagram.rules], self.diagram.rules[1]


class AddEvent(Control):
    prefix = "event"
    name = forms.CharField(label=_("Event"), max_length=100, help_text=_("Such as a power cut."))
    per_year = NumberField(label=_("Times a year"), min_value=0, max_value=10_000)


class Revise(Control, EditForm):
    prefix = "revise"
    name = forms.CharField(label=_("Name"), required=False, max_length=100)
    rule = forms.ChoiceField(label=_("Rule"))
    k = forms.IntegerField(label=_("How many"), min_value=1, max_value=MOST_NODES)
    switch_reliability = NumberField(label=_("Chance that a change-over works, 0 to 1"), min_value=0, max_value=1)
    per_year = NumberField(label=_("Times a year"), min_value=0, max_value=10_000)
    parent = forms.ChoiceField(label=_("In the group"))

    def prepare(self) -> None:
        node, inside = self.chosen.node, set(self.chosen)
        self._groups = {str(one.node.pk): one for one in self.top if one.is_group and one not in inside}
        fields: Any = self.fields
        fields["rule"].choices = [(one.value, one.label) for one in self.diagram.rules]
        fields["parent"].choices = [(pk, one.indented) for pk, one in self._groups.items()]
        fields["name"].required = node.parent_id is None or node.per_year is not None
        self.initial = {name: getattr(node, name) for name in self.fields if name != "parent"}
        self.initial["parent"] = node.parent_id
        self.history, self.together = edits_of(self.diagram.asset_id, field="diagram"), [("rule", "k")]
        applies = {
            "name": node.asset_id is None,
            "rule": self.chosen.is_group,
            "k": self.chosen.is_group,
            "switch_reliability": self.chosen.is_group and Node.Rule.STANDBY in self.diagram.rules,
            "per_year": node.per_year is not None,
            "parent": node.parent_id is not None,
        }
        self.fields = {name: field for name, field in self.fields.items() if applies[name]}

    def clean_parent(self) -> Node:
        return self._groups[self.cleaned_data["parent"]].node


class Remove(Control):
    prefix = "remove"


class MoveEarlier(Control):
    prefix = "earlier"
