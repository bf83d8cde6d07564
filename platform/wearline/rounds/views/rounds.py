"""The list of rounds, one round, and making or changing one."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.rounds.forms import AddStopsForm, ArrangeForm, NewRoundForm
from wearline.rounds.models import Round
from wearline.rounds.progress import progress_of, stops_left
from wearline.rounds.routes import add_stops, arrange_stops, audit_subject, create_round, edit_round
from wearline.rounds.sheets import live_stops
from wearline.rounds.typable import in_service
from wearline.rounds.views.offline import render_for_phone
from wearline.rounds.views.records import summed_up
from wearline.ui.forms import saving
from wearline.ui.stale_forms import edits_of

KEPT_DAYS_AHEAD = 7
MOST_KEPT = 10


@needs(Right.VIEW)
def rounds(request: Request) -> HttpResponse:
    made_at = timezone.now()
    withdrawn, words = "withdrawn" in request.GET, request.GET.get("q", "").casefold().split()
    visible = Round.objects.for_user(request.user).filter(in_service("asset__"))
    found = progress_of(visible.filter(is_withdrawn=withdrawn))
    listed = [one for one in found if all(word in f"{one.round} {one.round.asset}".casefold() for word in words)]
    page = Paginator(listed, 30).get_page(request.GET.get("page"))
    mine = [one for one in page if one.stops and request.user.may(Right.RECORD, one.round.asset.site_id)]
    soon = [one for one in mine if not withdrawn and (one.answered or one.days_late >= -KEPT_DAYS_AHEAD)]
    context = {
        "page": page,
        "count": len(found),
        "due": sum(one.days_late >= 0 for one in found),
        "walkable": mine,
        "setup": {"madeAt": made_at, "stopsLeft": stops_left([one.round for one in mine])},
        "to_keep": soon[:MOST_KEPT],
        "withdrawn": withdrawn,
        "has_withdrawn": visible.filter(is_withdrawn=True).exists(),
    }
    return render_for_phone(request, "rounds/rounds.html", context)


@needs(Right.VIEW)
def round_page(request: Request, pk: int) -> HttpResponse:
    round = Round.objects.get_for(request.user, pk=pk)
    context = {
        "round": round,
        "progress": progress_of(Round.objects.filter(pk=pk))[0],
        "stops": live_stops().filter(round=round).select_related("asset", "point"),
        "page": Paginator(summed_up(round.inspections.all()), 20).get_page(request.GET.get("page")),
    }
    return render(request, "rounds/round.html", context)


@needs(Right.ENGINEER)
def new_round(request: Request) -> HttpResponse:
    form = NewRoundForm(request.user, request.POST or None, initial={"tag": request.GET.get("tag")})
    if form.is_valid():
        given = form.cleaned_data
        with saving(request, form) as change:
            round = create_round(change, given["tag"], given["name"], form.points(), every_days=given["every_days"])
        if not form.errors:
            return redirect("round-edit", round.pk)
    context = {"title": _("New round"), "form": form, "submit": _("Make the round"), "cancel": reverse("rounds")}
    return render(request, "ui/form_page.html", context)


@needs(Right.ENGINEER)
def change_round(request: Request, pk: int) -> HttpResponse:
    round = Round.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    stops = list(live_stops().filter(round=round).select_related("asset", "point"))
    is_adding, sent = "add" in request.POST, request.POST or None
    initial = {"name": round.name, "every_days": round.every_days, "withdrawn": round.is_withdrawn}
    form = ArrangeForm(stops, None if is_adding else sent, initial=initial)
    form.history = edits_of(round.asset_id, subject=audit_subject(round))
    adding = AddStopsForm(request.user, sent if is_adding else None, initial={"tag": round.asset.tag})
    if form.is_valid():
        given = form.cleaned_data
        with saving(request, form) as change:
            edit_round(change, round, given["name"], given["every_days"], withdrawn=given["withdrawn"])
            arrange_stops(change, round, form.order(), form.removed())
        if not form.errors:
            return redirect(round)
    if adding.is_valid():
        asset, question = adding.cleaned_data["tag"], adding.cleaned_data["question"]
        with saving(request, adding) as change:
            points, checks = ([], [(asset, question)]) if question else (adding.points(), [])
            added = add_stops(change, round, points, checks)
        if not adding.errors:
            done = ngettext("%(count)s stop added at the end.", "%(count)s stops added at the end.", added)
            messages.info(request, done % {"count": added} if added else _("That has nothing which the round lacks."))
            return redirect("round-edit", pk)
    return render(request, "rounds/round_form.html", {"round": round, "form": form, "adding": adding})
