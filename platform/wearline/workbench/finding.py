"""Finding a method by the question that it answers."""

import math
import re
from collections.abc import Iterable

from wearline.registry.catalogue import Catalogue, MethodInfo

MOST_FOUND = 8

_STEM = 6
_FILLERS = re.compile(r"an?|and|are|be|can|do|does|for|from|how|i[fnst]?|my|o[fnr]|the|to|what|when|which|will|with")
_ALSO = {"last": "life", "long": "life", "left": "residual", "remain": "residual", "rust": "corros", "pipe": "wall"}


def families(catalogue: Catalogue) -> list[tuple[str, str, tuple[MethodInfo, ...]]]:
    """Each plugin's title, the rest of its summary, and its methods."""
    found = []
    for plugin in catalogue.plugins:
        title, _colon, rest = str(plugin.summary or plugin.name).rstrip(".").partition(": ")
        if plugin.methods:
            found.append((title, rest, plugin.methods))
    return sorted(found, key=lambda family: family[0])


def search(methods: Iterable[MethodInfo], question: str) -> list[MethodInfo]:
    """The best matches first. A rare word counts for more than a common one, and a title for more than the notes."""
    asked = _stems(question[:200])
    asked |= {_ALSO[stem] for stem in asked & set(_ALSO)}
    texts = {
        method: (_stems(f"{method.id} {method.answers}"), _stems(" ".join([method.notes, *method.input_names])))
        for method in methods
    }
    scores = dict.fromkeys(texts, 0.0)
    for stem in asked:
        weights = {method: 4 * (stem in title) + (stem in notes) for method, (title, notes) in texts.items()}
        rarity = math.log(1 + len(texts) / (1 + sum(map(bool, weights.values()))))
        for method, weight in weights.items():
            scores[method] += (weight + (stem in method.id)) * rarity
    ranked = sorted(filter(scores.__getitem__, scores), key=lambda method: -scores[method])
    return ranked[:MOST_FOUND]


def _stems(text: str) -> set[str]:
    words = re.findall(r"[^\W_]+", text.casefold())
    return {word.removesuffix("s")[:_STEM] for word in words if not _FILLERS.fullmatch(word)}
