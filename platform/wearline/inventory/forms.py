from django import forms
from django.utils.translation import gettext_lazy as _

from wearline.plant.models import Asset
from wearline.repairs.fields import MoneyField, TokenField
from wearline.repairs.models import StockMove
from wearline.ui.forms import NumberField
from wearline.ui.stale_forms import EditForm


class SpareForm(EditForm):
    lead_time_days = forms.IntegerField(
        label=_("Lead time, days"), required=False, help_text=_("From ordering one to having it on the shelf.")
    )
    unit_cost = MoneyField(_("Unit cost"))
    confidence = NumberField(
        label=_("Confidence, %"), initial=95, help_text=_("The wanted chance that the stock outlasts the lead time.")
    )
    minimum = forms.IntegerField(label=_("Minimum"), required=False, help_text=_("Order more when down to this."))
    order_quantity = forms.IntegerField(label=_("Order quantity"), required=False)
    description = forms.CharField(label=_("Description"), required=False, max_length=200)
    store = forms.CharField(label=_("Store"), required=False, max_length=200)
    bin = forms.CharField(label=_("Bin"), required=False, max_length=200)
    supplier = forms.CharField(label=_("Supplier"), required=False, max_length=200)


class NewSpareForm(SpareForm):
    site = forms.ModelChoiceField(Asset.objects.none(), label=_("Site"), empty_label=None)
    model = forms.CharField(
        label=_("Model"),
        max_length=100,
        widget=forms.TextInput({"list": "models", "autocomplete": "off"}),
        help_text=_("As on the parts that it replaces, or any name for a consumable."),
    )
    quantity = forms.IntegerField(label=_("On hand now"), initial=0)
    field_order = ["site", "model", "quantity"]


class StockMoveForm(forms.Form):
    token = TokenField()
    kind = forms.ChoiceField(
        label=_("What happened"),
        choices=[(StockMove.Kind.RECEIPT, _("Some arrived")), (StockMove.Kind.COUNT, _("I counted the shelf"))],
        initial=StockMove.Kind.RECEIPT,
        widget=forms.RadioSelect,
    )
    quantity = forms.IntegerField(label=_("How many"))
