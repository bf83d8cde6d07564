"""Who follows what. An app registers its consumers when it is ready."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from django.utils.functional import Promise


class Topic(Enum):
    ASSESSED = auto()
    """Ids of assets whose records, or the day, may have changed. Their assessments, if any, are stored."""
    NEWS = auto()
    """Those of them whose status, life or records are not as they were. On a quiet night there are few."""
    CONCLUSIONS = auto()
    """Ids of assets whose signed conclusion may have been contradicted or cleared."""
    NEW_VERSIONS = auto()
    """Ids of sites on which a part has been assessed by another version of its plugin than before."""
    SPARES = auto()
    """Ids of spares whose demand may have changed."""
    ORDER_EVENTS = auto()
    """What work orders said just after each change."""
    PLUGIN_USE = auto()
    """What a batch cost in each part type."""


ABOUT_ASSETS = (Topic.ASSESSED, Topic.NEWS, Topic.CONCLUSIONS)


@dataclass(frozen=True)
class Consumer:
    """`follow` gets a batch of its topic's items. Given ids, it makes what it stores agree with the records as they
    now stand, so it needs no order and no history, and must bear an id that comes twice or is gone.
    """

    name: str
    """Stored in entries and shown in metrics, so it never changes."""
    label: str | Promise
    topic: Topic
    follow: Callable[[list[Any]], object]
    batch: int = 4000
    is_lengthy: bool = False
    """A lengthy one has a task and transactions of its own. Any other runs straight after the assessments, in the
    transaction that deletes its entries, and so exactly once."""
    hurries: str = ""
    """The periodic task that each entry of a lengthy one enqueues."""


REGISTERED: dict[str, Consumer] = {}
"""In the order in which they are served."""


def register(*consumers: Consumer) -> None:
    REGISTERED.update((consumer.name, consumer) for consumer in consumers)
