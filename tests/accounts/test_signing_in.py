import re
from datetime import timedelta

import pytest
import time_machine
from django.test import Client
from django.utils import timezone

from wearline.accounts.models import User
from wearline.people import links

PASSWORD = "a long enough phrase"


@pytest.fixture
def person(plant):
    user = plant.person("viewer", name="pat")
    user.email = "pat@plant.example"
    user.set_password(PASSWORD)
    user.save()
    return user


def sign_in(password, name="pat"):
    return Client().post("/sign-in/", {"username": name, "password": password}).status_code


def set_password(link, password):
    client = Client()
    form = client.get(link, follow=True)
    client.post(form.request["PATH_INFO"], {"new_password1": password, "new_password2": password})
    return client.get("/").status_code == 200


def test_the_first_admin_link_works_once(db):
    link, client = links.first_admin_link(), Client()
    assert client.get(link.replace("first.", "first.x")).status_code == 403
    assert "too short" in client.post(link, {"username": "boss", "password": "short"}).text
    assert client.post(link, {"username": "boss", "password": PASSWORD}, follow=True).request["PATH_INFO"] == "/"
    assert Client().post(link, {"username": "second", "password": PASSWORD}).status_code == 403
    assert list(User.objects.values_list("username", "grants__role", "grants__site")) == [("boss", "admin", None)]


def test_a_password_link_works_once(plant):
    link = links.password_link(plant.person("technician", name="pat"))
    assert sign_in("") == 200
    assert set_password(link, PASSWORD)
    assert not set_password(link, "another long phrase")
    assert sign_in(PASSWORD) == 302


def test_guessing_is_throttled_for_a_while_and_only_for_that_name(person):
    assert [sign_in("wrong") for _ in range(9)] == [200] * 8 + [429]
    assert (sign_in(PASSWORD), sign_in("wrong", "somebody")) == (429, 200)
    with time_machine.travel(timezone.now() + timedelta(minutes=16)):
        assert sign_in(PASSWORD) == 302


def test_a_reset_is_mailed_with_the_configured_address_and_tells_a_stranger_nothing(person, settings, mailoutbox):
    settings.EMAIL_HOST, settings.PUBLIC_URL = "mail.plant.example", "https://wearline.plant.example"
    addresses = ["nobody@plant.example", *["PAT@plant.example"] * 5]
    assert {Client().post("/password/", {"email": address}).url for address in addresses} == {"/sign-in/"}
    assert [mail.to for mail in mailoutbox] == [["pat@plant.example"]] * 3
    assert set_password(re.search(r"https://wearline.plant.example(\S+)", mailoutbox[0].body)[1], "a new long phrase")


def test_with_no_mail_the_reset_page_says_whom_to_ask(db):
    assert "Ask an admin" in Client().get("/password/").text
