from django.http import HttpResponse
from django.shortcuts import redirect, render

from wearline.accounts.access import Request, needs
from wearline.repairs.codes import KEEPERS, code_lists, set_code
from wearline.repairs.forms import CodeForm
from wearline.repairs.models import Code
from wearline.ui.forms import saving


@needs(*KEEPERS)
def codes(request: Request) -> HttpResponse:
    form = CodeForm(request.POST or None)
    if form.is_valid():
        with saving(request, form) as change:
            set_code(change, **form.cleaned_data, is_offered="take_off" not in request.POST)
        if not form.errors:
            return redirect("codes")
    lists = [
        {
            "kind": Code.Kind(kind),
            "offered": [name for name, is_offered in names.items() if is_offered],
            "taken_off": [name for name, is_offered in names.items() if not is_offered],
        }
        for kind, names in code_lists().items()
    ]
    can_edit = any(request.user.may(right, None) for right in KEEPERS)
    return render(request, "repairs/codes.html", {"form": form, "lists": lists, "can_edit": can_edit})
