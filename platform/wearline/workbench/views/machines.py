from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.plant.changes.writing import Rejected, changing
from wearline.plant.models import Asset, Change
from wearline.registry.host import shared_host
from wearline.workbench import machines
from wearline.workbench.machine_forms import MachineForm, PartsForm
from wearline.workbench.models import Origin

MOST_PARENTS = 500


@needs(Right.ENGINEER)
def index(request: Request) -> HttpResponse:
    return render(request, "workbench/templates.html", {"templates": shared_host().catalogue.templates.values()})


@needs(Right.ENGINEER)
def create(request: Request, template_id: str) -> HttpResponse:
    if (template := shared_host().catalogue.templates.get(template_id)) is None:
        raise Http404
    slots = machines.slots_of(template)
    parents = list(
        Asset.objects.for_user(request.user, Right.ENGINEER).filter(type="").order_by("path", "tag")[:MOST_PARENTS]
    )
    sites = [one.tag for one in parents if one.parent_id is None]
    initial = {"name": template.name, "parent": request.GET.get("parent") or (sites[0] if len(sites) == 1 else "")}
    form = MachineForm(request.POST or None, slots, machines.unread_meters(slots), initial=initial)
    if form.is_bound and not form.has_faults:
        try:
            with changing(request.user, Change.Source.FORM) as change:
                parts = [part.filled() for part in form.chosen]
                machine = machines.create_machine(change, template, form.row(), parts, form.meters())
        except Rejected as rejected:
            form.show_faults(rejected.faults)
        else:
            messages.success(request, _("%(tag)s is made, with its parts and its round.") % {"tag": machine.tag})
            is_lacking = any(_lacking(machine)) or machine.in_service is None
            return redirect("machine-data", machine.pk) if is_lacking else redirect(machine)
    return render(request, "workbench/machine.html", {"template": template, "form": form, "parents": parents})


@needs(Right.ENGINEER)
def complete(request: Request, pk: int) -> HttpResponse:
    machine = Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    slots, meters = _lacking(machine)
    if request.method == "POST":
        # Somebody may have filled in a part since this page was drawn, or emptied one that it did not show.
        slots = [slot for slot in _made(machine) if f"part-{slot.part.suffix}-shown" in request.POST]
    form = PartsForm(request.POST or None, slots, meters, is_dated=machine.in_service is not None)
    if form.is_bound and not form.has_faults:
        try:
            with changing(request.user, Change.Source.FORM) as change:
                parts, since = [part.filled() for part in form.chosen], form.cleaned_data.get("in_service")
                machines.complete_machine(change, machine, parts, form.meters(), since)
        except Rejected as rejected:
            form.show_faults(rejected.faults)
        else:
            return redirect(machine)
    return render(request, "workbench/machine_data.html", {"asset": machine, "form": form})


def _made(machine: Asset) -> list[machines.Slot]:
    return machines.made_slots(Origin.objects.filter(machine=machine, asset__site=machine.site_id))


def _lacking(machine: Asset) -> tuple[list[machines.Slot], list[str]]:
    slots = _made(machine)
    lacking = sorted((slot for slot in slots if slot.missing() or slot.typical), key=lambda slot: not slot.missing())
    return lacking, machines.unread_meters(slots, machine)
