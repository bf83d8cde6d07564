"""Random sequences of what people do, on two sites, and the rules that must hold after every one of them."""

import re
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
import time_machine
from django.db import transaction
from django.utils import timezone
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from tests.support import derived
from tests.support.plant import Plant, reimported, when
from wearline.assessments.models import Assessment, RollUp, StoredLife
from wearline.exchange.exports.exporting import EXPORTS, Scope
from wearline.exchange.imports.importing import import_files
from wearline.exchange.imports.undoing import undo_import
from wearline.exchange.models import Import
from wearline.exchange.reports import Refused
from wearline.inspections.models import Reading
from wearline.inspections.readings import ReadingRow, record_readings, void_readings
from wearline.outlook.models import OutlookRow
from wearline.plant.changes.writing import Rejected, changing
from wearline.plant.models import Asset, Change
from wearline.reliability.models import Tally
from wearline.repairs import stock
from wearline.repairs.jobs import Job, void_job
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Repair, Spare
from wearline.work.models import WorkOrder
from wearline.work.orders import close_order

SITES = ("NORTH", "SOUTH")
MODEL = "Liner 40"
NOON = datetime(2026, 10, 1, 12, tzinfo=UTC)

sites = st.sampled_from(SITES)
parts = st.sampled_from(["P1", "P2", "P3", "NEW"])
machines = st.sampled_from(["M1", "M2"])
days_ago = st.sampled_from([0, 1, 30, 200, 450, 800])
walls = st.sampled_from([9.5, 8.2, 7.0, 6.2, 5.1])
serials = st.sampled_from(["", "S-1", "S-2"])
picks = st.integers(0, 50)
taken_back = st.booleans()


