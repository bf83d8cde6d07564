"""The MQTT client. One thread reads, stores and only then acknowledges, so the broker keeps whatever we have not."""

import logging
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.db import InterfaceError, OperationalError, connection
from django.utils import timezone
from paho.mqtt import client as mqtt
from paho.mqtt.enums import CallbackAPIVersion, MQTTErrorCode, MQTTProtocolVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from wearline.sensors.broker import Broker
from wearline.sensors.intake import Message, take_in
from wearline.sensors.models import HEARTBEAT, Subscriber
from wearline.sensors.payloads import MAX_BYTES
from wearline.sensors.routing import AUTOMATIC, subscriptions

logger = logging.getLogger(__name__)

BATCH = 1000
SESSION_SECONDS = 30 * 24 * 3600
_LINGER_SECONDS = 1.0
_WORTH_STORING = 10
"""A broker may send no more than this before it hears from us, so a lull after so many ends the batch."""
_MAPPING_SECONDS = 2.0
_LONGEST_WAIT = 30.0
_DENIED = ("Bad user name or password", "Not authorized")


class Denied(Exception):
    """The broker does not let us in."""


class Listener:
    def __init__(self, broker: Broker, say: Callable[[str], object]) -> None:
        self.stopping = threading.Event()
        self._broker, self._say = broker, say
        self._client_id = Subscriber.get().client_id
        self._protocol = MQTTProtocolVersion.MQTTv5
        self._answer: ReasonCode | None = None
        self._has_listened = False
        self._topics: set[str] = set()
        self._asked: dict[int | None, str] = {}
        self._pending: list[Message] = []
        self._last_arrival = self._last_beat = timezone.now()

    def run(self) -> None:
        """Until `stopping` is set. Raises `Denied` if the broker turns down the very first sign-in."""
        wait = 0.5
        while not self.stopping.is_set():
            started = time.monotonic()
            try:
                trouble = self._session()
            except OSError as error:
                trouble = f"The broker at {self._broker} cannot be reached: {error}"
            except (OperationalError, InterfaceError) as error:
                trouble = f"The database cannot be used, so messages wait at the broker: {error}"
                connection.close()
            if not self.stopping.is_set():
                wait = 1.0 if time.monotonic() - started > _LONGEST_WAIT else min(2 * wait, _LONGEST_WAIT)
                logger.warning("%s. Trying again in %.0f s.", trouble.strip().rstrip("."), wait)
                self.stopping.wait(wait)

    def _session(self) -> str:
        """One connection, from start to end. Gives the reason why it ended."""
        self._store(None)
        client = self._connect()
        try:
            self._listen(client)
        finally:
            client.disconnect()
        self._store(None)
        Subscriber.objects.update(connected_at=None)
        if self._answer is None or not self._answer.is_failure:
            return f"The connection to {self._broker} ended"
        if self._answer == "Unsupported protocol version":
            self._protocol = MQTTProtocolVersion.MQTTv311
        refusal = f"The broker at {self._broker} refused the connection: {self._answer}"
        if str(self._answer) in _DENIED and not self._has_listened:
            raise Denied(refusal)
        return refusal

    def _connect(self) -> mqtt.Client:
        broker, is_v5 = self._broker, self._protocol == MQTTProtocolVersion.MQTTv5
        client = mqtt.Client(
            CallbackAPIVersion.VERSION2,
            self._client_id,
            clean_session=None if is_v5 else False,
            protocol=self._protocol,
            manual_ack=True,
        )
        client.on_connect, client.on_subscribe, client.on_message = self._connected, self._subscribed, self._arrived
        if broker.user:
            client.username_pw_set(broker.user, broker.password)
        if broker.uses_tls:
            client.tls_set()
        self._answer, self._topics, self._asked = None, set(), {}
        if is_v5:
            wishes: Any = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
            wishes.SessionExpiryInterval, wishes.ReceiveMaximum = SESSION_SECONDS, BATCH
            client.connect(broker.host, broker.port, clean_start=False, properties=wishes)
        else:
            client.connect(broker.host, broker.port)
        return client

    def _listen(self, client: mqtt.Client) -> None:
        mapped_at = stored_at = 0.0
        while not self.stopping.is_set():
            waiting = len(self._pending)
            if client.loop(0.01 if waiting else 0.25) != MQTTErrorCode.MQTT_ERR_SUCCESS:
                return
            now, is_lull = time.monotonic(), _WORTH_STORING <= waiting == len(self._pending)
            if self._pending and (is_lull or len(self._pending) >= BATCH or now - stored_at > _LINGER_SECONDS):
                self._store(client)
                stored_at = time.monotonic()
            if client.is_connected() and now - mapped_at > _MAPPING_SECONDS:
                self._follow_mappings(client)
                self._beat()
                mapped_at = now
        self._store(client)

    def _store(self, client: mqtt.Client | None) -> None:
        """With no client, what is left from a lost connection: the broker will send it again, and it will be known."""
        if not self._pending:
            return
        take_in(self._pending)
        stored, self._pending = self._pending, []
        if client is None:
            return
        for message in stored:
            if message.packet_id:
                client.ack(message.packet_id, 1)
        # The broker remembers subscriptions, also those whose mapping was removed while we were away.
        strays = {one.topic for one in stored if not one.topic.startswith(AUTOMATIC)} - self._topics
        if strays and self._topics:
            client.unsubscribe(sorted(strays))

    def _follow_mappings(self, client: mqtt.Client) -> None:
        wanted = subscriptions()
        if removed := self._topics - wanted:
            client.unsubscribe(sorted(removed))
        for topic in sorted(wanted - self._topics):
            if self._protocol == MQTTProtocolVersion.MQTTv5:
                options = SubscribeOptions(qos=1, retainHandling=SubscribeOptions.RETAIN_SEND_IF_NEW_SUB)
                self._asked[client.subscribe(topic, options=options)[1]] = topic
            else:
                self._asked[client.subscribe(topic, qos=1)[1]] = topic
        if not self._topics:
            self._last_beat -= HEARTBEAT
        self._topics = wanted

    def _beat(self) -> None:
        if timezone.now() - self._last_beat >= HEARTBEAT:
            self._last_beat = timezone.now()
            Subscriber.objects.update(connected_at=self._last_beat)

    def _connected(
        self, _client: mqtt.Client, _data: object, _flags: object, answer: ReasonCode, _more: object
    ) -> None:
        self._answer = answer

    def _subscribed(
        self, _client: object, _data: object, packet: int, answers: list[ReasonCode], _more: object
    ) -> None:
        topic, self._has_listened = self._asked.pop(packet, ""), True
        if answers[0].is_failure:
            logger.warning("The broker does not allow a subscription to %s: %s.", topic, answers[0])
        if not self._asked:
            self._say(f"Listening to {self._broker}, with {len(self._topics) - 1} mapped topics and {AUTOMATIC}#")

    def _arrived(self, _client: mqtt.Client, _data: object, message: mqtt.MQTTMessage) -> None:
        self._last_arrival = max(timezone.now(), self._last_arrival + timedelta(microseconds=1))
        payload, packet_id = bytes(message.payload[: MAX_BYTES + 1]), message.mid if message.qos else 0
        self._pending.append(
            Message(message.topic, payload, self._last_arrival, packet_id, bool(message.dup), bool(message.retain))
        )
