from wearline.reliability.models.diagrams import Diagram, Node
from wearline.reliability.models.fmeca import Rating
from wearline.reliability.models.roll_ups import Ledger, Loss, Tally

__all__ = ["Diagram", "Ledger", "Loss", "Node", "Rating", "Tally"]
