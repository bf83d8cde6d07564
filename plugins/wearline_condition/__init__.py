"""The `condition` family."""
