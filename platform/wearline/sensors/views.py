from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Sum
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.sensors.feeds import map_topic, unmap
from wearline.sensors.models import MAX_TOPIC, Feed, Subscriber, Unusable
from wearline.ui.forms import saving


class FeedForm(forms.Form):
    topic = forms.CharField(
        label=gettext_lazy("Topic"), max_length=MAX_TOPIC, help_text=gettext_lazy("Exactly as the sensor sends it.")
    )
    asset = forms.CharField(label=gettext_lazy("Asset's tag"), max_length=100)
    name = forms.CharField(label=gettext_lazy("Point or meter"), max_length=100)
    key = forms.CharField(
        label=gettext_lazy("JSON key"),
        max_length=100,
        required=False,
        help_text=gettext_lazy("Only if the number is not sent alone or as “value”. Dots lead inside: data.rms."),
    )
    unit = forms.CharField(
        label=gettext_lazy("Unit sent"),
        max_length=20,
        required=False,
        widget=forms.TextInput({"class": "short"}),
        help_text=gettext_lazy("Only if it differs from the point's or the meter's."),
    )


@needs(Right.ADMINISTER)
def sensors(request: Request) -> HttpResponse:
    feeds = Feed.objects.for_user(request.user, Right.ADMINISTER).select_related("asset", "point", "meter")
    unusable = Unusable.objects.for_user(request.user, Right.ADMINISTER)
    context = {
        "subscriber": Subscriber.objects.first(),
        "page": Paginator(feeds, 50).get_page(request.GET.get("page")),
        "unusable": (listed := list(unusable.exclude(topic="").order_by("-last_at", "-pk")[:50])),
        "unusable_count": (total := unusable.aggregate(total=Sum("count"))["total"] or 0),
        "unlisted_count": total - sum(one.count for one in listed),
    }
    return render(request, "sensors/sensors.html", context)


@needs(Right.ADMINISTER)
def add(request: Request) -> HttpResponse:
    form = FeedForm(request.POST or None)
    if form.is_valid():
        with saving(request, form) as change:
            map_topic(change, **form.cleaned_data)
        if not form.errors:
            messages.success(request, _("Messages on this topic are stored from now on."))
            return redirect("sensors")
    return render(request, "sensors/feed.html", {"title": _("Map a topic"), "form": form})


@needs(Right.ADMINISTER)
@require_POST
def remove(request: Request, pk: int) -> HttpResponse:
    feed = Feed.objects.get_for(request.user, Right.ADMINISTER, pk=pk)
    with changing(request.user, Change.Source.FORM) as change:
        unmap(change, feed)
    messages.success(request, _("The mapping is removed. Its readings are kept."))
    return redirect("sensors")


@needs(Right.ADMINISTER)
@require_POST
def clear(request: Request) -> HttpResponse:
    Unusable.objects.for_user(request.user, Right.ADMINISTER).delete()
    return redirect("sensors")
