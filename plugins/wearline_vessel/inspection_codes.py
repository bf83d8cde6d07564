"""The inspection intervals that each code allows, in years."""

from dataclasses import dataclass
from typing import Literal

from wearline.sdk import Text, exceeds

CodeId = Literal[
    "api-510", "api-570-class-1", "api-570-class-2", "api-570-class-3", "api-570-injection-point", "api-653"
]


@dataclass(frozen=True, slots=True)
class Code:
    name: str
    longest: float
    while_rate_unknown: float
    longest_external: float


CODES: dict[CodeId, Code] = {
    "api-510": Code(Text("API 510"), 10, 0.25, 5),
    "api-570-class-1": Code(Text("API 570 class 1"), 5, 0.25, 5),
    "api-570-class-2": Code(Text("API 570 class 2"), 10, 0.25, 5),
    "api-570-class-3": Code(Text("API 570 class 3"), 10, 0.25, 10),
    "api-570-injection-point": Code(Text("API 570 injection point"), 3, 0.25, 5),
    "api-653": Code(Text("API 653"), 15, 5, 5),
}


def thickness_interval(code: CodeId, life: float | None, *, rate_known: bool) -> float:
    if life is None:
        return CODES[code].longest if rate_known else CODES[code].while_rate_unknown
    if code == "api-510" and exceeds(4, life):
        return min(life, 2)
    return min(life / 2, CODES[code].longest)


def external_interval(code: CodeId, life: float | None, interval: float) -> float:
    longest = CODES[code].longest_external
    if code == "api-510":
        return min(longest, interval)
    if code == "api-653" and life is not None:
        return min(longest, life / 4)
    return longest
