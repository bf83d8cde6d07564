"""What every app uses and no model is needed for: time, units, bulk reads and writes, periodic tasks."""
