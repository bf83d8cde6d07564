"""What the workbench draws for the `trial` methods."""

from itertools import combinations

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, trace
from wearline_trial._factorial_schema import FactorialInputs, FactorialOutputs
from wearline_trial.sequential_mtbf import SequentialMtbfInputs, SequentialMtbfOutputs


def _boundaries(given: SequentialMtbfInputs, result: SequentialMtbfOutputs) -> list[Chart]:
    rejects = [(at, count) for count, at in enumerate(result.reject_times) if at > 0]
    if given.truncate:
        rejects += [(rejects[-1][0] if rejects else 0.0, result.max_failures), (result.max_time, result.max_failures)]
    traces = [
        trace(Text("Accept"), result.accept_times, range(len(result.accept_times))),
        trace(Text("Reject"), (at for at, _count in rejects), (count for _at, count in rejects), tone="caution"),
    ]
    if given.total_time is not None:
        traces.append(trace(Text("The test so far"), [given.total_time], [given.failures or 0], kind="markers"))
    caption = Text("Accept on reaching the right-hand line, reject on reaching the upper one, and go on between them.")
    return [
        Chart(
            title=Text("Sequential test"),
            x_label=Text("Total time"),
            y_label=Text("Failures"),
            traces=traces,
            caption=caption,
        )
    ]


def _effects(given: FactorialInputs, result: FactorialOutputs) -> list[Chart]:
    if not result.coefficients:
        return []
    factors = [factor.name for factor in given.factors]
    terms = [
        *factors,
        *(Text("{one} × {other}", one=one, other=other) for one, other in combinations(factors, 2)),
        *(f"{f}²" for f in factors),
    ]
    verdicts = result.significant or [True] * len(result.coefficients)
    effects = list(zip(terms, result.coefficients[1:], verdicts[1:], strict=False))
    effects.sort(key=lambda effect: -abs(effect[1]))
    groups = [
        (Text("Significant") if result.significant else Text("Effect"), True, "normal"),
        (Text("Within the scatter"), False, "muted"),
    ]
    bars = [
        trace(
            name,
            (e[0] for e in effects if e[2] == is_real),
            (e[1] for e in effects if e[2] == is_real),
            kind="bars",
            tone=tone,
        )
        for name, is_real, tone in groups
    ]
    return [
        Chart(
            title=Text("Factor effects"),
            x_label="",
            y_label=Text("Coefficient"),
            traces=[one for one in bars if one.x],
            caption=Text("How far the response moves as each term goes from the middle of the plan to its high level."),
        )
    ]


CHARTS: dict[str, Drawer] = {"trial.sequential-mtbf": _boundaries, "trial.factorial": _effects}
