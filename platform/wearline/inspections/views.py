from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.inspections.forms import PointChangeForm, PointForm
from wearline.inspections.models import Point, Reading
from wearline.inspections.points import PointRow, drop_point, points_of, save_points
from wearline.plant.models import Asset
from wearline.ui.forms import saving
from wearline.ui.stale_forms import edits_of


@needs(Right.ENGINEER)
def add_point(request: Request, pk: int) -> HttpResponse:
    asset, form = Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk), PointForm(request.POST or None)
    if form.is_valid():
        taken = points_of([pk]).get((pk, form.cleaned_data["point"].casefold()))
        if taken and not taken.is_suggested:
            form.add_error("point", _("This part already has a point of that name."))
        else:
            with saving(request, form) as change:
                save_points(change, [_row(asset, form)])
        if not form.errors:
            return redirect(asset)
    return render(request, "ui/form_page.html", {"title": _("Add a point"), "form": form, "asset": asset})


@needs(Right.ENGINEER)
def edit_point(request: Request, pk: int) -> HttpResponse:
    point = Point.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    form = PointChangeForm(request.POST or None, initial=vars(point) | {"point": point.name, "as_new": point.initial})
    form.fields["point"].disabled = True
    if point.is_suggested:
        del form.fields["unit_was_wrong"]
    form.history = edits_of(point.asset_id, subject=point.name)
    if form.is_valid():
        with saving(request, form) as change:
            if "drop" in request.POST:
                drop_point(
                    change,
                    point,
                    dropped={"drop": True, "restore": False}.get(request.POST["drop"], not point.is_dropped),
                )
            else:
                save_points(change, [_row(point.asset, form)])
        if not form.errors:
            return redirect(point.asset)
    context = {"title": _("Edit a point"), "form": form, "asset": point.asset, "point": point}
    return render(request, "inspections/point_form.html", context)


@needs(Right.VIEW)
def readings(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, pk=pk)
    points = list(asset.points.all())
    found = Reading.objects.filter(point__in=points).select_related("point", "change__by", "voided__by")
    page = Paginator(found.order_by("-at", "point_id", "piece", "-pk"), 100).get_page(request.GET.get("page"))
    context = {"asset": asset, "page": page, "dropped": [point for point in points if point.is_dropped]}
    return render(request, "inspections/readings.html", context)


def _row(asset: Asset, form: PointForm) -> PointRow:
    given = form.cleaned_data | {"initial": form.cleaned_data["as_new"]}
    edited = {"initial" if name == "as_new" else name for name in form.changed_data}.intersection(Point.LIMITS)
    # What was left as it is today need not have held on an earlier day.
    named = edited if given.get("since") and edited else Point.LIMITS
    values, corrects_unit = {name: given[name] for name in named}, given.get("unit_was_wrong", False)
    return PointRow(asset.tag, given["point"], given["unit"], values, given.get("since"), corrects_unit)
