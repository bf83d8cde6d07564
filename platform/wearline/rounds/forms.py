"""An engineer's forms for a round."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.accounts.models import User
from wearline.accounts.rights import Right
from wearline.inspections.models import Point
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.rounds.models import Stop
from wearline.rounds.routes import MAX_INTERVAL, MAX_STOPS
from wearline.rounds.typable import in_service
from wearline.ui.forms import NumberField
from wearline.ui.stale_forms import EditForm


class TagForm(forms.Form):
    """Its `tag` becomes an asset that this engineer may change."""

    tag = forms.CharField(label=gettext_lazy("Tag"), max_length=100)

    def __init__(self, user: User, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.user = user

    def clean_tag(self) -> Asset:
        tag = self.cleaned_data["tag"]
        asset = assets_by_tag(self.user, [tag]).get(tag)
        if asset is None:
            raise forms.ValidationError(_("There is no asset “%(tag)s”.") % {"tag": tag})
        if not self.user.may(Right.ENGINEER, asset.site_id):
            raise forms.ValidationError(_("Your role may not change “%(tag)s”.") % {"tag": tag})
        return asset

    def points(self) -> list[Point]:
        """Those at and beneath the asset: enough of them to tell that there are too many."""
        found = Point.objects.filter(self.cleaned_data["tag"].and_beneath("asset__"), in_service("asset__"))
        in_order = found.filter(is_dropped=False).select_related("asset").order_by("asset__tag", "pk")
        return list(in_order[: 2 * MAX_STOPS])


class RoundForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("Name"), max_length=200)
    every_days = forms.IntegerField(
        label=gettext_lazy("Every so many days"),
        min_value=1,
        max_value=MAX_INTERVAL,
        required=False,
        help_text=gettext_lazy("Leave it blank, and the round falls due when the first of its parts needs measuring."),
    )


class NewRoundForm(TagForm, RoundForm):
    tag = forms.CharField(
        label=gettext_lazy("Tag of the area or machine"),
        max_length=100,
        help_text=gettext_lazy("The round starts with every point beneath it. You can reorder and remove them next."),
    )


class AddStopsForm(TagForm):
    question = forms.CharField(
        label=gettext_lazy("A check to pass or fail"),
        max_length=200,
        required=False,
        help_text=gettext_lazy("Such as “Guard in place”. Leave it blank to add every point at and beneath the tag."),
    )


class ArrangeForm(RoundForm, EditForm):
    """A round's settings, and a place number and a box to remove it for each of its stops."""

    withdrawn = forms.BooleanField(
        label=gettext_lazy("Withdrawn"), required=False, help_text=gettext_lazy("It never falls due. Its records stay.")
    )

    def __init__(self, stops: Sequence[Stop], *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.stops = stops
        for place, stop in enumerate(stops, 1):
            number = self.fields[f"place-{stop.pk}"] = NumberField(required=False, initial=place)
            number.widget.attrs["aria-label"] = _("Place of %(stop)s") % {"stop": stop}
            box = self.fields[f"remove-{stop.pk}"] = forms.BooleanField(required=False)
            box.widget.attrs["aria-label"] = _("Remove %(stop)s") % {"stop": stop}

    def rows(self) -> list[tuple[Stop, forms.BoundField, forms.BoundField]]:
        return [(stop, self[f"place-{stop.pk}"], self[f"remove-{stop.pk}"]) for stop in self.stops]

    def order(self) -> list[int]:
        """A stop given another's number takes that place: before it if it moved up, after it if it moved down."""
        places = {}
        for was, stop in enumerate(self.stops, 1):
            wanted = self.cleaned_data[f"place-{stop.pk}"]
            places[stop.pk] = (was, 0) if wanted is None else (wanted, wanted - was)
        return sorted(places, key=places.__getitem__)

    def removed(self) -> list[int]:
        return [stop.pk for stop in self.stops if self.cleaned_data[f"remove-{stop.pk}"]]
