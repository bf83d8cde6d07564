from wearline.plant.models.assets import Asset, FormerTag, Horizon, Revision, Shutdown, StateChange
from wearline.plant.models.attachments import Attachment
from wearline.plant.models.marks import SiblingMark, StaleMark
from wearline.plant.models.meters import Meter, MeterReading
from wearline.plant.models.positions import LocalSerial, Position
from wearline.plant.models.records import Change, Edit, Record, Records

__all__ = [
    "Asset",
    "Attachment",
    "Change",
    "Edit",
    "FormerTag",
    "Horizon",
    "LocalSerial",
    "Meter",
    "MeterReading",
    "Position",
    "Record",
    "Records",
    "Revision",
    "Shutdown",
    "SiblingMark",
    "StaleMark",
    "StateChange",
]
