from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.asset_pages.forms import HorizonForm
from wearline.plant.assets import AssetRow, save_assets, set_horizon
from wearline.plant.models import Asset, Horizon
from wearline.ui.forms import saving
from wearline.ui.stale_forms import EditForm, Replaced, edits_of


class PoolForm(EditForm):
    site = forms.ModelChoiceField(Asset.objects.none(), label=gettext_lazy("Site"), empty_label=None)
    pool = forms.CharField(
        label=gettext_lazy("Pool"),
        max_length=100,
        required=False,
        help_text=gettext_lazy(
            "Sites with the same pool name learn from each other's parts. Blank keeps a site apart."
        ),
    )

    def replaced(self) -> Replaced | None:
        site, pool = self.cleaned_data["site"], self.cleaned_data["pool"]
        return None if site.sibling_pool == pool else Replaced.by_last(edits_of(site.pk, field="sibling_pool"))


@needs(Right.ENGINEER)
def horizons(request: Request) -> HttpResponse:
    sites = Asset.objects.for_user(request.user, Right.ENGINEER).sites()
    # Pooling lets one site's records shape another's forecasts, so it takes an admin of every site.
    may_pool, is_pooling = request.user.may(Right.ADMINISTER, None), "pool-site" in request.POST
    form: Any = HorizonForm(None if is_pooling else request.POST or None)
    pool: Any = PoolForm(request.POST if is_pooling and may_pool else None, prefix="pool")
    form.fields["site"].queryset = pool.fields["site"].queryset = sites
    if form.is_valid():
        with saving(request, form) as change:
            set_horizon(change, **form.cleaned_data)
        return redirect("horizons")
    if pool.is_valid():
        with saving(request, pool) as change:
            save_assets(change, [AssetRow(pool.cleaned_data["site"].tag, {"sibling_pool": pool.cleaned_data["pool"]})])
        return redirect("horizons")
    context = {
        "title": _("Horizons"),
        "lead": _(
            "A part is urgent when its planning life ends within 30 days, and to plan within 365, unless set here."
        ),
        "form": form,
        "pool": pool if may_pool else None,
        "pooled": sites.exclude(sibling_pool=""),
        "horizons": Horizon.objects.for_user(request.user).select_related("site").order_by("site__tag", "model"),
    }
    return render(request, "asset_pages/horizons.html", context)
