from wearline.reliability.models.diagrams import Diagram, Node
from wearline.reliability.models.fmeca import Rating
from wearline.reliability.models.roll_ups import Loss, MonthlyTotals, Tally

__all__ = ["Diagram", "Loss", "MonthlyTotals", "Node", "Rating", "Tally"]
