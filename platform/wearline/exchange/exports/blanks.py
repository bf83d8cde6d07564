"""Templates to fill in: the usual columns of each kind, and no rows that could be imported by mistake."""

TEMPLATES = {
    "assets": ["tag", "name", "parent", "type", "model", "criticality", "in_service", "age_by", "serial"],
    "points": ["asset", "point", "unit", "limit", "initial", "warning_level"],
    "meters": ["asset", "meter", "date", "value", "reset", "rollover"],
    "readings": ["asset", "point", "date", "value", "unit", "inspector", "note"],
    "repairs": ["asset", "kind", "start", "end", "action", "failure_mode", "cause", "cost", "note"],
    "entries": ["asset", "entry", "date", "note"],
    "plans": ["asset", "title", "every", "every_unit", "number", "next_due", "estimated_h", "craft", "steps"],
    "orders": ["asset", "title", "number", "status", "kind", "priority", "reported", "due", "start", "end", "cost"],
    "spares": ["item", "description", "site", "bin", "on_hand", "minimum", "unit_cost", "supplier", "lead_days"],
}
