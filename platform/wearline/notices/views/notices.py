from typing import Any

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.notices.events import notices_for, preference_of, unread_count
from wearline.notices.forms import PreferenceForm
from wearline.notices.models import Preference
from wearline.plant.models import Asset


@needs(Right.VIEW)
def notices(request: Request) -> HttpResponse:
    if request.method == "POST":
        Preference.objects.update_or_create(user=request.user, defaults={"read_until": timezone.now()})
        return redirect("notices")
    preference = preference_of(request.user)
    found = notices_for(request.user, preference).select_related("asset").order_by("-pk")
    page = Paginator(found, 50).get_page(request.GET.get("page"))
    rows = [(one, not one.ending and (preference.read_until is None or one.at > preference.read_until)) for one in page]
    return render(request, "notices/notices.html", {"page": page, "rows": rows, "has_new": unread_count(request.user)})


@needs(Right.VIEW)
def preferences(request: Request) -> HttpResponse:
    preference, sites = preference_of(request.user), Asset.objects.for_user(request.user).sites()
    initial = vars(preference) | {"sites": sites.exclude(pk__in=preference.muted_sites)}
    form: Any = PreferenceForm(request.POST if request.method == "POST" else None, initial=initial)
    form.fields["sites"].queryset = sites
    if form.is_valid():
        muted = list(sites.exclude(pk__in=form.cleaned_data.pop("sites")).values_list("pk", flat=True))
        Preference.objects.update_or_create(user=request.user, defaults=form.cleaned_data | {"muted_sites": muted})
        messages.success(request, _("Saved."))
        return redirect("notices")
    lead = "" if request.user.email else _("To get mail, give your address under Settings, Your account.")
    lead = lead if settings.EMAIL_HOST else _("This Wearline has no mail server set, so it sends no mail.")
    context = {"title": _("What to tell you of"), "lead": lead, "form": form, "cancel": reverse("notices")}
    return render(request, "ui/form_page.html", context)
