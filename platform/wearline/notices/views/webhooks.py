from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.notices.forms import WebhookForm
from wearline.notices.models import Webhook
from wearline.notices.webhooks import Event, queue
from wearline.people.trail import record_for_admins
from wearline.plant.changes.writing import edits
from wearline.plant.models import Asset, Change
from wearline.sdk import Text
from wearline.ui.forms import saving
from wearline.ui.stale_forms import edits_of


@needs(Right.ADMINISTER)
def webhooks(request: Request) -> HttpResponse:
    hooks = Webhook.objects.for_user(request.user, Right.ADMINISTER).select_related("site").order_by("pk")
    return render(request, "notices/webhooks.html", {"hooks": hooks})


@needs(Right.ADMINISTER)
def webhook(request: Request, pk: int | None = None) -> HttpResponse:
    hook = Webhook() if pk is None else Webhook.objects.get_for(request.user, Right.ADMINISTER, pk=pk)
    form: Any = WebhookForm(request.POST or None, initial=_values(hook))
    form.history = edits_of(None, subject=_("Webhook %s") % pk)
    site = form.fields["site"]
    site.queryset = Asset.objects.for_user(request.user, Right.ADMINISTER).sites()
    if not request.user.may(Right.ADMINISTER, None):
        site.required, site.empty_label = True, None
    if form.is_valid():
        with saving(request, form) as change:
            _save(change, hook, form.cleaned_data)
            if "test" in request.POST:
                queue([hook], "test", [Event(None, reverse("webhook", args=[hook.pk]), _("A test from Wearline."), {})])
        return redirect("webhook", hook.pk)
    page = (
        Paginator(hook.deliveries.defer("body").order_by("-pk"), 50).get_page(request.GET.get("page")) if pk else None
    )
    context = {"title": _("Webhook"), "form": form, "hook": hook, "page": page, "cancel": reverse("webhooks")}
    return render(request, "notices/webhook.html", context)


def _values(hook: Webhook) -> dict[str, Any]:
    return {name: getattr(hook, name) for name in WebhookForm.base_fields}


def _save(change: Change, hook: Webhook, values: dict[str, Any]) -> None:
    before, former_sites = (_values(hook), [hook.site_id]) if hook.pk else ({}, [])
    for name, value in values.items():
        setattr(hook, name, value)
    hook.save()
    # An address may hold a token, so the edit belongs to no asset: only those who could open the webhook see it.
    record_for_admins(
        edits(change, None, before, values, Text("Webhook {pk}", pk=hook.pk)), [*former_sites, hook.site_id]
    )
