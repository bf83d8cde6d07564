"""What the workbench draws for `diagnosis.bayes`."""

from wearline.sdk import Chart, Text
from wearline.sdk._drawings import Drawer, ranking
from wearline_diagnosis.bayes import BayesInputs, BayesResult


def _states(given: BayesInputs, result: BayesResult) -> list[Chart]:
    names = (state.name for state in given.states)
    return ranking(
        Text("The states, given the findings"), Text("Probability"), zip(names, result.probabilities, strict=True)
    )


CHARTS: dict[str, Drawer] = {"diagnosis.bayes": _states}
