from datetime import timedelta
from email import message_from_bytes, policy

import pytest
import time_machine
from aiosmtpd.controller import Controller
from django.utils import timezone

from tests.support.processes import free_port
from wearline.assessments import whole_plant
from wearline.notices import tasks
from wearline.notices.models import Notice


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
    plant.sweep()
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
