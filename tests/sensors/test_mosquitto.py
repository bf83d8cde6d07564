"""`wearline mqtt` against a Mosquitto of the test's own."""

import json
import shutil
import signal
import socket
import sqlite3
import subprocess
import threading
from contextlib import closing

import pytest
from django.db import OperationalError, connection
from paho.mqtt import publish

from tests.support.processes import free_port, is_listening, stop, wait_for
from wearline.inspections.models import Reading
from wearline.plant.changes.writing import changing
from wearline.plant.models import Change
from wearline.sensors import intake
from wearline.sensors.broker import Broker
from wearline.sensors.feeds import map_topic
from wearline.sensors.listener import Denied, Listener
from wearline.sensors.models import Subscriber

pytestmark = pytest.mark.slow


class Mosquitto:
    def __init__(self, folder):
        self.port, self.settings = free_port(), folder / "mosquitto.conf"
        self.url = f"mqtt://127.0.0.1:{self.port}"
        self.start()

    def start(self, anonymous="true"):
        self.settings.write_text(
            f"listener {self.port} 127.0.0.1\nallow_anonymous {anonymous}\nmax_queued_messages 20000\nlog_dest none\n"
        )
        self.process = subprocess.Popen(["mosquitto", "-c", self.settings], start_new_session=True)
        wait_for(lambda: is_listening(self.port))

    def publish(self, topic, payloads):
        publish.multiple([(topic, payload, 1, False) for payload in payloads], "127.0.0.1", self.port)


@pytest.fixture
def mosquitto(tmp_path):
    if not shutil.which("mosquitto"):
        pytest.skip("mosquitto is not on the PATH")
    broker = Mosquitto(tmp_path)
    yield broker
    stop(broker.process)


@pytest.fixture
def listen(transactional_db):
    """`listen(url)`: a listener on a thread. Gives the list of what it says."""
    running = []

    def start(url):
        said = []
        listener = Listener(Broker.at(url), said.append)
        thread = threading.Thread(target=lambda: (listener.run(), connection.close()))
        running.append((listener, thread))
        thread.start()
        return said

    yield start
    for listener, thread in running:
        listener.stopping.set()
        thread.join()


def test_ten_thousand_messages_are_each_stored_once_though_the_subscriber_is_killed(install, mosquitto, tmp_path):
    """Every other message has no time of its own."""
    wearline = install(MQTT_URL=mosquitto.url)
    (tmp_path / "assets.csv").write_text("tag,name,type\nP,Pipe,wearing-part\n")
    (tmp_path / "points.csv").write_text("asset,point,unit,limit\nP,wall,mm,20000\n")
    wearline.run("import", tmp_path / "assets.csv", tmp_path / "points.csv")

    def ask(query):
        with closing(sqlite3.connect(wearline.home / "wearline.sqlite3", timeout=60)) as database:
            return [row[0] for row in database.execute(query)]

    def stored():
        return ask("SELECT count(*) FROM inspections_reading")[0]

    subscriber = wearline.start("mqtt")
    wait_for(lambda: any(ask("SELECT connected_at FROM sensors_subscriber")))
    payloads = [str(n) if n % 2 else json.dumps({"value": n, "ts": 1_740_000_000 + n}) for n in range(10_000)]
    sender = threading.Thread(target=mosquitto.publish, args=("wearline/P/wall", payloads))
    sender.start()
    for enough in (1000, 4000):
        wait_for(lambda enough=enough: stored() >= enough)
        stop(subscriber)
        subscriber = wearline.start("mqtt")
    sender.join()
    mosquitto.publish("wearline/P/wall", ["10000"])
    wait_for(lambda: ask("SELECT 1 FROM inspections_reading WHERE value = 10000"))
    assert ask("SELECT value FROM inspections_reading ORDER BY value") == list(range(10_001))
    subscriber.send_signal(signal.SIGTERM)
    assert (subscriber.wait(60), ask("SELECT connected_at FROM sensors_subscriber")) == (0, [None])


@pytest.mark.parametrize("fails", ["before storing", "before acknowledging"])
def test_what_was_not_acknowledged_comes_again_and_is_stored_once(plant, mosquitto, listen, monkeypatch, fails):
    plant.part("P")
    deliveries = []

    def fail_once(messages):
        is_first = not deliveries
        deliveries.extend(messages)
        if not (is_first and fails == "before storing"):
            intake.take_in(messages)
        if is_first:
            raise OperationalError("the database went away")

    monkeypatch.setattr("wearline.sensors.listener.take_in", fail_once)
    said = listen(mosquitto.url)
    wait_for(lambda: said)
    mosquitto.publish("wearline/P/wall", ["9"])
    wait_for(lambda: any(message.is_redelivered for message in deliveries))
    mosquitto.publish("wearline/P/wall", ["8"])
    wait_for(Reading.objects.filter(value=8).exists)
    assert list(Reading.objects.order_by("at").values_list("value", flat=True)) == [9, 8]


def test_a_new_mapping_and_a_restarted_broker_need_no_restart(plant, mosquitto, listen):
    plant.part("P")
    said = listen(mosquitto.url)
    wait_for(lambda: said)
    with changing(None, Change.Source.COMMAND) as change:
        map_topic(change, "plc/7", "P", "wall")
    wait_for(lambda: len(said) == 2)
    mosquitto.publish("plc/7", ["9"])
    wait_for(Reading.objects.exists)
    stop(mosquitto.process)
    wait_for(lambda: not Subscriber.get().is_listening)
    mosquitto.start()
    wait_for(lambda: len(said) == 3)
    mosquitto.publish("plc/7", ["8"])
    wait_for(Reading.objects.filter(value=8).exists)
    assert (Reading.objects.count(), Subscriber.get().is_listening) == (2, True)


def test_a_refused_sign_in_is_an_error(db, mosquitto):
    stop(mosquitto.process)
    mosquitto.start(anonymous="false")
    with pytest.raises(Denied, match="Not authorized"):
        Listener(Broker.at(mosquitto.url), print).run()


def test_an_older_broker_is_spoken_to_in_its_own_version(listen):
    levels = []
    with socket.create_server(("127.0.0.1", 0)) as old:
        old.settimeout(60)
        listen(f"mqtt://127.0.0.1:{old.getsockname()[1]}")
        for _attempt in range(2):
            with old.accept()[0] as peer:
                levels.append(peer.recv(200).partition(b"MQTT")[2][0])
                peer.sendall(b"\x20\x02\x00\x01")  # CONNACK: unacceptable protocol version.
    assert levels == [5, 4]


@pytest.mark.parametrize("address", [[], ["--url", "http://user:hunter2@127.0.0.1"]])
def test_there_is_no_default_broker_and_no_password_is_repeated(install, address):
    complaint = install().run("mqtt", *address, status=2).stderr
    assert "mqtt://HOST" in complaint
    assert "hunter2" not in complaint