class TwoSites(RuleBasedStateMachine):
    """Each site has two machines and three parts, of one model, and a person who has that site alone."""

    def __init__(self):
        super().__init__()
        self.stack, self.plant = ExitStack(), Plant()
        self.folder = Path(self.stack.enter_context(tempfile.TemporaryDirectory()))
        self.clock = self.stack.enter_context(time_machine.travel(NOON, tick=False))
        self.stack.enter_context(transaction.atomic())
        self.stack.callback(transaction.set_rollback, True)

    def teardown(self):
        self.stack.close()

    @initialize()
    def build(self):
        plant, self.clients, self.last_seen = self.plant, {}, {}
        for site in SITES:
            root = plant.asset(site)
            for machine, hours in (("M1", 8000), ("M2", 20_000)):
                plant.asset(f"{site}-{machine}", parent=site, in_service=1000)
                plant.meter(f"{site}-{machine}", {500: hours / 2, 2: hours})
            for part, machine, days_left, clock in (
                ("P1", "M1", 20, ""),
                ("P2", "M1", 2500, "h"),
                ("P3", "M2", -40, ""),
            ):
                plant.worn_part(f"{site}-{part}", days_left, parent=f"{site}-{machine}", model=MODEL, age_by=clock)
            self.clients[site] = plant.client("admin", site)
            with changing(None, Change.Source.COMMAND) as change:
                stock.book(change, stock.save_spare(change, root, MODEL), "receipt", 50)
        self.settle()

    @rule(site=sites, part=parts, back=days_ago, wall=walls, undone=taken_back)
    def import_a_reading(self, site, part, back, wall, undone):
        self.load(site, undone, f"asset,point,date,value\n{site}-{part},wall,{when(back)},{wall}")

    @rule(site=sites, machine=machines, wall=walls, undone=taken_back)
    def import_a_part_and_a_point(self, site, machine, wall, undone):
        self.load(
            site,
            undone,
            f"tag,parent,type,model,in_service\n{site}-NEW,{site}-{machine},wearing-part,{MODEL},{when(900)}",
            f"asset,point,unit,limit,initial\n{site}-NEW,wall,mm,6,10\n{site}-P2,edge,mm,6,10",
            f"asset,point,date,value\n{site}-NEW,wall,{when(3)},{wall}",
        )

    @rule(site=sites, part=parts, machine=machines, back=st.none() | days_ago, undone=taken_back)
    def move_or_correct_a_parent(self, site, part, machine, back, undone):
        if Asset.objects.filter(tag=f"{site}-{part}").exists():
            self.load(site, undone, f"tag,parent,since\n{site}-{part},{site}-{machine},{_cell(back)}")

    @rule(site=sites, asset=parts | machines, back=days_ago, serial=serials, fails=st.booleans(), undone=taken_back)
    def replace(self, site, asset, back, serial, fails, undone):
        row = f"{site}-{asset},{'failure' if fails else 'planned'},{when(back)},{when(back)},replace,{serial}"
        self.load(site, undone, f"asset,kind,start,end,action,serial\n{row}")

    @rule(site=sites, part=parts, limit=st.sampled_from([3, 6, 8.5]), back=st.none() | days_ago, undone=taken_back)
    def change_a_limit(self, site, part, limit, back, undone):
        self.load(site, undone, f"asset,point,unit,limit,since\n{site}-{part},wall,mm,{limit},{_cell(back)}")

    @rule(site=sites, asset=parts | machines, back=st.sampled_from([0, 1]), undone=taken_back)
    def retire(self, site, asset, back, undone):
        if Asset.objects.filter(tag=f"{site}-{asset}").exists():
            self.load(site, undone, f"tag,retired\n{site}-{asset},{when(back)}")

    @rule(site=sites, pick=picks)
    def undo_an_earlier_import(self, site, pick):
        user = self.clients[site].user
        if batch := _picked(Import.objects.filter(by=user, state=Import.State.DONE), pick):
            with self.only_on(site):
                undo_import(batch, user)

    @rule(site=sites, pick=picks, wall=st.none() | walls, undone=taken_back)
    def correct_or_void_a_reading(self, site, pick, wall, undone):
        old = _picked(Reading.objects.live().filter(point__asset__site__tag=site), pick)

        def set_to(value):
            with self.by_hand(site) as change:
                void_readings(change, Reading.objects.live().filter(point=old.point, at=old.at))
                if value is not None:
                    record_readings(change, [ReadingRow(old.point.asset.tag, old.point.name, old.when, value)])

        self.act(lambda: set_to(wall), (lambda: set_to(old.value)) if undone and wall else None)

    @rule(site=sites, pick=picks)
    def void_a_repair(self, site, pick):
        if repair := _picked(Repair.objects.live().filter(asset__site__tag=site), pick):
            with self.by_hand(site) as change:
                void_job(change, repair)

    @rule(site=sites, pick=picks, action=st.sampled_from(["repair", "replace"]), undone=taken_back)
    def close_an_order(self, site, pick, action, undone):
        order = _picked(WorkOrder.objects.open().filter(asset__site__tag=site), pick)

        def close():
            with self.by_hand(site) as change:
                row = RepairRow(order.asset.tag, "planned", timezone.now(), action=action)
                close_order(change, order, Job(row, spares={MODEL: 1}))

        def void():
            with self.by_hand(site) as change:
                void_job(change, Repair.objects.latest("pk"))

        if order:
            self.act(close, void if undone else None)

    @rule()
    def an_empty_plant_gives_the_same_answers_from_the_exports(self):
        answers = [self.plant.as_of(back) for back in (0, 100)]
        with reimported(self.folder):
            assert [_rounded(self.plant.as_of(back)) for back in (0, 100)] == _rounded(answers)

    @rule()
    def what_is_stored_equals_a_rebuild(self):
        stored = [_standing(), _derived()]
        derived.rebuild()
        assert [_standing(), _derived()] == stored

    @invariant()
    def a_part_past_its_limit_is_never_ok(self):
        for one in Assessment.objects.current().select_related("asset"):
            point = one.asset.points.filter(name="wall").first()
            latest = point and point.readings.live().order_by("at").last()
            if latest and latest.value <= point.limit:
                renewals = Repair.objects.live().filter(action="replace", start__gte=latest.at)
                if not renewals.filter(asset__in=[one.asset, *one.asset.site.children.all()]).exists():
                    assert one.status == "at-limit"
                    assert one.asset.orders.open().exists()

    def load(self, site, undone, *sheets):
        user, paths = self.clients[site].user, [self.folder / f"sheet-{number}.csv" for number in range(len(sheets))]
        for path, sheet in zip(paths, sheets, strict=True):
            path.write_text(sheet + "\n")

        def store():
            with self.only_on(site):
                import_files(paths, user)

        def undo():
            with self.only_on(site):
                undo_import(Import.objects.latest("pk"), user)

        self.act(store, undo if undone else None)

    def act(self, action, undo):
        """An action that is refused, or followed by its undo, leaves everything as it was."""
        before = _standing()
        with suppress(Refused, Rejected):
            action()
            if undo is None:
                return
            undo()
        assert _standing() == before

    @contextmanager
    def by_hand(self, site):
        with self.only_on(site), changing(self.clients[site].user, Change.Source.FORM) as change:
            yield change

    @contextmanager
    def only_on(self, site):
        (other,) = set(SITES) - {site}
        before = self.last_seen.get(other) or (_standing(other), self.seen_from(other))
        self.last_seen = {other: before}
        yield
        self.settle()
        assert (_standing(other), self.seen_from(other)) == before
        assert site not in str(before[1])

    def seen_from(self, site):
        client = self.clients[site]
        exports = [list(map(list, listing(Scope(client.user))[1])) for listing in EXPORTS.values()]
        return exports, re.findall(r"(?:NORTH|SOUTH)[-\w]*", client.get("/").text)

    def settle(self):
        self.clock.shift(timedelta(milliseconds=1))
        derived.drain()


