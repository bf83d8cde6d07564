from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.assessments.display.sentences import answer_sentence
from wearline.assessments.models import Assessment, Ruling
from wearline.plant.models import Asset
from wearline.ui.forms import saving
from wearline.ui.stale_forms import is_gone
from wearline.work.forms import CancelForm, RulingForm
from wearline.work.rulings import make_ruling, withdraw_ruling


@needs(Right.ENGINEER)
def add(request: Request, pk: int) -> HttpResponse:
    asset = Asset.objects.get_for(request.user, Right.ENGINEER, pk=pk)
    assessment = Assessment.objects.current().filter(asset=asset).first()
    if assessment is None:
        messages.info(request, _("This part has no assessment to rule on."))
        return redirect(asset)
    form = RulingForm(request, assessment)
    if form.is_valid():
        given = form.cleaned_data
        with saving(request, form) as change:
            make_ruling(change, asset, given["kind"], given["until"], given["due_date"], given["seen"])
        if not form.errors:
            return redirect(asset)
    context = {"title": _("Rule on the forecast"), "form": form, "asset": asset, "assessment": assessment}
    return render(request, "work/ruling_form.html", context | {"sentence": answer_sentence(assessment)})


@needs(Right.ENGINEER)
def withdraw(request: Request, pk: int) -> HttpResponse:
    ruling, form = Ruling.objects.get_for(request.user, Right.ENGINEER, pk=pk), CancelForm(request.POST or None)
    if is_gone(request, ruling):
        return redirect(ruling.asset)
    if form.is_valid():
        with saving(request, form) as change:
            withdraw_ruling(change, ruling)
        return redirect(ruling.asset)
    context = {
        "title": _("Withdraw the disposition"),
        "lead": _("The computed status and any alarm come back at once."),
        "submit": _("Withdraw it"),
    }
    return render(request, "ui/form_page.html", context | {"form": form, "asset": ruling.asset})
