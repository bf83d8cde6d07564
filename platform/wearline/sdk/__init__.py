"""All that a plugin may import, with the modules here whose names have no underscore. See docs/plugins.md."""

from wearline.maths.arithmetic import exceeds, reaches
from wearline.maths.years import DAYS_PER_YEAR
from wearline.maths.years import after as years_after
from wearline.sdk._assessment import PROBABILITIES, Alarm, Assessment, Check, Forecast, Step
from wearline.sdk._charts import Chart, Mark, Table, Trace
from wearline.sdk._checks import all_or_none, computable, needed
from wearline.sdk._figures import figure, per, percent
from wearline.sdk._file_formats import FileFormat
from wearline.sdk._history import Direction, Duty, Entry, History, Inspection, Repair, Series, Siblings, Usage
from wearline.sdk._hooks import API_VERSION, StatusChange, hookimpl
from wearline.sdk._indicators import Indicator, Log, Measure, Report, Stop
from wearline.sdk._method import Method, batch_method, find_method, method
from wearline.sdk._panels import Asset, Panel
from wearline.sdk._part_type import EntryKind, Lesson, PartType, PointTemplate
from wearline.sdk._schema import Count, Inputs, IsoDate, Outputs, Refusal
from wearline.sdk._settings import Settings
from wearline.sdk._templates import Template, TemplatePart
from wearline.sdk._text import Text

__all__ = [
    "API_VERSION",
    "DAYS_PER_YEAR",
    "PROBABILITIES",
    "Alarm",
    "Assessment",
    "Asset",
    "Chart",
    "Check",
    "Count",
    "Direction",
    "Duty",
    "Entry",
    "EntryKind",
    "FileFormat",
    "Forecast",
    "History",
    "Indicator",
    "Inputs",
    "Inspection",
    "IsoDate",
    "Lesson",
    "Log",
    "Mark",
    "Measure",
    "Method",
    "Outputs",
    "Panel",
    "PartType",
    "PointTemplate",
    "Refusal",
    "Repair",
    "Report",
    "Series",
    "Settings",
    "Siblings",
    "StatusChange",
    "Step",
    "Stop",
    "Table",
    "Template",
    "TemplatePart",
    "Text",
    "Trace",
    "Usage",
    "all_or_none",
    "batch_method",
    "computable",
    "exceeds",
    "figure",
    "find_method",
    "hookimpl",
    "method",
    "needed",
    "per",
    "percent",
    "reaches",
    "years_after",
]
