"""Showing and editing block diagrams and fault trees."""

from datetime import timedelta
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.core import plant_time
from wearline.plant.models import Asset, Change
from wearline.reliability.diagrams import editing, forms
from wearline.reliability.diagrams.drawing import draw
from wearline.reliability.diagrams.solving import solve
from wearline.reliability.diagrams.structure import Branch, load
from wearline.reliability.models import Diagram, Node
from wearline.ui.forms import saving
from wearline.ui.stale_forms import is_guarded

_CONTROLS = (forms.Revise, forms.AddAssets, forms.AddGroup, forms.AddEvent, forms.MoveEarlier, forms.Remove)


@needs(Right.ENGINEER)
def add(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    form = forms.NewDiagram(request.POST or None)
    if form.is_valid():
        with saving(request, form) as change:
            return redirect("diagram-edit", editing.create(change, asset, **form.cleaned_data).pk)
    context = {"title": _("New diagram"), "form": form, "asset": asset, "submit": _("Start drawing")}
    return render(request, "ui/form_page.html", context | {"cancel": reverse("asset-reliability", args=[pk])})


@needs(Right.VIEW)
def show(request: Request, pk: int) -> HttpResponse:
    diagram = Diagram.objects.get_for(request.user, pk=pk)
    horizon = forms.Horizon({"days": request.GET.get("days", forms.USUAL_DAYS)})
    days = horizon.cleaned_data["days"] if horizon.is_valid() else forms.USUAL_DAYS
    return render(request, "reliability/diagram.html", _drawn(diagram, load(diagram), days) | {"horizon": horizon})


@needs(Right.ENGINEER)
def edit(request: Request, pk: int) -> HttpResponse:
    diagram = Diagram.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    top, action = load(diagram), request.POST.get("action")
    chosen = next((one for one in top if str(one.node.pk) == request.GET.get("box", str(top.node.pk))), None)
    if chosen is None:
        messages.warning(request, _("That box is no longer in the diagram."))
        return redirect("diagram-edit", pk)
    controls = {
        str(control.prefix): control(request.POST if control.prefix == action else None, diagram, top, chosen)
        for control in _CONTROLS
    }
    sent = controls.get(action or "")
    if sent and sent.is_valid():
        # A box's fields are merged. What moves boxes about needs the very diagram that was shown.
        is_current = is_guarded(request) or request.POST.get("version") == str(diagram.version)
        version = diagram.version if is_current else -1
        with saving(request, sent) as change:
            if (following := _apply(change, sent, version)) is None:
                return redirect("asset-reliability", diagram.asset_id)
            return redirect(f"{reverse('diagram-edit', args=[pk])}?box={following.pk}")
    context = {"chosen": chosen, "controls": controls, "action": action, "outline": list(top)}
    return render(request, "reliability/diagram_edit.html", _drawn(diagram, top, forms.USUAL_DAYS) | context)


def _apply(change: Change, control: forms.Control, version: int) -> Node | None:
    """Gives the box to choose next; None if the diagram is gone."""
    node, given = control.chosen.node, control.cleaned_data
    target = (change, control.diagram, version, node)
    match control:
        case forms.AddAssets():
            editing.add_assets(*target, given["assets"])
        case forms.AddGroup():
            return editing.add_node(*target, **given)
        case forms.AddEvent():
            editing.add_node(*target, **given)
        case forms.Revise():
            editing.revise(*target, **given)
        case forms.MoveEarlier():
            editing.move_earlier(*target)
        case forms.Remove():
            editing.remove(*target)
            return node.parent
    return node


def _drawn(diagram: Diagram, top: Branch, days: int) -> dict[str, Any]:
    solution, drawing = solve(diagram, top, days), draw(diagram, top)
    weakest = solution.weakest
    boxes = [
        (shape, solution.chance_at(shape.branch), weakest in solution.by_node.get(shape.branch.node.pk, ()))
        for shape in drawing.boxes
    ]
    return {
        "asset": diagram.asset,
        "diagram": diagram,
        "is_tree": diagram.kind == Diagram.Kind.TREE,
        "solution": solution,
        "drawing": drawing,
        "boxes": boxes,
        "days": days,
        "until": plant_time.today() + timedelta(days=days),
    }
