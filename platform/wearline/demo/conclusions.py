"""Two signed conclusions: one that thinning governs, and one that its cap cuts."""

from wearline.accounts.models import User
from wearline.assessments.engine.worker import assess_stale
from wearline.conclusions.document import Signature, Statement
from wearline.conclusions.drafting import Case, draft
from wearline.conclusions.signing import sign
from wearline.demo.inspected import RECEIVER, SEPARATOR
from wearline.plant.changes.writing import changing
from wearline.plant.models import Asset, Change

_STATEMENTS = {
    SEPARATOR: Statement(
        documents="Separates gas from produced water at up to 60 °C. The maker's data report, the last three "
        "thickness surveys and the repair log were reviewed.",
        examination="Examined outside and inside after cleaning. The wall was measured with an ultrasonic gauge, "
        "checked on a step block, and pits with a depth gauge on twelve patches. Magnetic-particle testing of the "
        "seams and nozzle welds, by a level 2 technician, found no flaw.",
        metal="Carbon steel plate. No test pieces were cut: hardness of 128 to 141 HB agrees with the certificates.",
        limits="Pressure up to 1.2 MPa, temperature up to 60 °C, and no more than 400 pressure cycles a year.",
    ),
    RECEIVER: Statement(
        examination="Examined outside, and inside by borescope. The wall was measured with an ultrasonic gauge.",
        limits="Drain the condensate daily.",
        cap_years=5,
    ),
}


def build(person: User) -> None:
    assess_stale()  # Nothing can be signed while earlier chapters' records wait to be assessed.
    signature = Signature(name=str(person), qualification="Pressure equipment inspector (made-up)")
    for tag, statement in _STATEMENTS.items():
        asset = Asset.objects.get(tag=tag)
        with changing(person, Change.Source.SYSTEM, "Made-up data") as change:
            sign(change, asset, statement, signature, draft(Case(asset), statement).digest)
