"""Inspections that have been saved."""

from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.attachments import attached
from wearline.plant.models import Asset
from wearline.rounds.models import Finding, Inspection, Round
from wearline.rounds.progress import progress_of
from wearline.ui.tags import day


def summed_up(inspections: QuerySet[Inspection]) -> QuerySet[Inspection]:
    counted = inspections.annotate(
        taken=Count("findings", filter=Q(findings__result__in=[Finding.Result.MEASURED, Finding.Result.PASSED])),
        skipped=Count("findings", filter=Q(findings__result=Finding.Result.SKIPPED)),
        faults=Count("findings", filter=Q(findings__request__isnull=False)),
    )
    return counted.select_related("change__by", "round", "asset").order_by("-at", "-pk")


@needs(Right.VIEW)
def inspection(request: Request, pk: int) -> HttpResponse:
    found = Inspection.objects.get_for(request.user, pk=pk)
    findings = list(found.findings.select_related("asset", "request"))
    next_page = request.GET.get("next_page", "")
    context = {
        "inspection": found,
        "asset": found.asset,
        "findings": findings,
        "requests": list(dict.fromkeys(finding.request for finding in findings if finding.request)),
        "is_spread": len({day(finding.when) for finding in findings}) > 1,
        "photos": attached(found.asset, found.album),
        "progress": next(iter(progress_of(Round.objects.filter(pk=found.round_id or 0))), None),
        "next_page": next_page if next_page.isdecimal() else "",
    }
    return render(request, "rounds/inspection.html", context)


@needs(Right.VIEW)
def asset_inspections(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    about_it = Finding.objects.filter(asset.and_beneath("asset__")).values("inspection")
    found = Inspection.objects.for_user(request.user).filter(asset.and_beneath("asset__") | Q(pk__in=about_it))
    page = Paginator(summed_up(found), 50).get_page(request.GET.get("page"))
    return render(request, "rounds/asset_inspections.html", {"asset": asset, "page": page})
