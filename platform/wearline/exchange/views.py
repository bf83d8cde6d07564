import uuid
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from wearline.accounts.access import Request, needs
from wearline.accounts.rights import Right
from wearline.exchange.exports.blanks import TEMPLATES
from wearline.exchange.exports.downloads import LISTS, table_response
from wearline.exchange.exports.exporting import Scope
from wearline.exchange.files import size_limits
from wearline.exchange.forms import KIND_NAMES, PreviewForm, UploadForm
from wearline.exchange.imports import uploads
from wearline.exchange.imports.progress import percent_done
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Import
from wearline.exchange.undo.wording import undoing_told
from wearline.plant.changes.writing import Rejected
from wearline.plant.models import Asset

_IMPORTERS = (Right.ENGINEER, Right.PLAN)
"""Each kind of sheet needs one of them, which its writer checks."""
_SHOWN_CAUSES = 50
_NOTES = {"problems": "problem", "skipped": "skipped", "overwrites": "replaced", "warnings": "warning"}


@needs(Right.VIEW)
def home(request: Request) -> HttpResponse:
    may_import = any(map(request.user.may_somewhere, _IMPORTERS))
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_bound and not may_import:
        raise PermissionDenied
    if form.is_valid():
        token = form.cleaned_data["token"] or uuid.uuid4()
        return redirect(uploads.receive(request.user, token, form.cleaned_data["sheets"]))
    imports = Import.objects.for_user(request.user).select_related("by").defer("report", "choices")
    other_lists = {
        "assessments": _("Life left, part by part"),
        "rounds": _("Rounds"),
        "conclusions": _("Remaining-life reports"),
    }
    context = {
        "form": form if may_import else None,
        "page": Paginator(imports, 10).get_page(request.GET.get("page")),
        "kinds": KIND_NAMES,
        "lists": {**KIND_NAMES, **other_lists},
        "most_megabytes": size_limits.MAX_BYTES // size_limits.MEGABYTE,
        "most_rows": f"{size_limits.MAX_ROWS:,}",
    }
    return render(request, "exchange/home.html", context)


@needs(*_IMPORTERS)
def one_import(request: Request, pk: int) -> HttpResponse:
    batch = _get(request, pk)
    if batch.state in Import.OWED:
        return render(request, "exchange/running.html", {"batch": batch, "percent": percent_done(batch)})
    if request.htmx:
        return HttpResponseClientRefresh()
    if batch.state != Import.State.CHECKED:
        return redirect(batch) if request.method == "POST" else _done(request, batch)
    form = PreviewForm(batch, request.POST if request.method == "POST" else None)
    if form.is_valid():
        # What is stored is what was previewed, so a changed choice is checked first.
        store = "store" in request.POST and batch.report["is_sound"] and form.is_as_previewed()
        uploads.submit(batch, form.before if store else form.choices(), store=store)
        if "store" in request.POST and not store:
            messages.warning(request, _("Nothing was imported yet: your choices were checked again first."))
        return redirect(batch)
    return render(request, "exchange/preview.html", {"form": form, **_outcome(batch)})


@needs(*_IMPORTERS)
@require_POST
def discard(request: Request, pk: int) -> HttpResponse:
    uploads.discard(_get(request, pk))
    return redirect("exchange")


@needs(*_IMPORTERS)
@require_POST
def undo(request: Request, pk: int) -> HttpResponse:
    batch = _get(request, pk)
    try:
        undo_import(batch, request.user)
    except Rejected as rejected:
        messages.error(request, _("Nothing was undone, as the earlier values no longer fit: %s") % rejected)
    return redirect(batch)


@needs(*_IMPORTERS)
def notes(request: Request, pk: int) -> HttpResponseBase:
    report = _get(request, pk).report
    groups = {label: report.get(name, {}) for name, label in _NOTES.items()}
    rows = ([name, *(cell or None for cell in row)] for name, group in groups.items() for row in group.get("rows", ()))
    return table_response(request, "import-notes", ["note", "file", "sheet", "row", "column", "value", "message"], rows)


@needs(*_IMPORTERS)
def bad_rows(request: Request, pk: int, sheet: int) -> HttpResponseBase:
    sheets = _get(request, pk).report.get("sheets", [])
    if sheet >= len(sheets) or not (rows := sheets[sheet].get("bad_rows")):
        raise Http404
    return table_response(request, "bad-rows", rows[0], rows[1:])


@needs(Right.VIEW)
def download(request: Request, kind: str) -> HttpResponseBase:
    within = request.GET.get("within", "")
    if kind not in LISTS or (within and not (within.isdecimal() and len(within) < 19)):
        raise Http404
    top = Asset.objects.get_for(request.user, pk=within) if within else None
    return table_response(request, kind, *LISTS[kind](Scope(request.user, top)))


@needs(Right.VIEW)
def template(request: Request, kind: str) -> HttpResponseBase:
    if kind not in TEMPLATES:
        raise Http404
    return table_response(request, f"{kind}-template", TEMPLATES[kind], [])


def _get(request: Request, pk: int) -> Import:
    return get_object_or_404(Import.objects.for_user(request.user), pk=pk)


def _done(request: Request, batch: Import) -> HttpResponse:
    return render(request, "exchange/done.html", _outcome(batch) | undoing_told(batch, request.user))


def _outcome(batch: Import) -> dict[str, Any]:
    report = batch.report
    counts = [count | {"label": KIND_NAMES[count["kind"]]} for count in report["counts"]]
    notes = {name: _shown(report.get(name, {})) for name in _NOTES}
    sheets = report["sheets"]
    return {
        "batch": batch,
        "counts": counts,
        "total": sum(count["added"] + count["superseded"] for count in counts),
        "is_asking": any(not question["answer"] for question in report["questions"]),
        "offers_parts": bool(report["missing"] or report.get("missing_assets")) and not batch.choices.get("new_parts"),
        "needs_mapping": any(not sheet["is_understood"] for sheet in report["sheets"]),
        "needs_codes": any(one["is_open"] and one["words"] for sheet in sheets for one in sheet.get("found_codes", ()))
        and not report["is_sound"],
        "bad_sheets": [(number, sheet["name"]) for number, sheet in enumerate(sheets) if sheet.get("bad_rows")],
        **notes,
    }


def _shown(notes: dict[str, Any]) -> dict[str, Any]:
    """A report of version 0.1 has its notes only in one list."""
    causes = notes.get("causes") or [{"rows": [row]} for row in notes.get("rows", ())]
    return {"count": notes.get("count"), "causes": causes[:_SHOWN_CAUSES], "has_more": len(causes) > _SHOWN_CAUSES}
