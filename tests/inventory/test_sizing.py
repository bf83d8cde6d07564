from scipy import stats

from tests.support.derived import drain
from tests.support.plant import when
from tests.work.test_taking_back import void_todays_reading
from wearline.inventory.sizing import size_stock
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.repairs import stock
from wearline.repairs.jobs import Job, log_job
from wearline.repairs.log import RepairRow
from wearline.repairs.models import Spare


def sized(site, days, confidence=0.95):
    with changing(None, Change.Source.FORM) as change:
        stock.save_spare(change, site, "X", days, confidence=confidence)
    size_stock()
    return Spare.objects.get()


def test_too_few_replacements_give_no_figure_but_still_count_what_falls_due(plant):
    site = plant.asset("S")
    plant.worn_part("P", days_left=15, parent="S", model="X")
    plant.assess_stale()
    spare = sized(site, 30)
    assert (spare.needed, spare.shortfall) == (None, 1)
    assert "the log holds 0" in spare.working[-1]


def test_a_consumable_is_stocked_to_the_poisson_quantile_of_its_use(plant):
    site = plant.asset("S")
    sized(site, 30)
    with changing(None, Change.Source.FORM) as change:
        for back in range(30, 301, 30):
            log_job(change, site, Job(RepairRow("S", "failure", when(back), when(back)), {"X": 4}))
    for confidence in (0.8, 0.99):
        assert sized(site, 30, confidence).needed == stats.poisson.ppf(confidence, 40 * 30 / 300)


def test_the_need_follows_the_ages_of_the_parts_in_service(plant):
    """Six parts that last about 100 days are all 60 days old: none goes within 5 days, and all go within 70."""
    site = plant.asset("S")
    for number in range(6):
        plant.part(f"P{number}", parent="S", model="X", in_service=260)
        for back in (154 + 2 * number, 60):
            plant.repair(f"P{number}", back, back, action="replace")
    assert sized(site, 5).needed == 0
    assert sized(site, 70).needed == stats.poisson.ppf(0.95, 6)


def test_the_need_follows_a_reading_and_its_void_without_waiting_for_the_hour(plant):
    site = plant.asset("S")
    plant.worn_part("P", days_left=5000, parent="S", model="X")
    plant.assess_stale()
    falling_due = [sized(site, 30).falling_due]
    for step in (lambda: plant.read("P", {0: 0.61}), lambda: void_todays_reading(plant)):
        step()
        drain()
        falling_due.append(Spare.objects.get().falling_due)
    assert falling_due == [0, 1, 0]
