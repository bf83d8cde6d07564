"""The part type for parts with nothing to measure."""
