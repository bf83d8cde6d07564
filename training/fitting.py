"""Fitting the network to simulated cases. This is the only module that needs torch."""

from collections.abc import Callable, Sequence

import numpy as np
import torch

from training.cases import Cases, CaseSet
from wearline.maths.trend.arrays import Floats
from wearline.maths.trend.network import LEVELS, Tensor, evaluate

_WIDTH, _PAIR_WIDTH, _VIEWS = 96, 32, 12
_BATCH, _TWINS = 768, 64
_RATE = 0.004
# The band and its median count most. The outer levels only shape the tails.
_LEVEL_WEIGHTS = (1, 2, 0.5, 1.5, 0.5, 2, 1)


def fit(sets: Sequence[CaseSet], steps: int, seed: int, report: Callable[[int, float], None]) -> dict[str, Floats]:
    """Each step takes a batch from every set. The last set has siblings. The weights are those after the last step."""
    torch.set_num_threads(1)  # Sums in one order give the same weights each time.
    torch.set_flush_denormal(True)
    rng = np.random.default_rng(seed)
    weights = _first_weights(rng, sets[-1].cases)
    trained = {name: array.requires_grad_() for name, array in weights.items() if name != "steps"}
    hidden = [name for name in trained if not name.endswith("bias") and name not in ("answer", "direct")]
    optimisers = [
        torch.optim.Muon([trained.pop(name) for name in hidden], _RATE, 0.02, adjust_lr_fn="match_rms_adamw"),
        torch.optim.AdamW(trained.values(), _RATE, (0.9, 0.99), weight_decay=0, fused=True),
    ]
    recent = 0.0
    for step in range(steps):
        loss = torch.stack([_loss(weights, one, rng) for one in sets]).mean()
        loss.backward()
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = _RATE * min((step + 1) / 100, 1 - step / steps)
            optimiser.step()
            optimiser.zero_grad()
        recent += loss.item()
        if (step + 1) % 1000 == 0:
            report(step + 1, recent / 1000)
            recent = 0.0
    return {name: array.detach().numpy() for name, array in weights.items()}


def predict(weights: dict[str, Floats], cases: Cases) -> Floats:
    quantiles: Floats = _quantiles({name: torch.from_numpy(array) for name, array in weights.items()}, cases).numpy()
    return quantiles


def _first_weights(rng: np.random.Generator, cases: Cases) -> dict[str, Tensor]:
    own, group, pair = cases.own.shape[1], cases.group.shape[1], cases.pairs.shape[1]
    shapes = {
        "own": (_WIDTH, own),
        "own context": (_PAIR_WIDTH, own),
        "group context": (_PAIR_WIDTH, group),
        "pair": (_PAIR_WIDTH, pair),
        "view": (_VIEWS, _PAIR_WIDTH),
        "group": (_WIDTH, group),
        "mean": (_WIDTH, _VIEWS),
        "spread": (_WIDTH, _VIEWS),
        "first": (_WIDTH, _WIDTH),
        "second": (_WIDTH, _WIDTH),
    }
    weights = {name: rng.normal(0, 0.5 / np.sqrt(shape[1]), shape) for name, shape in shapes.items()}
    weights |= {name: np.zeros((len(LEVELS), _WIDTH)) for name in ("answer", "direct")}
    for name in ("own", "own context", "view", "first", "second", "answer"):
        weights[f"{name} bias"] = np.zeros((len(weights[name]), 1))
    # Fixed: each level lies from the median by the sum of the steps between them.
    weights["steps"] = np.tri(len(LEVELS), len(LEVELS) - 1, -1) - (np.arange(len(LEVELS) - 1) < LEVELS.index(0.5))
    return {name: torch.tensor(array, dtype=torch.float32) for name, array in weights.items()}


def _loss(weights: dict[str, Tensor], one: CaseSet, rng: np.random.Generator) -> Tensor:
    """The pinball loss in log life, and a fine wherever more wear gives a longer life."""
    some, twins = rng.integers(len(one.cases.own), size=_BATCH), rng.integers(len(one.less_worn.own), size=_TWINS)
    batch = Cases.joined(
        [Cases(*(array[rows] for array in cases)) for cases, rows in zip(one, (some, twins, twins), strict=True)]
    )
    quantiles, less_worn, more_worn = _quantiles(weights, batch).split([_BATCH, _TWINS, _TWINS], dim=1)
    gap = torch.from_numpy(batch.log_life[:_BATCH]).float() - quantiles
    pinball = gap * torch.tensor(LEVELS)[:, None] + torch.relu(-gap)
    fine = torch.relu(more_worn - less_worn)[1:-1].mean()
    return 2 * pinball.mean(1) @ torch.tensor(_LEVEL_WEIGHTS) / sum(_LEVEL_WEIGHTS) + fine / 2


def _quantiles(weights: dict[str, Tensor], cases: Cases) -> Tensor:
    own, group, pairs, stands_for = (
        torch.from_numpy(array).flatten(1).T.contiguous().float().reshape(*array.shape[1:], len(array))
        for array in cases[1:]
    )
    siblings = (group, pairs, stands_for) if len(group) else None
    return evaluate(weights, own, siblings, torch.nn.functional.silu)[0]
