"""Points, readings, and the records that part types declare."""
