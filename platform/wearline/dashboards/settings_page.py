from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.dashboards.navigation import links_for

_PAGES = {
    "account": (_("Your account"), _("Your name, password and units.")),
    "tokens": (_("API tokens"), _("Keys with which a program acts as you.")),
    "people": (_("People"), _("Who may do what, on which site.")),
    "horizons": (_("Horizons"), _("How far ahead “urgent” and “plan” look, and which sites learn from each other.")),
    "codes": (_("Failure codes"), _("The lists of failure modes, causes and remedies.")),
    "runs": (_("Scheduled reassessment"), _("When each site is reassessed, and what each run found.")),
    "sensors": (_("Sensors"), _("Which MQTT topic feeds which point or meter.")),
    "webhooks": (_("Webhooks"), _("Other systems to tell of a changed status or work order.")),
    "plugins": (_("Plugins"), _("The part types and methods that are loaded, and any that failed.")),
    "audit": (_("Audit trail"), _("Who changed what, when and why.")),
}


@needs(Right.VIEW)
def settings(request: Request) -> HttpResponse:
    pages = [(link, about) for name, (label, about) in _PAGES.items() for link in links_for(request, [(name, label)])]
    return render(request, "dashboards/settings.html", {"pages": pages})
