from datetime import timedelta
from email import message_from_bytes, policy

import pytest
import time_machine
from aiosmtpd.controller import Controller
from django.utils import timezone

from tests.support.processes import free_port
from wearline.assessments.engine import whole_plant
from wearline.assessments.models import Assessment
from wearline.notices import tasks, upgrades
from wearline.notices.models import Notice, Receipt, SeenStatus
from wearline.plant.models import Asset


class Inbox(list):
    async def handle_DATA(self, server, session, envelope):
        self.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def about(self, words):
        return [mail for mail in self if words in mail["Subject"]]


@pytest.fixture
def inbox(settings):
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    server = Controller(Inbox(), "127.0.0.1", settings.EMAIL_PORT, ready_timeout=30)
    server.start()
    yield server.handler
    server.stop()


def reader(plant, *sites, role="manager"):
    client = plant.client(role, *sites)
    client.user.email = f"{client.user.username}@plant.example"
    client.user.save()
    return client


def night(days):
    with time_machine.travel(timezone.now() + timedelta(days=days)):
        list(whole_plant.reassess_now())
        tasks.look_around()
        tasks.send_mail()


def test_a_part_that_gets_worse_is_told_once_to_those_who_follow_its_site(plant, inbox):
    plant.asset("A")
    other = plant.asset("B")
    plant.worn_part("P", 5000, parent="A", name="<b>Liner</b> & co")
    follower, outsider, muter = reader(plant, "A"), reader(plant, "B"), reader(plant, role="engineer")
    muter.post("/notifications/choices/", {"sites": [other.pk], "by_mail": "on"})
    plant.assess_stale()
    plant.read("P", {0: 5.0})
    for days in range(3):
        night(days)
    (mail,) = inbox.about("needs attention")
    assert (mail["To"], mail.get_content_type()) == (follower.user.email, "text/plain")
    assert "P <b>Liner</b> & co [at-limit]" in mail.get_content()
    assert ["Liner" in client.get("/notifications/").text for client in (follower, outsider, muter)] == [
        True,
        False,
        False,
    ]


def test_an_overdue_inspection_is_told_once_and_again_only_after_the_next_is_missed(plant):
    plant.worn_part("P", 5000, longest_interval_days=10)
    for days in (0, 12, 13):
        night(days)
    assert Notice.objects.count() == 1
    plant.read("P", {0: 9.33})
    night(13)
    assert Notice.objects.count() == 2


def test_the_digest_comes_once_a_week(plant, inbox):
    with time_machine.travel("2027-01-04 12:00"):
        plant.worn_part("P", 20)
        reader(plant)
        for days in (0, 1, 6, 7):
            night(days)
    assert ["Urgent: 1" in mail.get_content() for mail in inbox.about("week ahead")] == [True, True]


def test_mail_waits_for_a_server_that_is_down(plant, inbox, settings):
    plant.worn_part("P", -30)
    reader(plant)
    port, settings.EMAIL_PORT = settings.EMAIL_PORT, free_port()
    night(0)
    settings.EMAIL_PORT = port
    assert inbox == []
    night(0.01)
    assert len(inbox.about("needs attention")) == 1


def upgraded(plant):
    """Two sites as an earlier version left them: it thought two urgent parts sound, and a sound one urgent."""
    for site in "AB":
        plant.asset(site)
    for tag, days_left in {"A-SHORT": 10, "A-LONG": 9000, "A-SAME": 9000, "B-SHORT": 10}.items():
        plant.worn_part(tag, days_left, parent=tag[0])
    plant.assess_stale()
    Notice.objects.all().delete()
    for tag, status in {"A-SHORT": "ok", "A-LONG": "urgent", "B-SHORT": "ok"}.items():
        for model in (Assessment, SeenStatus):
            model.objects.filter(asset__tag=tag).update(status=status)
    Assessment.objects.update(plugin_version="wearline 0.0.1", fingerprint="")


@pytest.mark.parametrize("first", [tasks.look_around, lambda: list(whole_plant.reassess_now())])
def test_an_upgrade_is_told_in_one_summary_whatever_reassesses_first(plant, inbox, first):
    upgraded(plant)
    everywhere, on_b = reader(plant), reader(plant, "B")
    alarm = Notice.objects.create(asset=Asset.objects.get(tag="A-LONG"), status="urgent", is_posted=True)
    Receipt.objects.create(notice=alarm, user=everywhere.user)
    for step in (first, *[tasks.send_mail, plant.assess_stale, tasks.send_mail, tasks.keep_schedule] * 3):
        step()
    mails = {mail["To"]: mail.get_content() for mail in inbox.about("upgrade")}
    assert len(inbox) - len(inbox.about("week")) == len(mails) == 2
    whole, part = mails[everywhere.user.email], mails[on_b.user.email]
    assert "status of 2 parts. Now urgent or at the limit: 1." in whole
    assert whole.index("A-SHORT: OK → Urgent") < whole.index("A-LONG: Urgent → OK")
    assert ("B-SHORT" in whole, "A-SAME" in whole, "B-SHORT" in part, "A-SHORT" in part) == (True, False, True, False)
    assert not Notice.objects.filter(ending="").exclude(status="").exists()
    summary = Notice.objects.get(asset__tag="B")
    assert summary.get_absolute_url() in on_b.get("/notifications/").text
    assert "B-SHORT" in on_b.get(summary.get_absolute_url()).text


def test_a_reading_during_an_upgrade_raises_its_alarm_at_once(plant, inbox):
    upgraded(plant)
    reader(plant, "A")
    upgrades.start_runs_for_changed_plugins()
    plant.read("A-SAME", {0: 5.0})
    plant.assess_stale()
    tasks.send_mail()
    assert [mail["Subject"] for mail in inbox] == ["Wearline: A-SAME needs attention"]


def test_a_stuck_upgrade_does_not_silence_a_site(plant, inbox):
    upgraded(plant)
    reader(plant, "B")
    upgrades.start_runs_for_changed_plugins()
    with time_machine.travel(timezone.now() + timedelta(hours=2)):
        list(whole_plant.reassess_now())
        tasks.send_mail()
    assert inbox.about("B-SHORT needs attention")
