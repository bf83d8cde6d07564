"""The `wear` family."""
