"""Lists as files to download."""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from itertools import starmap

from django.http import FileResponse, HttpRequest
from django.utils import timezone

from wearline.assessments.models import Assessment
from wearline.conclusions.models import Conclusion
from wearline.exchange.exports.exporting import EXPORTS, Listing, Scope
from wearline.exchange.exports.maintenance import order_cells, spare_cells
from wearline.exchange.exports.spreadsheets import write_csv, write_xlsx
from wearline.repairs.models import Spare
from wearline.rounds.models import Round
from wearline.rounds.progress import Progress, progress_of
from wearline.rounds.typable import in_service
from wearline.work.models import WorkOrder

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def table_response(
    request: HttpRequest, name: str, headings: Sequence[object], rows: Iterable[Sequence[object]]
) -> FileResponse:
    """CSV, or xlsx for `?format=xlsx`. Cells may be text, numbers, dates, booleans or None."""
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    if request.GET.get("format") == "xlsx":
        write_xlsx(file, name, headings, rows)
        ending, content_type = "xlsx", _XLSX
    else:
        write_csv(file, headings, rows, "utf-8-sig")  # Without the mark, Excel reads it in a code page.
        ending, content_type = "csv", "text/csv; charset=utf-8"
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{name}.{ending}", content_type=content_type)


def assessments(scope: Scope) -> Listing:
    found = scope.narrow(Assessment.objects.current().worst_first(), "asset__").select_related("asset")
    ages = ("age", "planning_life", "residual_life_p10", "residual_life_p50", "residual_life_p90")
    headings = ["asset", "name", "type", "status", "basis", "age_unit", *ages]
    headings += ["due_date", "no_trend", "next_inspection", "governing", "warnings"]
    now = timezone.now()

    def cells(one: Assessment) -> list[object]:
        public = one.as_json(now)
        public |= {name: public[name] and float(f"{public[name]:.6g}") for name in ages}
        public |= {name: public[name] and date.fromisoformat(public[name]) for name in ("due_date", "next_inspection")}
        public |= {"name": one.asset.name, "warnings": " ".join(public["warnings"])}
        return [public[name] for name in headings]

    return headings, map(cells, found.defer("answer_json").iterator())


def orders(scope: Scope) -> Listing:
    """The list's own columns, then the others that an import takes."""
    rest = ["kind", "start", "end", "cost", "action", "failure_mode", "cause", "remedy"]

    def cells(order: WorkOrder, imported: dict[str, object]) -> list[object]:
        what = (imported["number"], order.asset.tag, order.title, order.status, order.priority, order.origin)
        when = (order.reported, order.due_date, order.shutdown and order.shutdown.name)
        work = (order.assignee or order.crew or None, order.labour_hours, order.details)
        return [*what, *when, order.closing_day, *work, *map(imported.get, rest)]

    headings = ["order", "asset", "title", "status", "priority", "origin", "raised", "due_date", "shutdown", "closed"]
    return [*headings, "assignee", "labour_hours", "details", *rest], starmap(cells, order_cells(scope))


def spares(scope: Scope) -> Listing:
    names = ["site", "model", "on_hand", "needed", "falling_due", "lead_time_days", "unit_cost", "confidence"]
    names += [name for name in Spare.DETAILS if name not in names]
    return names, ([cells[name] for name in names] for cells in spare_cells(scope))


def conclusions(scope: Scope) -> Listing:
    def cells(one: Conclusion) -> list[object]:
        return [one.number, one.asset.tag, one.result, one.state[0], one.issued_on, one.valid_until, one.signed_by]

    found = scope.narrow(Conclusion.objects.brief(), "asset__").order_by("pk")
    headings = ["conclusion", "asset", "result", "standing", "issued", "valid_until", "signed_by"]
    return headings, map(cells, found.iterator())


def rounds(scope: Scope) -> Listing:
    def cells(one: Progress) -> list[object]:
        what = (one.round.name, one.round.asset.tag, one.round.every_days)
        return [*what, one.due, one.stops, one.answered, one.skipped]

    found = scope.narrow(Round.objects.all(), "asset__").filter(in_service("asset__"), is_withdrawn=False)
    return ["round", "asset", "every_days", "due_date", "stops", "answered", "skipped"], map(cells, progress_of(found))


LISTS: dict[str, Callable[[Scope], Listing]] = EXPORTS | {
    "assessments": assessments,
    "orders": orders,
    "spares": spares,
    "rounds": rounds,
    "conclusions": conclusions,
}
