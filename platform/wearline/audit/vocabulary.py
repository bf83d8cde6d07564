"""An edit keeps a field's name and its value as the code writes them. These are the ones that are words."""

from wearline.sdk import Text

_FIELDS = (
    *(Text("name"), Text("type"), Text("tag"), Text("parent"), Text("model"), Text("criticality")),
    *(Text("equipment class"), Text("duty"), Text("consequence"), Text("in service"), Text("retired")),
    *(Text("records from"), Text("age by"), Text("serial"), Text("age at start"), Text("longest interval days")),
    *(
        Text("pool of similar parts"),
        Text("moved"),
        Text("limit"),
        Text("unit"),
        Text("initial"),
        Text("warning level"),
    ),
    *(Text("direction"), Text("shape"), Text("dropped"), Text("plan days"), Text("urgent days"), Text("username")),
    *(Text("full name"), Text("email"), Text("active"), Text("removed"), Text("roles"), Text("password")),
    *(Text("password link"), Text("API token"), Text("MQTT topic"), Text("diagram"), Text("effect")),
    *(Text("effect probability"), Text("severity"), Text("detection"), Text("countermeasure")),
    *(Text("interval, days"), Text("stops added"), Text("stops removed"), Text("status"), Text("title")),
    *(Text("details"), Text("priority"), Text("kind"), Text("action"), Text("assignee"), Text("crew"), Text("craft")),
    *(Text("steps"), Text("steps done"), Text("permit"), Text("due date"), Text("due time"), Text("labour hours")),
    *(Text("estimated hours"), Text("started at"), Text("reported on"), Text("closed on"), Text("lapse")),
    *(Text("shutdown"), Text("number"), Text("outside number"), Text("every"), Text("first due"), Text("meter")),
    *(Text("meter interval"), Text("meter since"), Text("floating"), Text("lead days"), Text("lead time days")),
    *(Text("unit cost"), Text("confidence"), Text("starts"), Text("ends"), Text("reassessment")),
    *(Text("contradicted"), Text("url"), Text("site"), Text("on status"), Text("on orders")),
)
_CHOICES = (
    *(Text("requested"), Text("planned"), Text("in-progress"), Text("done"), Text("cancelled"), Text("low")),
    *(Text("normal"), Text("high"), Text("emergency"), Text("repair"), Text("replace"), Text("restore"), Text("up")),
    *(Text("down"), Text("days"), Text("weeks"), Text("months"), Text("years")),
)

FIELDS: dict[str, str] = {one: one for one in _FIELDS}
CHOICES: dict[str, str] = {one: one for one in _CHOICES}
WITH_CHOICES = ("status", "priority", "action", "direction", "unit")
