import hmac
import json
import threading
from datetime import timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
import time_machine
from django.utils import timezone

from wearline.notices import webhooks
from wearline.notices.models import Delivery, Webhook


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.received.append((self.path, self.headers, self.rfile.read(int(self.headers["Content-Length"]))))
        self.send_response(self.server.statuses.pop(0) if self.server.statuses else 204)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    def log_message(self, *arguments):
        pass


@pytest.fixture
def receiver():
    with HTTPServer(("127.0.0.1", 0), Receiver) as server:
        server.received, server.statuses, server.url = [], [], f"http://127.0.0.1:{server.server_port}/hook?key=1"
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield server
        server.shutdown()


def deliver_in(**later):
    with time_machine.travel(timezone.now() + timedelta(**later)):
        webhooks.deliver()


def test_a_sites_statuses_and_orders_arrive_signed_and_once(plant, receiver):
    site, _other = plant.asset("A"), plant.asset("B")
    choices = {"url": receiver.url, "site": site.pk, "on_status": "on", "on_orders": "on", "is_active": "on"}
    plant.client("admin", "A").post("/settings/webhooks/new/", choices)
    plant.worn_part("OURS", -30, parent="A")
    plant.worn_part("THEIRS", -30, parent="B")
    plant.assess_stale()
    deliver_in(seconds=1)
    deliver_in(days=1)
    events = {message["event"]: message["data"] for message in (json.loads(body) for *_, body in receiver.received)}
    assert (len(receiver.received), {data["asset"] for data in events.values()}) == (2, {"OURS"})
    assert (events["status.changed"]["status"], events["work-order.changed"]["origin"]) == ("at-limit", "forecast")
    for path, headers, body in receiver.received:
        signed = hmac.digest(
            Webhook.objects.get().secret.encode(), f"{headers['Wearline-Timestamp']}.".encode() + body, "sha256"
        )
        assert (path, headers["Wearline-Signature"]) == ("/hook?key=1", signed.hex())


def test_each_event_links_to_its_page_and_has_the_text_that_chat_rooms_show(plant, settings):
    settings.PUBLIC_URL = "https://wearline.plant.example"
    Webhook.objects.create(url="http://127.0.0.1/")
    part = plant.worn_part("P", -30, name="<!channel> liner")
    plant.assess_stale()
    bodies = {one.event: json.loads(one.body) for one in Delivery.objects.all()}
    pages = {"status.changed": part.get_absolute_url(), "work-order.changed": part.orders.get().get_absolute_url()}
    for event, page in pages.items():
        assert bodies[event]["url"] == f"https://wearline.plant.example{page}"
        assert "&lt;!channel&gt; liner" in bodies[event]["text"]
        assert bodies[event]["text"].endswith(bodies[event]["url"])


def test_a_failure_or_a_redirect_is_tried_again_at_the_same_address(db, receiver):
    receiver.statuses += [500, 307]
    webhooks.queue([Webhook.objects.create(url=receiver.url)], "test", [webhooks.Event(None, "/", "A test.", {})])
    results = []
    for minutes in (0, 0.5, 2, 10):
        deliver_in(minutes=minutes)
        results.append(Delivery.objects.get().result)
    assert results == ["HTTP 500", "HTTP 500", "HTTP 307", "HTTP 204"]
    assert len({(path, body) for path, _headers, body in receiver.received}) == 1


def test_it_is_given_up_in_the_end_and_the_log_says_so(plant, receiver):
    receiver.statuses += [503] * 20
    hook = Webhook.objects.create(url=receiver.url)
    webhooks.queue([hook], "test", [webhooks.Event(None, "/", "A test.", {})])
    for days in range(0, 24, 2):
        deliver_in(days=days)
    assert len(receiver.received) == 8
    assert "Given up" in plant.client("admin").get(f"/settings/webhooks/{hook.pk}/").text


@pytest.mark.parametrize(
    "url", ["ftp://127.0.0.1/", "http://", "http://a b/", "http://me:secret@127.0.0.1/", "http://[/"]
)
def test_only_a_plain_web_address_is_taken(plant, url):
    assert "Give an http" in plant.client("admin").post("/settings/webhooks/new/", {"url": url}).text


def test_a_sites_admin_cannot_listen_to_all_sites(plant, receiver):
    plant.asset("A")
    plant.client("admin", "A").post("/settings/webhooks/new/", {"url": receiver.url})
    assert not Webhook.objects.exists()
