from django.http import Http404, HttpResponse
from django.shortcuts import render

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.registry.host import shared_host
from wearline.workbench import finding
from wearline.workbench.notes import items_in, read_notes
from wearline.workbench.views.methods import method_or_404


@needs(Right.VIEW)
def index(request: Request) -> HttpResponse:
    catalogue = shared_host().catalogue
    types = sorted(catalogue.types.values(), key=lambda one: one.name)
    return render(request, "workbench/reference.html", {"types": types, "families": finding.families(catalogue)})


@needs(Right.VIEW)
def method(request: Request, method_id: str) -> HttpResponse:
    info = method_or_404(method_id)
    form = shared_host("workbench").method_form(method_id)
    outputs = form.outputs | {"required": ()}
    context = {"method": info, "notes": read_notes(info.notes), "inputs": items_in(form.inputs)}
    return render(request, "workbench/method_reference.html", context | {"outputs": items_in(outputs)})


@needs(Right.VIEW)
def part_type(request: Request, type_id: str) -> HttpResponse:
    catalogue = shared_host().catalogue
    if (info := catalogue.types.get(type_id)) is None:
        raise Http404
    context = {
        "type": info,
        "notes": read_notes(info.notes),
        "parameters": items_in(info.schema),
        "points": [(info.point_labels[one.name], one) for one in info.points],
        "entries": [(kind, items_in(kind.schema)) for kind in info.entry_kinds.values()],
        "methods": [one for one in catalogue.methods.values() if one.id in info.notes],
    }
    return render(request, "workbench/type_reference.html", context)
