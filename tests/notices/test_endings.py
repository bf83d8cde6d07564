"""A notice that no longer holds says so, and mail tells only what holds as it goes."""

import pytest
from django.urls import reverse

from tests.notices.test_mail import inbox, night, reader
from tests.support.processes import free_port
from tests.work.test_taking_back import void_todays_reading
from wearline.accounts.models import User
from wearline.notices import tasks
from wearline.notices.events import unread_count
from wearline.notices.models import Mail, Notice
from wearline.work.models import WorkOrder

__all__ = ["inbox"]


def queue_while_the_server_is_down(settings):
    port, settings.EMAIL_PORT = settings.EMAIL_PORT, free_port()
    tasks.send_mail()
    settings.EMAIL_PORT = port
    assert Mail.objects.filter(is_sent=False).exists()


def test_a_corrected_slips_notice_says_so_and_is_no_longer_new(plant):
    plant.worn_part("P", 200)
    client = plant.client("engineer")
    plant.assess_stale()
    plant.read("P", {0: 0.61})
    plant.assess_stale()
    assert unread_count(client.user) == 1
    void_todays_reading(plant)
    page = client.get(reverse("notices")).text
    assert (unread_count(client.user), "Corrected. The status became “Plan”." in page, "<b>New" in page) == (
        0,
        True,
        False,
    )


@pytest.mark.parametrize("mail_is", ["not yet queued", "queued", "sent"])
def test_surveys_typed_in_turn_leave_no_alarm_standing(plant, inbox, settings, mail_is):
    plant.part("P", in_service=3700)
    reader(plant)
    plant.read("P", {3700: 10.0, 1850: 7.9})
    assert plant.assessed("P").status == "urgent"
    if mail_is == "queued":
        queue_while_the_server_is_down(settings)
    elif mail_is == "sent":
        tasks.send_mail()
    latecomer = reader(plant, role="engineer")
    plant.read("P", {0: 7.8})
    assert plant.assessed("P").status == "ok"
    for days in (0.01, 0.02):
        night(days)
    told = [mail for mail in inbox if "week ahead" not in mail["Subject"]]
    subjects = ["Wearline: P needs attention", "Wearline: All clear for P"] if mail_is == "sent" else []
    assert [mail["Subject"] for mail in told] == subjects
    assert latecomer.user.email not in [mail["To"] for mail in told]
    assert not WorkOrder.objects.open().exists()


def test_an_alarm_that_only_lessens_is_not_called_all_clear(plant, inbox):
    plant.worn_part("P", 200)
    reader(plant)
    plant.read("P", {0: 0.61})
    plant.assess_stale()
    tasks.send_mail()
    void_todays_reading(plant)
    tasks.send_mail()
    assert inbox[-1]["Subject"] == "Wearline: An alarm on P no longer holds"
    assert "Corrected. The status became “Plan”." in inbox[-1].get_content()


@pytest.mark.parametrize("what", ["removed", "taken off the site", "mail turned off", "removed, queued by 0.1.0"])
def test_queued_mail_goes_only_to_those_who_may_still_read_it(plant, inbox, settings, what):
    site, other = plant.asset("A"), plant.asset("B")
    plant.worn_part("P", -30, parent="A")
    leaver, stayer = reader(plant, "A"), reader(plant, "A", role="engineer")
    plant.assess_stale()
    queue_while_the_server_is_down(settings)
    if what.endswith("0.1.0"):
        Mail.objects.update(user=None, kind="", notice_ids=[])
    if what.startswith("removed"):
        User.objects.filter(pk=leaver.user.pk).update(is_active=False)
    elif what == "taken off the site":
        leaver.user.grants.update(site=other)
    else:
        leaver.post("/notifications/choices/", {"sites": [site.pk]})
    night(0.01)
    assert [mail["To"] for mail in inbox.about("P needs attention")] == [stayer.user.email]


def test_a_reminder_ends_with_its_reading_and_stands_again_if_that_is_voided(plant):
    plant.part("P", in_service=1000, longest_interval_days=10)
    plant.read("P", {900: 10.0, 500: 9.9, 30: 9.8})
    night(0)
    plant.read("P", {0: 9.79})
    plant.assess_stale()
    assert Notice.objects.get().ending == "done"
    void_todays_reading(plant)
    night(0)
    assert Notice.objects.get().ending == ""


def test_a_notice_that_still_holds_no_longer_quotes_the_slip(plant):
    plant.worn_part("P", 200)
    for value in (0.61, 5.91):
        plant.read("P", {0: value})
        plant.assess_stale()
    notice = Notice.objects.get(status="at-limit")
    assert (notice.ending, "5.91" in str(notice.text)) == ("", True)
