"""The machine elements as part types."""
