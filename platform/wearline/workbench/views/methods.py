import json

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.lookup import assets_by_tag
from wearline.plant.models import Asset
from wearline.registry import calls
from wearline.registry.catalogue import JsonSchema, MethodInfo
from wearline.registry.host import shared_host
from wearline.registry.process import PluginError
from wearline.sdk import Refusal
from wearline.ui.forms import saving
from wearline.ui.schema_forms import describe
from wearline.workbench import diagnosis, finding
from wearline.workbench.calculations import Worked, save_calculation, work_out, worked_of
from wearline.workbench.forms import MethodForm, SaveForm
from wearline.workbench.from_assets import Taken, take_inputs
from wearline.workbench.models import Calculation


def method_or_404(method_id: str) -> MethodInfo:
    if found := shared_host().catalogue.methods.get(method_id):
        return found
    raise Http404


@needs(Right.VIEW)
def index(request: Request) -> HttpResponse:
    catalogue, question = shared_host().catalogue, request.GET.get("q", "").strip()
    context = {
        "question": question,
        "found": finding.search(catalogue.methods.values(), question),
        "families": finding.families(catalogue),
        "asset": _asset(request),
        "failures": catalogue.failures,
    }
    return render(request, "workbench/index.html", context)


@needs(Right.VIEW)
def method(request: Request, method_id: str) -> HttpResponse:
    """A calculation stores nothing. It is posted only because its tables may be too long for an address."""
    info, asset = method_or_404(method_id), _asset(request)
    described = shared_host("workbench").method_form(method_id)
    example = request.GET.get("example", "")
    taken = _take(asset, info, described.inputs, request.GET.get("from", "")) if asset else None
    if example in described.examples:
        values, taken = described.examples[example], None
    elif (again := request.GET.get("again", "")).isdecimal() and len(again) < 10:
        values, taken = worked_of(Calculation.objects.get_for(request.user, pk=again, method=method_id)).inputs, None
    else:
        values = taken.inputs if taken else {}
    form = MethodForm(request.POST if request.method == "POST" else None, described.inputs, values)
    worked = form.work_out(info) if form.is_bound else _if_complete(info, values)
    context = {
        "method": info,
        "form": form,
        "fields": list(form),
        "examples": list(described.examples),
        "example": example if example in described.examples and not form.is_bound else "",
        "asset": asset,
        "asked_tag": request.GET.get("asset", ""),
        "taken": taken,
        "taken_labels": [label for label, _text in describe(described.inputs, taken.inputs)] if taken else [],
        "worked": worked,
    }
    if worked and request.user.may_somewhere(Right.ENGINEER):
        initial = {"asset": asset or "", "title": info.answers, "inputs": json.dumps(worked.inputs)}
        context["save_form"] = SaveForm(initial=initial)
    return render(request, "workbench/method.html", context)


@needs(Right.ENGINEER)
@require_POST
def save(request: Request, method_id: str) -> HttpResponse:
    info, form = method_or_404(method_id), SaveForm(request.POST)
    if form.is_valid():
        given = form.cleaned_data
        if worked := _if_complete(info, given["inputs"]):
            with saving(request, form) as change:
                calculation = save_calculation(change, given["asset"], given["title"], worked, given["key"])
            if not form.errors:
                return redirect(calculation)
        else:
            form.add_error(None, _("These inputs no longer give a result. Go back and calculate again."))
    return render(request, "ui/form_page.html", {"title": _("Save the calculation"), "form": form})


def _asset(request: Request) -> Asset | None:
    tag = request.GET.get("asset", "").strip()
    return assets_by_tag(request.user, [tag]).get(tag) if tag else None


def _take(asset: Asset, info: MethodInfo, schema: JsonSchema, choice: str) -> Taken:
    if info.id == calls.DIAGNOSIS:
        return diagnosis.take_findings(asset, choice)
    return take_inputs(asset, info, schema, choice)


def _if_complete(info: MethodInfo, inputs: dict[str, object]) -> Worked | None:
    try:
        return work_out(info, inputs) if inputs else None
    except (Refusal, PluginError):
        return None