def _cell(back):
    return "" if back is None else when(back)


def _picked(rows, pick):
    rows = list(rows.order_by("-pk"))
    return rows[pick % len(rows)] if rows else None


def _standing(site=None):
    """Statuses, ages, dates, open orders and stock."""
    here = Asset.objects.filter(site__tag__in=[site] if site else SITES)
    told = ("asset__tag", "status", "age", "due_date", "p50_date", "next_inspection", "reason")
    return _rounded(
        {
            "assets": sorted(here.values_list("tag", "parent__tag", "retired"), key=str),
            "parts": sorted(Assessment.objects.current().filter(asset__in=here).values_list(*told)),
            "orders": sorted(WorkOrder.objects.open().filter(asset__in=here).values_list("asset__tag", "priority")),
            "stock": sorted(Spare.objects.filter(site__in=here).values_list("site__tag", "on_hand", "falling_due")),
        }
    )


def _derived():
    return [
        list(StoredLife.objects.order_by("pk").values_list("pk", "start", "end", "ended", "serial")),
        list(RollUp.objects.order_by("pk").values_list("pk", *RollUp.COUNTS, "due_date", "next_inspection")),
        list(OutlookRow.objects.order_by("pk").values_list("pk", "kind", "model")),
        sorted(Tally.objects.filter(name__contains="failure").values_list("place", "kind", "month", "name", "value")),
    ]


def _rounded(value):
    """The clock moves on by a millisecond with each action."""
    if isinstance(value, dict):
        return {key: _rounded(one) for key, one in value.items()}
    if isinstance(value, list | tuple):
        return [_rounded(one) for one in value]
    return _Near(value) if isinstance(value, float) else value


class _Near(float):
    __hash__ = None

    def __eq__(self, other):
        return isinstance(other, float) and abs(self - other) <= 1e-4 + 1e-6 * abs(self)

    def __ne__(self, other):
        return not self == other


@pytest.mark.parametrize(("sequences", "steps"), [(2, 8), pytest.param(8, 20, marks=pytest.mark.slow)])
def test_the_rules_hold_after_any_sequence(db, sequences, steps):
    # Shrinking would replay a failing sequence hundreds of times; twenty steps can be read as they are.
    search = {"max_examples": sequences, "stateful_step_count": steps, "phases": [Phase.generate]}
    run_state_machine_as_test(TwoSites, settings=settings(**search, suppress_health_check=list(HealthCheck)))
