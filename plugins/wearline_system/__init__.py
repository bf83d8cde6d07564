"""The `system` family."""
