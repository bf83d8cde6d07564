"""All that a plugin may import, with `wearline.sdk.trend` and `wearline.sdk.testing`. See docs/plugins.md."""

from wearline.sdk._assessment import PROBABILITIES, Alarm, Assessment, Check, Forecast, Step
from wearline.sdk._charts import Chart, Mark, Table, Trace
from wearline.sdk._figures import figure
from wearline.sdk._history import Direction, Duty, Entry, History, Repair, Series, Siblings, Usage
from wearline.sdk._hooks import API_VERSION, StatusChange, hookimpl
from wearline.sdk._indicators import Indicator, Log, Measure, Report, Stop
from wearline.sdk._method import Method, batch_method, method
from wearline.sdk._part_type import EntryKind, Lesson, PartType, PointTemplate
from wearline.sdk._schema import Count, Inputs, IsoDate, Outputs, Refusal
from wearline.sdk._templates import Template, TemplatePart
from wearline.sdk._text import Text

__all__ = [
    "API_VERSION",
    "PROBABILITIES",
    "Alarm",
    "Assessment",
    "Chart",
    "Check",
    "Count",
    "Direction",
    "Duty",
    "Entry",
    "EntryKind",
    "Forecast",
    "History",
    "Indicator",
    "Inputs",
    "IsoDate",
    "Lesson",
    "Log",
    "Mark",
    "Measure",
    "Method",
    "Outputs",
    "PartType",
    "PointTemplate",
    "Refusal",
    "Repair",
    "Report",
    "Series",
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
    "batch_method",
    "figure",
    "hookimpl",
    "method",
]
